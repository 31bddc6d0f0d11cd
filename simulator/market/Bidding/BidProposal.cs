using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Market.Bidding;

/// <summary>The largest bids on the whole pool that pass every check.</summary>
internal static class BidProposal
{
    public const string FileName = "proposed-bids.csv";

    public static IReadOnlyList<EnergyBid> For(Obligation obligation, Pool? pool, DateTimeOffset? submittedAt, BidRules rules)
    {
        var mostMw = Math.Min(obligation.FcrMax?.Mw ?? decimal.MaxValue, pool?.Mw ?? decimal.MaxValue);
        var volumes = from at in obligation.Period.QuarterHours
                      let mw = Math.Floor(Math.Min(obligation.Mw(at), mostMw) / rules.StepMw) * rules.StepMw
                      where mw >= Terms.SmallestBidMw && !rules.IsGateClosed(at, submittedAt)
                      select (at, (Day: Days.DayOf(at.Start), Mw: mw));
        var bids = from run in Period.Runs(volumes)
                   from part in run.Period.QuarterHours.Chunk(Terms.LongestBidQuarterHours)
                   select (Period: new Period(part[0], part[^1].Next), run.Value.Mw);
        return [.. bids.Select((bid, index) => new EnergyBid(new Origin(FileName, index + 2), bid.Period, bid.Mw, submittedAt))];
    }
}
