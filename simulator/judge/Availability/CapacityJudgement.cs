using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Availability;

/// <summary>The capacity availability test: two minutes upward, then two minutes downward (Annex 12.B, 12.D and 12.E).</summary>
internal sealed class CapacityJudgement(MeasuredTrace trace, AvailabilityTest test)
    : AvailabilityJudgement("capacity", "Capacity availability test", trace, test, Holds(test.Start), Contract.FailingCapacityWindows)
{
    public static TimeSpan Length => (2 * (Contract.TestRamp + Contract.CapacityHold)) + Contract.CapacityReturn;

    public double? MissingMw => !Judged ? null : Passed ? 0 : Windows.Max(window => window.ShortfallMw);

    protected override string Headline => Passed
        ? $"The unit held {Show.Mw(Mw)} in both directions."
        : $"The unit did not hold {Show.Mw(Mw)}: {Words.Amount(MissingMw ?? 0)} is missing.";

    protected override object OwnJsonFigures() => new { MissingMw };

    protected override IEnumerable<Figure> OwnFigures() => [new("FCR Missing MW", Show.Mw(MissingMw), "12.E")];

    private static Hold[] Holds(DateTimeOffset start) =>
    [
        new(Direction.Up, Interval.From(start + Contract.TestRamp, Contract.CapacityHold)),
        new(Direction.Down, Interval.From(start + Length - Contract.CapacityHold, Contract.CapacityHold)),
    ];
}
