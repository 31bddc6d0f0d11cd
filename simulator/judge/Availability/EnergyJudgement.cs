using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Availability;

/// <summary>The energy availability test: 25 minutes in one direction (Annex 12.B, 12.D and 12.F).</summary>
internal sealed class EnergyJudgement(MeasuredTrace trace, AvailabilityTest test, Direction direction)
    : AvailabilityJudgement(
        "energy",
        "Energy availability test",
        trace,
        test,
        [new(direction, Interval.From(test.Start + Contract.TestRamp, Contract.EnergyHold))],
        Contract.FailingEnergyWindows)
{
    public static TimeSpan Length => Contract.TestRamp + Contract.EnergyHold;

    public double? MissingTimeSeconds => IfFailed(() => (End - ShortWindows(direction)[0].Interval.Start).TotalSeconds);

    public double? MissingEnergyMwh => IfFailed(() => Exact.Settle(Windows.Sum(window => window.ShortfallMw) * Contract.Window.TotalHours));

    public double? FailedEnergyFactor => IfFailed(() => Exact.Settle(Windows.Average(window => window.ShortfallMw) / Mw));

    protected override string Headline => Passed
        ? $"The unit held {Show.Mw(Mw)} {direction.Word()} for {Show.Duration(Contract.EnergyHold)}."
        : $"The unit did not hold {Show.Mw(Mw)} {direction.Word()}: the Missing Time is {Show.Quantity(MissingTimeSeconds, 0, "s")}.";

    protected override object OwnJsonFigures() => new { MissingTimeSeconds, FailedEnergyFactor, MissingEnergyMwh, Direction = direction };

    protected override IEnumerable<Figure> OwnFigures() =>
    [
        new("FCR Missing Time", Show.Quantity(MissingTimeSeconds, 0, "s"), "12.F"),
        new("FCR Missing Energy", Show.Quantity(MissingEnergyMwh, 4, "MWh"), "12.F"),
        new("Failed Energy Factor", Show.Percent(FailedEnergyFactor * 100, 2), "12.F"),
    ];

    private double? IfFailed(Func<double> figure) => !Judged ? null : Passed ? 0 : figure();
}
