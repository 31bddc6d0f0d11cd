using FcrController.Market.Bidding;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Pools;

/// <summary>One site's share of the bids. Times that it does not cover have no volume.</summary>
internal sealed record SiteSchedule(PoolSite Site, IReadOnlyList<(Period Period, decimal Mw)> Periods)
{
    public const int KwPerMw = 1000;

    /// <summary>Shares each valid bid among its sites, in proportion to the DP_FCR,cb that they have free, in whole kW.</summary>
    public static IReadOnlyList<SiteSchedule> Share(Pool pool, BidCheck check)
    {
        var periods = pool.Sites.ToDictionary(site => site, _ => new List<(Period Period, decimal Mw)>());
        foreach (var run in Period.Runs(check.Obligation.Period.QuarterHours.Select(at => (at, new BidSet(check.ValidBids(at))))))
        {
            foreach (var (site, kw) in SharesKw(pool, run.Value.Bids).Where(share => share.Value > 0))
            {
                var (own, mw) = (periods[site], (decimal)kw / KwPerMw);
                if (own.Count > 0 && own[^1].Period.End == run.Period.First && own[^1].Mw == mw)
                {
                    own[^1] = (own[^1].Period with { End = run.Period.End }, mw);
                }
                else
                {
                    own.Add((run.Period, mw));
                }
            }
        }

        return [.. pool.Sites.Select(site => new SiteSchedule(site, periods[site]))];
    }

    private static Dictionary<PoolSite, long> SharesKw(Pool pool, IReadOnlyList<EnergyBid> bids)
    {
        Dictionary<PoolSite, long> takenKw = [];

        // Bids on the whole pool come last: they can go wherever there is room.
        foreach (var bid in bids.OrderBy(bid => bid.DeliveryPoints.Count == 0))
        {
            var free = pool.SitesOf(bid.DeliveryPoints).Select(site => (Site: site, Kw: Kw(site.Mw) - takenKw.GetValueOrDefault(site)))
                .ToList();
            var (bidKw, freeKw) = (Kw(bid.Mw), free.Sum(site => site.Kw));
            var leftKw = bidKw - free.Sum(site => bidKw * site.Kw / freeKw);

            // The kW lost in rounding down go to the largest remainders, so the shares add up to the bid.
            foreach (var (site, kw) in free.OrderByDescending(site => bidKw * site.Kw % freeKw))
            {
                takenKw[site] = takenKw.GetValueOrDefault(site) + (bidKw * kw / freeKw) + (leftKw-- > 0 ? 1 : 0);
            }
        }

        return takenKw;
    }

    private static long Kw(decimal mw) => (long)(mw * KwPerMw);

    /// <summary>Equal when it holds the same bids, so that a run of quarter-hours is shared out once.</summary>
    private sealed record BidSet(IReadOnlyList<EnergyBid> Bids)
    {
        public bool Equals(BidSet? other) => other is not null && Bids.SequenceEqual(other.Bids);

        public override int GetHashCode() => Bids.Count;
    }
}
