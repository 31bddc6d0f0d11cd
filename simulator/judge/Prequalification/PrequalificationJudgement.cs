using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Prequalification;

/// <summary>The prequalification test: both phases, E_max and FCR_max (Annex 7.C). It is passed when the whole volume qualifies.</summary>
internal sealed class PrequalificationJudgement : Judgement
{
    public PrequalificationJudgement(MeasuredTrace trace, PrequalificationTest test)
        : base("prequal", "Prequalification test", trace.Name)
    {
        test.Check();
        Test = test;
        Data = trace.Cut(test.Synthetic.Widened(TimeSpan.FromMinutes(1)), test.FollowUp);
        Synthetic = new SyntheticPhase(Data, test);
        FollowUp = new FollowUpPhase(Data, test);
        Gaps.AddRange(Synthetic.Gaps.Concat(FollowUp.Gaps));
    }

    public PrequalificationTest Test { get; }

    public Excerpt Data { get; }

    public SyntheticPhase Synthetic { get; }

    public FollowUpPhase FollowUp { get; }

    public override DateTimeOffset Start => Test.Start;

    public override double Mw => Test.Mw;

    public double? FcrMaxSyntheticMw => Exact.Settle(Synthetic.FcrMaxMw);

    public double? FollowUpFactor => Exact.Settle(FollowUp.Factor);

    /// <summary>Footnote 9 of Annex 3 accepts a meter worse than 1 % while its error at this volume is within 100 kW.</summary>
    public double EMax => Exact.Reaches(Contract.AcceptedMeterErrorMw, Mw * Test.MeterAccuracyPercent / 100)
        ? 1
        : Exact.Settle(Math.Min(1 - ((Test.MeterAccuracyPercent - Contract.MeterAccuracyPercent) / 100), 1));

    public double? FcrMaxMw => Synthetic.FcrMaxMw * FollowUp.Factor is { } shown ? Exact.Settle(Math.Min(Mw, shown) * EMax) : null;

    /// <summary>What was measured may already rule out the whole volume.</summary>
    public override bool Judged => FcrMaxMw is not null || !MeetsTheMark;

    protected override TimeSpan Needed => Synthetic.Needed + Contract.FollowUp;

    protected override bool MeetsTheMark => Exact.Reaches(AtMostMw, Mw);

    protected override string Headline =>
        Passed ? $"The whole {Show.Mw(Mw)} qualifies."
        : FcrMaxMw is null ? $"At most {Show.Mw(AtMostMw)} of the declared {Show.Mw(Mw)} qualifies, whatever the missing data held."
        : $"{Show.Mw(FcrMaxMw)} of the declared {Show.Mw(Mw)} qualifies, {Words.Amount(Mw - AtMostMw)} too little.";

    /// <summary>FCR_max, if all that is not known went perfectly.</summary>
    private double AtMostMw =>
        FcrMaxMw ?? (Math.Min(Mw, (Synthetic.FcrMaxMw ?? Synthetic.CeilingMw) * (FollowUp.Factor ?? 1) ?? Mw) * EMax);

    protected override IEnumerable<string> OwnWarnings()
    {
        if (Synthetic.Steps.Where(step => step.Response.Failed).MaxBy(step => step.Response.ShortfallMw) is { } slowest)
        {
            yield return $"Warning: {Synthetic.Steps.Count(step => step.Response.Failed)} of the steps fell behind the response "
                + $"envelope, which Annex 7.C does not score. In step {slowest.Step.Number} {EnvelopeReport.Explain(slowest.Response)}";
        }

        if (Test.FollowUp.Start - Test.Synthetic.End > Contract.LongestPauseBeforeFollowUp)
        {
            yield return $"Warning: Annex 7.B allows at most {Show.Duration(Contract.LongestPauseBeforeFollowUp)} between the phases.";
        }
    }

