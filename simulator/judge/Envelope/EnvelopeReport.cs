using FcrController.Reports;

namespace FcrController.Judge.Envelope;

/// <summary>The parts of a report that show the response envelope.</summary>
internal static class EnvelopeReport
{
    public const string Rule = "The response must start within 2 s and rise at least linearly, to 50 % after 15 s and 100 % after 30 s.";

    public static string Explain(EnvelopeScore score)
    {
        var worst = score.Points.MaxBy(point => point.ShortfallMw);
        var first = score.Points.First(point => point.ShortfallMw > 0);
        var cause = first.SuppliedMw <= 0 ? "had not started" : "fell behind";
        return $"the response {cause} after {Words.Seconds(first.Time - score.Onset)}. After {Words.Seconds(worst.Time - score.Onset)} "
            + $"it had moved {Show.Mw(worst.SuppliedMw)} where {Show.Mw(worst.LeastMw)} was due, "
            + $"{Words.Amount(worst.ShortfallMw)} too little.";
    }

    public static TimePlot Plot(string title, EnvelopeScore score)
    {
        var plot = new TimePlot(title, "Change in MW") { Origin = score.Onset, Height = 250, Lowest = 0 };
        PlotSeries requested = new(), least = new(), supplied = new();
        var halfStep = (score.Points[^1].Time - score.Points[0].Time) / (score.Points.Count - 1) / 2;
        foreach (var point in score.Points)
        {
            requested.Add(point.Time, point.RequestedMw);
            least.Add(point.Time, Math.Max(point.LeastMw, 0));
            supplied.Add(point.Time, point.SuppliedMw);
            if (point.ShortfallMw > 0)
            {
                plot.Mark("Behind the envelope", point.Time - halfStep, point.Time + halfStep);
            }
        }

        return plot.Line("FCR Requested", requested, PlotColour.Grey)
            .Line("Measured", supplied, PlotColour.Blue)
            .Line("Slowest response allowed", least, PlotColour.Black, dashed: true);
    }

    public static void Table(Report report, string firstHeader, IEnumerable<(string Name, EnvelopeScore Score)> responses) => report.Table(
        [firstHeader, "Requested change", "Started after", "50 % after", "100 % after", "Behind by"],
        responses.Select(response => new TableRow(
            [
                response.Name, Show.Mw(response.Score.RequestedMw), After(response.Score.StartedAfter), After(response.Score.HalfAfter),
                After(response.Score.FullAfter), response.Score.ShortfallMw is { } shortfall ? Words.Amount(shortfall) : Show.Unknown,
            ],
            response.Score.Failed)));

    private static string After(TimeSpan? time) => time is { } known ? Words.Seconds(known) : Show.Unknown;
}
