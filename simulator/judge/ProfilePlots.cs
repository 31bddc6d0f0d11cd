using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge;

/// <summary>The plots of a test profile, in the time since its start, with the short windows and the gaps marked.</summary>
internal static class ProfilePlots
{
    public const string Injection = "MW, injection is positive";

    public static TimePlot Power(
        Excerpt data, Interval shown, DateTimeOffset start, double? baselineMw, IReadOnlyList<ScoredWindow> windows, GapList gaps)
    {
        var measured = data.Series(shown, row => (baselineMw ?? 0) - row.MeasuredMw);
        var plot = Frame("Power at the Delivery Point", Injection, 320, shown, start)
            .Line(baselineMw is null ? "Measured (baseline unknown)" : "Measured, against the baseline", measured)
            .Line("Required", Levels(windows, window => (int)window.Direction * window.RequiredMw), PlotColour.Black, dashed: true);
        return MarkShort(plot, windows).MarkGaps(gaps.Listed, shown);
    }

    /// <summary>A shortfall of a few kW decides a test and cannot be seen at full scale, so this shows the difference alone.</summary>
    public static TimePlot Margin(Interval shown, DateTimeOffset start, IReadOnlyList<ScoredWindow> windows)
    {
        var plot = Frame("Margin of each window: supplied minus required", "kW", 190, shown, start)
            .Line("Mean of the window", Levels(windows, window => (window.SuppliedMw - window.RequiredMw) * 1000))
            .Line("Required", Levels(windows, _ => 0), PlotColour.Black, dashed: true);
        return MarkShort(plot, windows);
    }

    public static TimePlot MarkGaps(this TimePlot plot, IEnumerable<Gap> gaps, Interval shown)
    {
        foreach (var gap in gaps.Where(gap => shown.Overlaps(Interval.Between(gap.Start, gap.End))))
        {
            plot.Mark("No data", gap.Start, gap.End, PlotColour.Orange);
        }

        return plot;
    }

    private static TimePlot Frame(string title, string unit, int height, Interval shown, DateTimeOffset start) =>
        new(title, unit) { Origin = start, From = shown.Start, To = shown.End, Height = height, Lowest = 0, Highest = 0 };

    private static TimePlot MarkShort(TimePlot plot, IReadOnlyList<ScoredWindow> windows)
    {
        foreach (var window in windows.Where(window => window.IsShort))
        {
            plot.Mark("Short window", window.Interval.Start, window.Interval.End);
        }

        return plot;
    }

    private static PlotSeries Levels(IReadOnlyList<ScoredWindow> windows, Func<ScoredWindow, double?> level)
    {
        PlotSeries series = new();
        long joinsAt = 0;
        foreach (var window in windows)
        {
            if (window.Interval.FromTicks != joinsAt)
            {
                series.AddGap();
            }

            series.Add(window.Interval.Start, level(window));
            series.Add(window.Interval.End, level(window));
            joinsAt = window.Interval.ToTicks;
        }

        return series;
    }
}
