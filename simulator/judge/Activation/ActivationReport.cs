using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Activation;

internal static class ActivationReport
{
    private const int MaxListed = 100;

    public static void Describe(Report report, ActivationJudgement judgement)
    {
        var scores = judgement.Variations;
        report.Section("Measured against required");
        if (judgement.Searched)
        {
            var failed = scores.Where(score => score.Failed).Select(score => score.Variation);
            report.Plot(Overview(judgement.Scan, failed, judgement.Gaps));
        }

        if (scores.Count > Contract.VariationsPerMonth)
        {
            report.Paragraph($"The {Contract.VariationsPerMonth} worst variations follow; among those that passed, the largest.");
        }

        foreach (var (score, data) in judgement.Plotted.Best)
        {
            report.Plot(Plot(score, data));
        }

        report.Section("Figures").Figures(
            new(judgement.Searched ? "Variations found" : "Variations named", $"{scores.Count + judgement.Skipped.Count}", "Art. II.14.2"),
            new("Skipped", $"{judgement.Skipped.Count}", "Art. II.13.4, 13.B"),
            new("Not judged for missing data", $"{scores.Count(score => !score.Judged)}"),
            new("Failed", $"{judgement.FailedCount}", "Art. II.14.3"),
            new("Share that failed", Show.Percent(judgement.FailedShare * 100, 2)),
            new("Chance that a month's six checks hit one", Words.Share(judgement.MonthlyChance), "Art. II.14.2"),
            new("Expected penalty, of a month's remuneration", Show.Percent(judgement.ExpectedPenaltyShare * 100, 3), "14.E"),
            new("Failed if FCR Requested honours the deadband", $"{judgement.FailedWithDeadbandCount}", "11"),
            new("Highest failure factor", Words.Share(scores.Max(score => score.FailureFactor)), "14.E"));
        if (scores.Count > 0)
        {
            report.Section("Variations");
            ListVariations(report, scores);
        }
    }

    public static TimePlot Overview(VariationScan scan, IEnumerable<Variation> failed, GapList gaps)
    {
        var plot = new TimePlot("Frequency deviation", "mHz") { Height = 220 }.Line("Measured", scan.DeviationMhz, PlotColour.Grey);
        foreach (var variation in failed)
        {
            plot.Mark("Failed variation", variation.Start, variation.PowerAfter.End);
        }

        return plot.MarkGaps(gaps.Listed, scan.Covered);
    }

    public static TimePlot Plot(VariationScore score, Excerpt data)
    {
        var (variation, volumeMw) = score;
        var shown = variation.Whole.Widened(TimeSpan.FromSeconds(10));
        var outcome = !score.Judged ? "cannot judge"
            : $"{Show.Mw(score.SuppliedMw)} supplied for {Show.Mw(score.RequestedMw)} requested, {(score.Failed ? "failed" : "passed")}";
        var requested = data.Series(shown, row => row.RequestedMw(volumeMw) - (score.RequestedBeforeMw ?? 0));
        var mark = (int?)score.Direction * score.RequestedMw ?? double.NaN;
        return new TimePlot($"{Show.Time(variation.Start)}: {outcome}", "Change in MW, injection is positive") { Origin = variation.Start }
            .Line("FCR Requested", requested, PlotColour.Grey)
            .Line("Measured", data.Series(shown, row => (score.BeforeMw ?? 0) - row.CorrectedMw), PlotColour.Blue)
            .Line("To be reached once", PlotSeries.Level(variation.Peak, variation.PowerAfter.End, mark), PlotColour.Black, dashed: true)
            .Mark("20 s before the start", variation.Before.Start, variation.Start, PlotColour.Grey)
            .Mark("30 s from the peak", variation.Peak, variation.PowerAfter.End, ColourOf(score))
            .MarkGaps(score.Gaps, shown);
    }

    public static PlotColour ColourOf(VariationScore score) =>
        score.Failed ? PlotColour.Red : score.Judged ? PlotColour.Green : PlotColour.Grey;

    private static void ListVariations(Report report, IReadOnlyList<VariationScore> scores)
    {
        if (scores.Count > MaxListed)
        {
            report.Paragraph($"The {MaxListed} worst of {scores.Count}. The JSON result lists them all.");
        }

        var listed = scores.OrderByDescending(score => (score.FailureFactor ?? 0, score.RequestedMw ?? 0)).Take(MaxListed);
        report.Table(
            ["Start", "Peak after", "Direction", "Requested", "Supplied", "Failure factor", "Factor, deadband", "Likely cause"],
            listed.OrderBy(score => score.Variation.Start).Select(score => new TableRow(
                [
                    Show.Time(score.Variation.Start), Words.Seconds(score.Variation.Peak - score.Variation.Start),
                    score.Direction?.Word() ?? Show.Unknown, Show.Mw(score.RequestedMw), Show.Mw(score.SuppliedMw),
                    Words.Share(score.FailureFactor), Words.Share(score.FailureFactorWithDeadband), score.Cause?.Name() ?? "",
                ],
                score.Failed)));
    }
}
