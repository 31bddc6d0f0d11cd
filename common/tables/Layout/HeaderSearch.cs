using System.Globalization;
using FcrController.CommandLine;
using FcrController.Tables.Cells;

namespace FcrController.Tables.Layout;

/// <summary>Finds the row that names the columns wanted, and with it the separator.</summary>
internal sealed class HeaderSearch(string file, TableOptions options, IReadOnlyList<Column> columns)
{
    private static readonly string[] DateWords = ["date", "datum", "day", "dag", "jour", "tag"];

    private static readonly string[] TimeWords =
        [.. DateWords, "time", "datetime", "timestamp", "tijd", "uur", "heure", "zeit", "uhrzeit", "datede", "heurede"];

    private (TopRow Row, List<Column> Missing)? nearest;

    /// <summary>The cell that a user means by a heading or by a position from 1; -1 if there is none.</summary>
    public static int Chosen(string choice, TopRow row)
    {
        var exact = Array.IndexOf(row.Cells, choice);
        var whole = Heading.Letters(choice);
        return int.TryParse(choice, CultureInfo.InvariantCulture, out var position)
            ? (position >= 1 && position <= row.Width ? position - 1 : -1)
            : exact >= 0 ? exact
            : Array.FindIndex(row.Cells, cell => whole != "" && Heading.Letters(cell) == whole);
    }

    public static Placement? Chosen(Column column, string choice, TopRow row) =>
        Chosen(choice, row) is >= 0 and var cell ? new Placement(column, cell)
        : choice.Split('+') is [var date, var time] && (Chosen(date, row), Chosen(time, row)) is ( >= 0, >= 0) and var (dateCell, timeCell)
            ? new Placement(column, timeCell, dateCell)
        : null;

    /// <summary>Null if no row names every required column.</summary>
    public TableLayout? In(TableTop top)
    {
        for (var index = 0; index < Math.Min(top.Rows.Count, InputLimits.TitleRows + 1); index++)
        {
            var row = top.Rows[index];
            if (row.Cells.Any(cell => TableTop.AnyStamp(cell).HasDate))
            {
                continue;
            }

            var headings = Array.ConvertAll(row.Cells, Heading.Of);
            var missing =
                columns.Where(column => (column.Required || options.ChoiceFor(column) is not null) && !IsIn(column, row, headings))
                .ToList();

            // Cut at its spaces, a title such as "Frequency by time" would pass for a header, and so would "Datum Zeit, f [Hz]".
            if (top.Separator == ' '
                && (top.Rows.ElementAtOrDefault(index + 1)?.Width != row.Width || row.Cells.Any(cell => cell is [.., ',' or ';'])))
            {
                continue;
            }

            if (missing.Count == 0)
            {
                // "Datum Zeit,f [Hz]" shows only in that no time stands under its first word.
                var layout = Below(row, [.. top.Rows.Skip(index + 1)], top.Separator);
                return top.Separator == ' ' && layout.Placements.Any(place => HoldsNoTime(layout, place)) ? null : layout;
            }

            if (nearest is not var (best, fewest) || missing.Count < fewest.Count
                || (missing.Count == fewest.Count && row.Width > best.Width && top.Separator != ' '))
            {
                nearest = (row, missing);
            }
        }

        return null;
    }

    public BadInputException NotFound()
    {
        if (nearest is not var (row, missing))
        {
            return BadInputException.At(file, 1, $"there is no header. The first row should name {string.Join(", ", Required())}.");
        }

        if (row.Cells.Sum(cell => cell.Count(letter => letter < '\t')) > 1)
        {
            return BadInputException.At(file, row.Line, "this is not text. Save the table as CSV or xlsx.");
        }

        var headings = string.Join(", ", row.Cells.Where(cell => cell != "").Take(15).Select(TableLayout.Quote));
        var wanted = (options.ChoiceFor(missing[0]) ?? options.Shared?.ChoiceFor(missing[0])) is { } choice
            ? TableLayout.Quote(choice)
            : missing[0].ShownName;
        return BadInputException.At(
            file, row.Line, $"there is no column {wanted} among {headings}. Name it with {FlagFor(missing[0])}.");
    }

    public static bool Names(Column column, Heading heading) => Rank(column, heading) > 0;

    /// <summary>0 for no match; our own name ranks above another word for it.</summary>
    private static int Rank(Column column, Heading heading)
    {
        bool Is(Heading name) => name.Stem == "" ? heading.Stem == "" && heading.Unit is not null : name.Stem == heading.Stem
            || (column.Kind == ColumnKind.Time && name.Stem.Length > 1 && !TimeWords.Contains(name.Stem)
                && TimeWords.Any(word => heading.Stem == name.Stem + word || heading.Stem == word + name.Stem));

        return heading.Whole == "" || heading.FactorTo(column.Heading.Unit) is null ? 0
            : heading.Whole == column.Heading.Whole ? 4
            : Is(column.Heading) || (column.Heading.Zone is not null && heading is { Stem: "", Zone: not null }) ? 3
            : column.AliasHeadings.Any(alias => alias.Whole == heading.Whole || (alias.Stem != "" && Is(alias))) ? 2
            : column.LastResorts.Any(Is) ? 1
            : 0;
    }

    private static bool HoldsNoTime(TableLayout layout, Placement place) =>
        place.Column is { Kind: ColumnKind.Time, Required: true } && TableTop.KindOf(layout.Body, place.Cell) == StampKind.None;

