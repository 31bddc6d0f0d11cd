using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;

namespace FcrController.Tables.Layout;

/// <summary>Finds out whether a file's 01/03/2026 is in March or in January.</summary>
internal static class DateOrderSearch
{
    private static readonly string[] ContinentalWords =
    [
        "datum", "dag", "tag", "jour", "tijd", "zeit", "heure", "horodat", "debut", "einde", "van", "von", "frequence", "frequentie",
        "frequenz", "vermogen", "puissance", "leistung", "prijs", "prix", "preis",
    ];

    /// <summary>The first date whose order is open, if there is one.</summary>
    public static (long Line, string Text)? FirstOpenDate(TableLayout layout) => layout.Body
        .SelectMany(row => DateCells(layout).Select(cell => ((long Line, string Text)?)(row.Line, row[cell])))
        .FirstOrDefault(date => OpenOrder(System.Text.Encoding.UTF8.GetBytes(date!.Value.Text)).Order != default);

    /// <summary>Reads on until a number above 12, or a midnight at which one number moves on by one, shows which is the day.</summary>
    public static DateOrder? Proven(TableLayout layout, RowScanner rows)
    {
        var cells = DateCells(layout);
        var clockCell = layout.Placements.First(placement => placement.Column.Kind == ColumnKind.Time).Cell;
        (int First, int Second, long ClockMs) previous = default;
        while (rows.Next())
        {
            for (var index = 0; index < cells.Length && rows.Line > layout.TitleEnd; index++)
            {
                var ((first, second), stamp) = OpenOrder(rows[cells[index]]);
                if (first == 0 || (first > 12 && second > 12))
                {
                    continue;
                }

                if (first > 12 || second > 12)
                {
                    return first > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;
                }

                if (index == 0)
                {
                    var clockMs = (clockCell == cells[0] ? stamp : new StampText(rows[clockCell], default).Read()).Ms % Stamp.MsPerDay;
                    var (firstMove, secondMove) = (Math.Abs(first - previous.First), Math.Abs(second - previous.Second));
                    if (previous.First > 0 && firstMove + secondMove == 1 && Math.Abs(clockMs - previous.ClockMs) >= 23 * 3_600_000)
                    {
                        return firstMove == 1 ? DateOrder.DayFirst : DateOrder.MonthFirst;
                    }

                    previous = (first, second, clockMs);
                }
            }
        }

        return null;
    }

    /// <summary>Day first, if the file is plainly continental: by dots in its dates, semicolons, decimal commas or its language.</summary>
    public static DateOrder ByCustom(TableLayout layout, string file, (long Line, string Text) date)
    {
        var inLanguage = (layout.Header?.Cells ?? []).Select(cell => Heading.Of(cell).Stem)
            .Any(stem => ContinentalWords.Any(word => stem.StartsWith(word, StringComparison.Ordinal)));
        var parts = date.Text.Split('/', '-');

        // An American spreadsheet writes 3/4/2026 2:00 PM, without leading zeros, whatever the language of the headings.
        var american = date.Text.EndsWith('M') || date.Text.Split('/') is [_, { Length: 1 }, _];
        var continental = date.Text.IndexOf('.') is 1 or 2 || layout.Separator == ';' || HasDecimalCommas(layout)
            || (inLanguage && parts.Take(2).Any(part => part.StartsWith('0')));
        return continental && !american ? DateOrder.DayFirst : throw BadInputException.At(
            file,
            date.Line,
            $"{TableLayout.Quote(date.Text)} may start with the day or the month. Add --date-order day-first or --date-order month-first.");
    }

    private static bool HasDecimalCommas(TableLayout layout) =>
        layout.ProvenDecimalMark() == DecimalMark.Comma || layout.Placements.Any(place =>
        place.Column.Heading.StaysBelowThousand && layout.Body.Any(row => row[place.Cell].Contains(',')));

    private static int[] DateCells(TableLayout layout) =>
    [
        .. layout.Placements.Where(placement => placement.Column.Kind == ColumnKind.Time)
            .Select(placement => placement.DateCell < 0 ? placement.Cell : placement.DateCell),
    ];

    private static ((int First, int Second) Order, Stamp Stamp) OpenOrder(ReadOnlySpan<byte> text)
    {
        var parser = new StampText(text, DateOrder.DayFirst);
        var stamp = parser.Read();
        return (parser.OpenOrder, stamp);
    }
}
