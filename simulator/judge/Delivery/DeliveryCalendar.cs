using System.Globalization;
using FcrController.Reports;

namespace FcrController.Judge.Delivery;

/// <summary>A row for each day and a cell for each quarter-hour, in UTC like the rest of the report, so that every day has 96.</summary>
internal static class DeliveryCalendar
{
    private const int QuartersPerDay = 96;
    private const double Left = 84, Top = 20, CellWidth = 8.4, Width = 904;

    /// <summary>The failures differ from a pass in lightness as well as in hue.</summary>
    private static readonly (QuarterResult Result, string Name, string Colour)[] Key =
    [
        (QuarterResult.Adequate, "Adequate", "#a8d8b9"), (QuarterResult.NothingOwed, "Nothing owed", "#dfe3e9"),
        (QuarterResult.MissingData, "Missing data", "#f0b429"), (QuarterResult.WrongSlope, "Wrong slope", "#6b3fa0"),
        (QuarterResult.UnderCorridor, "Under the corridor", "#b3261e"),
    ];

    public static void Write(Markup page, IReadOnlyList<QuarterScore> quarters)
    {
        var days = quarters.GroupBy(quarter => quarter.Start.UtcDateTime.Date).ToList();

        // Whole, since rounded coordinates would leave white lines that read as missing days.
        var rowHeight = Math.Clamp(Math.Floor(730.0 / days.Count), 2, 22);
        var labelEvery = (int)Math.Ceiling(16 / rowHeight);
        page.Add($"<figure><figcaption>Each quarter-hour by day and hour (UTC). White is not in the trace.</figcaption>\n")
            .Add($"<svg class='plot' role='img' aria-label='Calendar of the quarter-hours' shape-rendering='crispEdges' ")
            .Add($"viewBox='0 0 {Width} {Top + (days.Count * rowHeight) + 8}'>\n");
        for (var hour = 0; hour <= 24; hour += 4)
        {
            page.Add($"<text x='{Left + (hour * 4 * CellWidth)}' y='13' text-anchor='middle'>{$"{hour:00}"}</text>\n");
        }

        foreach (var (row, day) in days.Index())
        {
            var top = Top + (row * rowHeight);
            WriteDay(page, [.. day], top, rowHeight > 8 ? rowHeight - 1 : rowHeight);
            if (row % labelEvery == 0)
            {
                var date = day.Key.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
                page.Add($"<text x='{Left - 8}' y='{top + (rowHeight / 2) + 4}' text-anchor='end'>{date}</text>\n");
            }
        }

        page.Add($"</svg>\n<div class='legend'>");
        foreach (var (_, name, colour) in Key)
        {
            page.Add($"<span><svg width='12' height='12'><rect width='12' height='12' fill='{colour}'/></svg>{name}</span>");
        }

        page.Add($"</div></figure>\n");
    }

    /// <summary>Neighbours with the same result make one rectangle, which keeps a year's page small.</summary>
    private static void WriteDay(Markup page, List<QuarterScore> day, double top, double height)
    {
        for (var first = 0; first < day.Count;)
        {
            var (result, length) = (day[first].Result, 1);
            while (first + length < day.Count && day[first + length].Result == result
                && Cell(day[first + length]) == Cell(day[first]) + length)
            {
                length++;
            }

            var (_, name, colour) = Key.First(entry => entry.Result == result);
            page.Add($"<rect x='{Left + (Cell(day[first]) * CellWidth)}' y='{top}' width='{length * CellWidth}' height='{height}' ")
                .Add($"fill='{colour}'><title>{Show.Time(day[first].Start)}: {name}</title></rect>\n");
            first += length;
        }
    }

    private static int Cell(QuarterScore quarter) => (int)(quarter.StartTicks / Contract.QuarterHour.Ticks % QuartersPerDay);
}
