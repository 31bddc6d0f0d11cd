using FcrController.Judge.Measurements;

namespace FcrController.Judge.Availability;

/// <summary>When the unit owes no response: during a test with its stabilisation, and in the 2 h after an energy test.</summary>
internal static class Exemptions
{
    public static List<(Interval Interval, string Reason)> Of(
        IEnumerable<DateTimeOffset> energyTestStarts, IEnumerable<DateTimeOffset> capacityTestStarts) =>
    [
        .. energyTestStarts.Select(start => (
            Interval.Between(start - Contract.TestNotice, start + EnergyJudgement.Length + Contract.RecoveryAfterEnergyTest),
            "in an energy test or the 2 h after it")),
        .. capacityTestStarts.Select(start => (
            Interval.Between(start - Contract.TestNotice, start + CapacityJudgement.Length), "in a capacity test")),
    ];
}
