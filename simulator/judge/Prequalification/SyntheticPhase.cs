using FcrController.Judge.Activation;
using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;

namespace FcrController.Judge.Prequalification;

/// <param name="ValueMw">The step's lowest window.</param>
/// <param name="DeltaMw">That minus the value of the step before.</param>
internal sealed record StepScore(
    ProfileStep Step, IReadOnlyList<ScoredWindow> Windows, double? ValueMw, double? DeltaMw, EnvelopeScore Response);

/// <summary>Phase 1 of prequalification, the synthetic frequency profile (Annex 7.C). A figure that needs missing data is null.</summary>
internal sealed class SyntheticPhase
{
    private readonly List<StepScore> steps = [];
    private readonly bool bridged;

    public SyntheticPhase(Excerpt data, PrequalificationTest test)
    {
        var reference = Interval.UpTo(test.Start, Contract.Reference);
        var scored = test.Steps().Select(step => new Interval(step.Windows().First().FromTicks, step.Windows().Last().ToTicks))
            .Prepend(reference).ToList();
        Gaps = [.. scored.SelectMany(interval => data.GapsIn(interval, Columns.Measured))];
        Needed = TimeSpan.FromTicks(scored.Sum(interval => interval.Length.Ticks));
        bridged = Gaps.Sum(gap => (gap.End - gap.Start).Ticks) <= (1 - Contract.LeastMeasuredShare) * Needed.Ticks;
        if (data.HasMostOf(reference, Columns.Measured))
        {
            BaselineMw = data.Mean(reference, Columns.Measured, row => row.MeasuredMw);
        }

        foreach (var step in test.Steps())
        {
            List<ScoredWindow> windows = [.. step.Windows().Select(window => Score(data, window, step, test.Mw))];
            var lowestMw = windows.Min(window => window.SuppliedMw);
            var valueMw = bridged || windows.TrueForAll(window => window.SuppliedMw is not null) ? lowestMw : null;
            var deltaMw = valueMw - (step.Level == 1 ? 0 : steps[^1].ValueMw);
            steps.Add(new StepScore(step, windows, valueMw, deltaMw, Response(data, step, test)));
        }
    }

    public IReadOnlyList<StepScore> Steps => steps;

    public IReadOnlyList<Gap> Gaps { get; }

    public TimeSpan Needed { get; }

    public double? BaselineMw { get; }

    /// <summary>The lower of steps 4 and 8.</summary>
    public StepScore? WeakerFullStep =>
        !IsComplete ? null : steps.Where(step => step.Step.Level == Contract.StepsPerDirection).MinBy(step => step.ValueMw);

    public StepScore? SmallestStep => !IsComplete ? null : steps.MinBy(step => Exact.Settle(step.DeltaMw));

    public double? MinDeltaMw => SmallestStep?.DeltaMw is { } delta ? Math.Max(delta, 0) : null;

    /// <summary>The 0.9 rule.</summary>
    public bool? IsLinear => MinDeltaMw is { } delta && WeakerFullStep?.ValueMw is { } full
        ? Exact.Reaches(Contract.StepsPerDirection * delta, Contract.LinearityMark * full)
        : null;

    public double? FcrMaxMw => IsLinear == true ? WeakerFullStep?.ValueMw : Contract.StepsPerDirection * MinDeltaMw;

    /// <summary>The lowest window at full power that was measured. Whatever the others held, FCR_max is no more than this.</summary>
    public double? CeilingMw => steps.Where(step => step.Step.Level == Contract.StepsPerDirection)
        .SelectMany(step => step.Windows).Min(window => window.SuppliedMw);

    private bool IsComplete => steps.TrueForAll(step => step.ValueMw is not null);

    /// <summary>The profile stands in for the frequency, and Annex 7.C subtracts no DP_CH-DCH.</summary>
    private static EnvelopeScore Response(Excerpt data, ProfileStep step, PrequalificationTest test)
    {
        var variation = new Variation(step.Interval.Start.AddTicks(-1), step.Interval.Start);
        var mhzPerLevel = -(int)step.Direction * Contract.FullActivationMhz / Contract.StepsPerDirection;
        var profile = data.Cut(variation.Surroundings).With(row => new Row(
            row.Ticks, mhzPerLevel * (row.Time < step.Interval.Start ? step.Level - 1 : step.Level), row.MeasuredMw, 0, 0, row.Trace));
        return EnvelopeScore.Of(profile, variation, test.Mw, test.Envelope, stepAt: step.Interval.Start);
    }

    /// <summary>Annex 7.C averages first, and cuts off at zero afterwards.</summary>
    private ScoredWindow Score(Excerpt data, Interval window, ProfileStep step, double volumeMw) => new(
        window,
        step.Direction,
        step.Share * volumeMw,
        BaselineMw is { } baseline && (bridged || !data.GapsIn(window, Columns.Measured).Any())
            && data.Mean(window, Columns.Measured, row => row.MeasuredMw) is { } mean
            ? Math.Max(step.Direction.Beyond(baseline, mean), 0)
            : null);
}
