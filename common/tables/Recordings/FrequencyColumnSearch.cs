using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Layout;

namespace FcrController.Tables.Recordings;

/// <summary>Finds a recording's columns where no usual heading names them, and the unit of its readings.</summary>
internal static class FrequencyColumnSearch
{
    private static readonly string[] DeviationWords = ["dev", "delta", "ecart", "afwijking", "abweichung"];
    private static readonly string[] VagueHeadings =
        ["", "value", "reading", "measurement", "valeur", "mesure", "waarde", "meting", "wert", "messwert", "state", "val", "mean"];

    /// <summary>Takes a layout only if it is the single one that the content allows.</summary>
    public static TableLayout? ByContent(TableTop top, TableOptions options, string file)
    {
        var dated = top.Rows.Where(row => row.Cells.Any(cell => TableTop.AnyStamp(cell).HasDate)).ToList();
        var width = dated.CountBy(row => row.Width).DefaultIfEmpty().MaxBy(widths => (widths.Value, widths.Key)).Key;
        var first = dated.Find(row => !IsTitle(row, width, dated));
        if (width < 2 || first is null)
        {
            return null;
        }

        var body = top.Rows.Where(row => row.Line >= first.Line).ToList();
        var above = top.Rows.LastOrDefault(row => row.Line < first.Line);
        var header = above is not null && (above.Width == width || (above.Width > 1 && above[0] != "HDR" && top.Separator != ' '))
            && !above.Cells.Any(NumberText.IsNumber) ? above : null;
        var time = options.ChoiceFor(Column.TimeUtc) is { } chosenTime
            ? HeaderSearch.Chosen(Column.TimeUtc, chosenTime, header ?? first)
            : TimeIn(header, body, width);
        if (time is null)
        {
            return null;
        }

        var cells = options.ChoiceFor(Column.FrequencyHz) is { } chosen
            ? [HeaderSearch.Chosen(chosen, header ?? first)]
            : FrequencyCells(header, body, Enumerable.Range(0, width).Except([time.Cell, time.DateCell]));
        if (cells.Count > 1)
        {
            throw BadInputException.At(file, (header ?? first).Line,
                $"columns {string.Join(" and ", cells.Take(6).Select(cell => cell + 1))} "
                + "could each be the frequency. Choose with --frequency-column, by heading or position."
                + (top.Separator == ',' && header is null ? " If the commas are decimal commas, put semicolons between the cells." : ""));
        }

        return cells is [>= 0 and var only]
            ? new TableLayout(top.Separator, header, body, [time, new Placement(Column.FrequencyHz, only)])
            : null;
    }

    public static FrequencyUnit UnitOf(TableLayout layout, int cell, string file)
    {
        var heading = layout.HeadingOf(cell);
        var values = Values(layout.Body, cell);
        bool Mostly(decimal lowest, decimal highest, double share = 0.5) => Share(values, lowest, highest) >= share;

        var saysDeviation = IsDeviation(heading);
        var saysFrequency = !saysDeviation && !VagueHeadings.Contains(heading.Stem);
        var bothSigns = values.Exists(value => value < 0) && values.Exists(value => value > 0) && values.Distinct().Count() > 2;
        var atFifty = values.FindAll(value => Math.Abs(value - 50) <= 0.1m);
        var likeHz = Mostly(49, 51, share: 0.8) || (atFifty.Count > 0 && Mostly(45, 50.5m, share: 0.9));

        // Readings in Hz among a failing meter's artefacts must not pass for mHz.
        var sweepsUpFromZero = values.Where(value => value is > 0 and < 35).Distinct().Count() >= 10;
        var mayBeHz = (Mostly(40, 55) && !sweepsUpFromZero) || (atFifty.Distinct().Count() > 1 && atFifty.Count * 5 >= values.Count);
        var likeMhz = Mostly(-1000, bothSigns || saysDeviation ? 1000 : 200) && !Mostly(-1, 1, share: 1) && (saysDeviation || !mayBeHz);
        var line = layout.Body.FirstOrDefault(row => Values([row], cell).Count > 0) ?? layout.Body[0];
        return heading.UnitFor("hz") switch
        {
            "mhz" => Mostly(40_000, 60_000) ? FrequencyUnit.Mhz : FrequencyUnit.DeviationMhz,
            "hz" when saysDeviation || (bothSigns && Mostly(-1, 1, share: 1)) => FrequencyUnit.DeviationHz,
            _ when !saysDeviation && Mostly(59, 61, share: 0.8) =>
                throw BadInputException.At(file, line.Line,
                    $"{TableLayout.Quote(line[cell])} looks like a 60 Hz grid, and only 50 Hz can be "
                    + "replayed. If it is a deviation, add --unit deviation-mhz."),
            "hz" => FrequencyUnit.Hz,
            _ when !saysDeviation && likeHz => FrequencyUnit.Hz,
            _ when !saysDeviation && Mostly(49_000, 51_000) => FrequencyUnit.Mhz,
            _ when saysFrequency && (values.Count == 0 || Mostly(40, 55) || (!bothSigns && Share(values, 49, 51) > 0)) => FrequencyUnit.Hz,
            _ when likeMhz && (!saysFrequency || bothSigns) => FrequencyUnit.DeviationMhz,
            _ => throw BadInputException.At(file, line.Line, $"the unit of {TableLayout.Quote(line[cell])} in {layout.Title(cell)} is not "
                + "clear. Add --unit hz, mhz, deviation-hz or deviation-mhz."),
        };
    }

