using FcrController.Judge.Activation;
using FcrController.Judge.Envelope;
using FcrController.Reports;

namespace FcrController.Judge.Prequalification;

internal static class PrequalificationReport
{
    public static void Describe(Report report, PrequalificationJudgement judgement)
    {
        var (test, synthetic) = (judgement.Test, judgement.Synthetic);
        var windows = synthetic.Steps.SelectMany(step => step.Windows).ToList();
        var shown = test.Synthetic.Widened(Contract.Reference);
        report.Section("Phase 1: measured against required")
            .Plot(ProfilePlots.Power(judgement.Data, shown, test.Start, synthetic.BaselineMw, windows, judgement.Gaps))
            .Plot(ProfilePlots.Margin(shown, test.Start, windows))
            .Section("Figures")
            .Figures(Figures(judgement))
            .Section("Steps of phase 1")
            .Table(["Step", "Starts after", "Required", "Lowest window", "Δ from the step before", "Short windows"], StepRows(judgement));
        DescribeFollowUp(report, judgement);

        report.Section("Response envelope").Paragraph($"{EnvelopeReport.Rule} This does not count towards FCR_max.");
        var slowest = synthetic.Steps.Where(step => step.Response.Judged)
            .MaxBy(step => (step.Response.ShortfallMw, step.Response.FullAfter));
        if (slowest is not null)
        {
            report.Plot(EnvelopeReport.Plot($"The slowest step: {slowest.Step.Name}", slowest.Response));
        }

        EnvelopeReport.Table(report, "Step", synthetic.Steps.Select(step => (step.Step.Name, step.Response)));
    }

    private static IEnumerable<Figure> Figures(PrequalificationJudgement judgement)
    {
        var synthetic = judgement.Synthetic;
        var fullMw = synthetic.WeakerFullStep?.ValueMw;
        return
        [
            new("Declared DP_FCR,cb", Show.Mw(judgement.Mw), "4"),
            new("Baseline (offtake is positive)", Show.Mw(synthetic.BaselineMw), "7.C"),
            new("Lower of steps 4 and 8", Show.Mw(fullMw), "7.C"),
            new("0.9 × that", Show.Mw(Contract.LinearityMark * fullMw), "7.C"),
            new("4 × the lowest Δ", Show.Mw(Contract.StepsPerDirection * synthetic.MinDeltaMw), "7.C"),
            new("FCR_max of the synthetic profile", Show.Mw(judgement.FcrMaxSyntheticMw), "7.C"),
            new("Follow-up factor", Show.Number(judgement.FollowUpFactor, 3), "7.C, 13"),
            new("E_max", Words.Share(judgement.EMax), "7.C, 3"),
            new("FCR_max", Show.Mw(judgement.FcrMaxMw), "7.C"),
        ];
    }

    private static IEnumerable<TableRow> StepRows(PrequalificationJudgement judgement)
    {
        var synthetic = judgement.Synthetic;
        var deciding = synthetic.IsLinear == true ? synthetic.WeakerFullStep : synthetic.SmallestStep;
        return synthetic.Steps.Select(step => new TableRow(
            [
                step.Step.Name, Words.Seconds(step.Step.Interval.Start - judgement.Start), Show.Mw(step.Windows[0].RequiredMw),
                Show.Mw(step.ValueMw), Show.Mw(step.DeltaMw), $"{step.Windows.Count(window => window.IsShort)}",
            ],
            Marked: step == deciding && judgement.FcrMaxSyntheticMw < judgement.Mw));
    }

    private static void DescribeFollowUp(Report report, PrequalificationJudgement judgement)
    {
        var (data, interval, followUp) = (judgement.Data, judgement.Test.FollowUp, judgement.FollowUp);
        var baselineMw = judgement.Synthetic.BaselineMw ?? 0;
        var plot = new TimePlot("Following the frequency", ProfilePlots.Injection)
            .Line("FCR Requested", data.Series(interval, row => row.RequestedMw(judgement.Mw)), PlotColour.Grey)
            .Line("Measured, less energy management", data.Series(interval, row => baselineMw - row.CorrectedMw), PlotColour.Blue)
            .MarkGaps(judgement.Gaps.Listed, interval);
        report.Section("Phase 2: measured against required").Plot(plot);
        if (followUp.Largest is { } largest)
        {
            plot.Mark("Largest variation", largest.Variation.Start, largest.Variation.PowerAfter.End, ActivationReport.ColourOf(largest));
            report.Paragraph(
                    $"The four hours hold {Show.Count(followUp.VariationCount, "Frequency Variation")}. Only the largest counts, "
                    + $"a change of {Show.Quantity(followUp.LargestChangeMhz, 0, "mHz")}. If FCR Requested honoured the deadband, "
                    + $"the factor would be {Show.Number(1 - largest.FailureFactorWithDeadband, 3)}.")
                .Plot(ActivationReport.Plot(largest, data));
        }
    }
}
