using FcrController.Market.Bidding;
using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>All that a month is settled from. The lists may reach back before the month, and should: the windows do.</summary>
internal sealed record SettlementInput(Days Month, IReadOnlyList<Award> Awards, IReadOnlyList<EnergyBid> Bids)
{
    public IReadOnlyList<Transfer> Transfers { get; init; } = [];

    public IReadOnlyList<ForcedOutage> Outages { get; init; } = [];

    public IReadOnlyDictionary<Cctu, CapacityPrice> AuctionPrices { get; init; } = new Dictionary<Cctu, CapacityPrice>();

    public JudgedResults Results { get; init; } = new();

    public BidRules Rules { get; init; } = BidRules.Contract;

    public Pool? Pool { get; init; }

    /// <summary>As it stood when the month began.</summary>
    public decimal? FcrMaxMw { get; init; }

    /// <summary>The day on which Elia sent its report on this month.</summary>
    public DateOnly? ReportedOn { get; init; }

    /// <summary>The month, and the days before it that the window of its first day reaches.</summary>
    public Days DaysThatCount => Month with { First = Days.WindowEnding(Month.First).First };
}