    /// <summary>Whether a heading leaves open what its column measures.</summary>
    public static bool IsVague(Heading heading) => heading.Unit is null && VagueHeadings.Contains(heading.Stem);

    /// <summary>A row with a date, such as "Exported, 2026-03-01", that is not shaped like the rows of data.</summary>
    private static bool IsTitle(TopRow row, int width, List<TopRow> dated) =>
        row.Width < width
            || (row.Width > width && Enumerable.Range(0, width)
                .Any(cell => NumberText.IsNumber(row[cell]) != NumberText.IsNumber(dated[^1][cell])))
            || (row[0].Any(char.IsLetter) && !row[0].Any(char.IsDigit) && dated[^1][0].Any(char.IsDigit) && !row.Cells.Contains("NaN"));

    private static Placement? TimeIn(TopRow? header, List<TopRow> body, int width)
    {
        var kinds = Enumerable.Range(0, width).ToLookup(cell => TableTop.KindOf(body, cell));

        // Beside the time of each row, an export may give the start and the end of the whole query.
        int[] Cells(StampKind kind) =>
            kinds[kind].Where(cell => HeaderSearch.Names(Column.TimeUtc, Heading.Of(header?[cell] ?? ""))).ToArray() is [var named]
                ? [named]
                : [.. kinds[kind]];
        return (Cells(StampKind.Instant), Cells(StampKind.Local), Cells(StampKind.Clock), Cells(StampKind.Date)) switch
        {
            ([var instant], _, _, _) => new Placement(Column.TimeUtc, instant),
            ([], [var local], _, _) => new Placement(Column.TimeUtc, local),
            ([], [], [var clock], [var date]) => new Placement(Column.TimeUtc, clock, date),
            ([], [], [], [var midnight]) when body.Count == 1 => new Placement(Column.TimeUtc, midnight),
            _ => null,
        };
    }

    private static List<int> FrequencyCells(TopRow? header, List<TopRow> body, IEnumerable<int> others)
    {
        // Values near 50 are not enough where the heading says otherwise: a state of charge has them too.
        var possible = others.Where(cell => Heading.Of(header?[cell] ?? "") is var heading && heading.FactorTo("hz") is not null
            && (heading.Unit is not null || VagueHeadings.Contains(heading.Stem) || heading.Stem.Contains("freq") || IsDeviation(heading))
            && body.Exists(row => Values([row], cell, keepZeros: true).Count > 0)).ToList();
        var nearFifty = possible.FindAll(cell => Share(Values(body, cell), 45, 55) >= 0.5);

        // Cut at an unquoted decimal comma, 50,015 would pass for 50 Hz.
        var hasDecimals = nearFifty.TrueForAll(cell => Values(body, cell).Exists(value => !decimal.IsInteger(value)));
        return nearFifty.Count > 0 && hasDecimals ? nearFifty : possible;
    }

    private static bool IsDeviation(Heading heading) =>
        heading.Stem == "df" || heading.Stem.StartsWith("f50", StringComparison.Ordinal)
            || (!heading.Stem.Contains("device") && DeviationWords.Any(heading.Stem.Contains));

    /// <summary>Zeros say nothing of the unit, since loggers also write them for a failed reading.</summary>
    private static List<decimal> Values(IEnumerable<TopRow> rows, int cell, bool keepZeros = false) =>
    [
        .. rows.Select(row => NumberText.TryParse(row[cell], NumberText.LoneMark(row[cell]), out var value, "hz") ? value : (decimal?)null)
            .OfType<decimal>().Where(value => keepZeros || value != 0),
    ];

    private static double Share(List<decimal> values, decimal lowest, decimal highest) =>
        values.Count(value => value >= lowest && value <= highest) / (double)Math.Max(1, values.Count);
}