    /// <summary>Of several time columns, the one that leaves least open is taken.</summary>
    private static int Fullness(StampKind kind) =>
        kind switch { StampKind.Instant => 4, StampKind.Local => 3, StampKind.Clock => 2, StampKind.Date => 1, _ => 0 };

    /// <summary>Null unless the row holds units and nothing that contradicts the headings.</summary>
    private static TopRow? WithUnits(TopRow header, TopRow units)
    {
        var cells = header.Cells.Select((cell, index) => (Text: cell, Own: Heading.Of(cell), Below: Heading.Of(units[index]))).ToList();
        return units.Cells.Any(cell => Heading.Of(cell) is { Zone: null } unit && unit.Stem.Any(char.IsDigit))
            || !cells.Exists(cell => cell.Below is { Stem: "", Unit: not null })
            || cells.Exists(cell => cell.Own.Unit is not null && cell.Below.Unit is not null && cell.Own.Unit != cell.Below.Unit)
            ? null
            : new TopRow(units.Line, [.. cells.Select((cell, index) =>
                (cell.Below.Zone is not null && cell.Own.Zone is null)
                    || (cell.Below is { Stem: "", Unit: not null } && cell.Own.Unit is null)
                    ? $"{cell.Text} ({units[index]})"
                    : cell.Text)]);
    }

    private TableLayout Below(TopRow header, List<TopRow> body, char separator)
    {
        var headings = Array.ConvertAll(header.Cells, Heading.Of);
        var placements = columns.Select(column => Place(column, header, headings, body)).OfType<Placement>().ToList();
        return Checked(body.Count > 0 && WithUnits(header, body[0]) is { } joined
            ? new TableLayout(separator, joined, body[1..], placements)
            : new TableLayout(separator, header, body, placements));
    }

    private IEnumerable<string> Required() => columns.Where(column => column.Required).Select(column => column.Name);

    private string FlagFor(Column column) => TableOptions.FlagFor(column, options.Table);

    private Placement? ChosenIn(TopRow row, Column column) =>
        (options.ChoiceFor(column) ?? options.Shared?.ChoiceFor(column)) is { } choice ? Chosen(column, choice, row) : null;

    private bool IsIn(Column column, TopRow row, Heading[] headings) =>
        ChosenIn(row, column) is not null || (options.ChoiceFor(column) is null && Matches(column, row, headings).Count > 0);

    /// <summary>A heading goes to the column that it fits best, unless the user gave it to another or set it aside.</summary>
    private List<int> Matches(Column column, TopRow row, Heading[] headings) =>
    [
        .. Enumerable.Range(0, headings.Length).Where(cell =>
            Rank(column, headings[cell]) is > 0 and var rank && columns.All(other => Rank(other, headings[cell]) <= rank)
            && (column.Required || columns.All(other => ChosenIn(row, other)?.Cell != cell))
            && !options.IgnoredColumns.Any(ignored => Chosen(ignored, row) == cell)),
    ];

    private Placement? Place(Column column, TopRow header, Heading[] headings, List<TopRow> body)
    {
        var choice = ChosenIn(header, column);
        var cells = choice is null ? Matches(column, header, headings) : [choice.Cell];
        if (cells.Count == 0 || choice?.DateCell >= 0)
        {
            return choice;
        }

        int RankOf(int cell) => Rank(column, headings[cell]);
        int Best(IEnumerable<int> among, Func<int, int> rank) => Single(column, header, [.. among.GroupBy(rank).MaxBy(same => same.Key)!]);
        if (body.Count == 0)
        {
            return new Placement(column, cells.MaxBy(RankOf));
        }

        if (column.Kind != ColumnKind.Time)
        {
            return new Placement(column, Best(cells, RankOf));
        }

        var cell = Best(cells, cell => (10 * Fullness(TableTop.KindOf(body, cell))) + (headings[cell].Zone is null ? 0 : 5) + RankOf(cell));
        var dates = Enumerable.Range(0, headings.Length)
            .Where(other =>
                (cells.Contains(other) || Rank(Column.Day, headings[other]) > 0) && TableTop.KindOf(body, other) == StampKind.Date)
            .ToList();
        int DateRank(int date) => (cells.Contains(date) ? 2 : 0) + (Equals(headings[date].Zone, headings[cell].Zone) ? 1 : 0);
        return TableTop.KindOf(body, cell) == StampKind.Clock && dates.Count > 0
            ? new Placement(column, cell, Best(dates, DateRank))
            : new Placement(column, cell);
    }

    private int Single(Column column, TopRow header, List<int> cells) => cells.Count == 1 ? cells[0] : throw BadInputException.At(
        file,
        header.Line,
        $"{string.Join(" and ", cells.Take(4).Select(cell => $"{TableLayout.Quote(header[cell])} (column {cell + 1})"))} could each be "
        + $"{column.ShownName}. Choose with {FlagFor(column)}, or give its position.");

    private TableLayout Checked(TableLayout layout) =>
        layout.Placements.GroupBy(placement => placement.Cell).FirstOrDefault(same =>
            same.Count() > 1)?.ToList() is [var one, var other, ..]
            ? throw BadInputException.At(file, layout.TitleEnd, $"{layout.Title(one.Cell)} cannot be both {one.Column.ShownName} and "
                + $"{other.Column.ShownName}. Choose with {FlagFor(other.Column)}.")
            : layout;
}
