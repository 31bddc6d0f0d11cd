using FcrController.Market.Bidding;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Market.Settlement;

/// <summary>A Forced Outage, excused for four hours from its notification (Art. II.10.13, II.16.8).</summary>
/// <param name="LostMw">Without it or <see cref="RemainingMw"/>, the outage excuses any shortfall.</param>
internal sealed record ForcedOutage(Origin Origin, DateTimeOffset NotifiedAt, DateTimeOffset? EndedAt = null, decimal? LostMw = null)
{
    /// <summary>Annex 10.C's "Updated Volume after FO": what the bid still offers.</summary>
    public decimal? RemainingMw { get; init; }

    /// <summary>Annex 10.C's "FCR Energy Bid Reference".</summary>
    public string Id { get; init; } = "";

    /// <summary>Without an end, all that is known of it is the four hours.</summary>
    public Period Duration => Until(EndedAt ?? NotifiedAt + Terms.OutageExcuse);

    public Period Excused => Duration.Within(Until(NotifiedAt + Terms.OutageExcuse));

    public bool NamesOneOf(IEnumerable<EnergyBid> bids) => Id != "" && bids.Any(IsOf);

    /// <summary>The most that this outage excuses in a quarter-hour.</summary>
    public decimal ExcusableMw(BidCheck check, QuarterHour at)
    {
        if (LostMw is not null || RemainingMw is not { } remainingMw)
        {
            return LostMw ?? check.ShortfallMw(at);
        }

        var otherBidsMw = NamesOneOf(check.Bids) ? check.ValidBids(at).Where(bid => !IsOf(bid)).Sum(bid => bid.Mw) : 0;
        return Math.Max(check.Obligation.Mw(at) - otherBidsMw - remainingMw, 0);
    }

    private static QuarterHour FirstFrom(DateTimeOffset time) => QuarterHour.Holding(time.AddTicks(-1)).Next;

    private bool IsOf(EnergyBid bid) => Cells.Names.Equals(bid.Id, Id);

    /// <summary>The quarter-hours that start from the notification on and before that time.</summary>
    private Period Until(DateTimeOffset end) => new(FirstFrom(NotifiedAt), FirstFrom(end));
}