    protected override IEnumerable<string> Reasons()
    {
        if (Synthetic is { WeakerFullStep: { } weaker, SmallestStep: { } smallest })
        {
            yield return Synthetic.IsLinear == true
                ? $"Phase 1 gives {Show.Mw(FcrMaxSyntheticMw)}, the lowest window of step {weaker.Step.Name}.{Cause(weaker)}"
                : $"Phase 1 gives {Show.Mw(FcrMaxSyntheticMw)}, because the steps are uneven. Step {smallest.Step.Name} added only "
                    + $"{Show.Mw(smallest.DeltaMw)}; four times that is under 90 % of the {Show.Mw(weaker.ValueMw)} held at full power, "
                    + $"and so sets the result.{Cause(smallest)}";
        }

        if (FollowUp.Largest is { } largest)
        {
            yield return $"Phase 2 gives a factor of {Show.Number(FollowUpFactor, 3)}: its largest variation, from "
                + $"{Show.Time(largest.Variation.Start)}, requested {Show.Mw(largest.RequestedMw)}, "
                + $"and the unit supplied {Show.Mw(largest.SuppliedMw)}.";
        }
        else if (FollowUp.Factor is not null)
        {
            yield return $"Phase 2 gives a factor of 1 on no evidence: the frequency made no variation of {Contract.VariationMhz} mHz.";
        }

        if (EMax < 1)
        {
            yield return $"The meter's accuracy of {Show.Percent(Test.MeterAccuracyPercent)} is worse than the 1 % or 100 kW that Annex 3 "
                + $"asks for, which takes off {Words.Share(1 - EMax)}.";
        }
        else if (Test.MeterAccuracyPercent > Contract.MeterAccuracyPercent)
        {
            yield return $"The meter's accuracy of {Show.Percent(Test.MeterAccuracyPercent)} costs nothing: at this volume it is within "
                + "the 100 kW that footnote 9 of Annex 3 accepts.";
        }

        foreach (var derogation in Test.Envelope.Derogations())
        {
            yield return $"{derogation} That changes the envelope, and not the windows of Annex 7.C.";
        }
    }

    protected override object JsonFigures() => new
    {
        FcrMaxSyntheticMw,
        FollowUpFactor,
        FcrMaxMw,
        EMax,
        BaselineMw = Exact.Settle(Synthetic.BaselineMw),
        MinDeltaMw = Exact.Settle(Synthetic.MinDeltaMw),
        Linear = Synthetic.IsLinear,
        EnvelopePassed = Synthetic.Steps.All(step => step.Response is { Judged: true, Failed: false }),
        Steps = Synthetic.Steps.Select(step => new
        {
            Step = step.Step.Number,
            step.Step.Direction,
            step.Step.Interval.Start,
            SuppliedMw = Exact.Settle(step.ValueMw),
            DeltaMw = Exact.Settle(step.DeltaMw),
            EnvelopeShortfallMw = step.Response.ShortfallMw,
        }),
        FollowUpStart = Test.FollowUp.Start,
        Test.FollowUp.End,
        LargestVariation = FollowUp.Largest?.ToJson(),
    };

    protected override void Describe(Report report) => PrequalificationReport.Describe(report, this);

    /// <summary>What the place of a step's short windows says about the unit.</summary>
    private static string Cause(StepScore step)
    {
        var windows = step.Windows;
        var lowest = windows.MinBy(window => Exact.Settle(window.SuppliedMw))!;
        string Into(ScoredWindow window) => $"{Words.Seconds(window.Interval.Start - step.Step.Interval.Start)} into the step";
        return (lowest.IsShort, windows[0].IsShort, windows[^1].IsShort) switch
        {
            (false, _, _) => "",
            (_, true, false) when lowest == windows[0] => " The unit is slow: it was still rising in seconds 5 to 20 of the step.",
            (_, false, true) => $" The power fell away {Into(windows.First(window => window.IsShort))}, "
                + $"as when a battery runs {(step.Step.Direction == Direction.Up ? "empty" : "full")}.",
            _ when windows.All(window => window.IsShort) => $" The unit never reached the {Show.Mw(lowest.RequiredMw)} of that step.",
            _ => $" The power dipped {Into(lowest)}.",
        };
    }
}
