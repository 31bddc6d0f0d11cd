using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Bidding;

/// <summary>The points on which Elia's design note differs from the text of the contract that we have.</summary>
/// <param name="Name">As --rules takes it.</param>
/// <param name="FirmOnDayBefore">Bids close at 15:00 on the day before. Otherwise they close 45 minutes ahead.</param>
/// <param name="CapsSurplus">Bids above the obligation make the obligation available. Otherwise they make nothing available.</param>
/// <param name="OneFailureAllowsEnergyTest">Elia may add an energy test after any that failed. Otherwise all must have failed.</param>
internal sealed record BidRules(
    string Name, string Description, decimal StepMw, string StepRule,
    bool FirmOnDayBefore, bool CapsSurplus, bool OneFailureAllowsEnergyTest)
{
    public static BidRules Contract { get; } = new(
        "contract",
        "the contract text of December 2024: bids go in steps of 0.1 MW and are firm 45 minutes ahead, and a surplus voids them",
        StepMw: 0.1m,
        StepRule: "Annex 10.A",
        FirmOnDayBefore: false,
        CapsSurplus: false,
        OneFailureAllowsEnergyTest: false);

    public static BidRules DesignNote { get; } = new(
        "design-note",
        "the design note of September 2025: bids go in steps of 1 MW and are firm at 15:00 the day before, and a surplus is capped",
        StepMw: 1,
        StepRule: "design note 6.1.2.4",
        FirmOnDayBefore: true,
        CapsSurplus: true,
        OneFailureAllowsEnergyTest: true);

    public string Statement => $"Rules used: {Description} (--rules {Name}).";

    public Fault GateClosed => FirmOnDayBefore
        ? new("gate_closed", $"it was submitted after {Terms.BidsDue:HH:mm} on the day before", "design note 6.1.1")
        : new("gate_closed", $"it was submitted less than {Terms.BidGateClosure.TotalMinutes} minutes ahead", "Art. II.10.3");

    /// <summary>Art. II.10.1: 15:00 on the day before.</summary>
    public static DateTimeOffset DueFor(QuarterHour at) => QuarterHour.At(Days.DayOf(at.Start).AddDays(-1), Terms.BidsDue).Start;

    public bool IsGateClosed(QuarterHour at, DateTimeOffset? now) =>
        now is { } time && time > (FirmOnDayBefore ? DueFor(at) : at.Start - Terms.BidGateClosure);
}
