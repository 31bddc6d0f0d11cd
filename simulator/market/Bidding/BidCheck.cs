using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Bidding;

/// <summary>Elia's checks on energy bids (Annex 10.A, 10.B), and the FCR Made Available that follows (Art. II.10.11).</summary>
internal sealed class BidCheck
{
    private readonly Dictionary<QuarterHour, List<EnergyBid>> valid = [];
    private readonly Pool? pool;

    /// <param name="outages">Under the design note (6.2), a bid that is firm may still be lowered for the time of a forced outage.</param>
    public BidCheck(Obligation obligation, IEnumerable<EnergyBid> bids, Pool? pool, BidRules rules, params IEnumerable<Period> outages)
    {
        (Obligation, this.pool, Rules) = (obligation, pool, rules);
        var reopened = outages.Where(_ => rules.FirmOnDayBefore)
            .SelectMany(outage => outage.Within(obligation.Period).QuarterHours).ToHashSet();
        bool IsLate(EnergyBid bid, QuarterHour at) => rules.IsGateClosed(at, bid.SubmittedAt) && !reopened.Contains(at);

        Bids = [.. bids.Where(bid => bid.Mw > 0 && bid.Period.Within(obligation.Period).Length > 0)];
        var faultOfBid = Bids.ToDictionary(bid => bid, FaultOf);
        foreach (var bid in Bids.Where(bid => faultOfBid[bid] is null))
        {
            foreach (var at in QuarterHoursOf(bid).Where(at => !IsLate(bid, at)))
            {
                valid.TryAdd(at, []);
                valid[at].Add(bid);
            }
        }

        var faultOfSum = valid.Keys.ToDictionary(at => at, FaultOfSum);
        foreach (var at in faultOfSum.Keys.Where(at => faultOfSum[at] is not null))
        {
            valid.Remove(at);
        }

        Fault? FaultAt(EnergyBid bid, QuarterHour at) => faultOfBid[bid] ?? (IsLate(bid, at) ? rules.GateClosed : faultOfSum[at]);

        Rejections =
        [
            .. from bid in Bids
               from run in Period.Runs(QuarterHoursOf(bid).Select(at => (at, FaultAt(bid, at))))
               where run.Value is not null
               select new Rejection(bid.Origin, run.Period, bid.Mw, run.Value),
        ];
    }

    public Obligation Obligation { get; }

    public BidRules Rules { get; }

    /// <summary>Those that offer a volume in the obligation's period.</summary>
    public IReadOnlyList<EnergyBid> Bids { get; }

    public IReadOnlyList<Rejection> Rejections { get; }

    public IReadOnlyList<EnergyBid> ValidBids(QuarterHour at) => valid.GetValueOrDefault(at) ?? [];

    public decimal MadeAvailableMw(QuarterHour at) => Math.Min(OfferedMw(at), Obligation.Mw(at));

    public decimal ShortfallMw(QuarterHour at) => Obligation.Mw(at) - MadeAvailableMw(at);

    /// <summary>Only where a surplus is capped do such bids stand.</summary>
    public IEnumerable<string> Surpluses() =>
        Period.Runs(Obligation.Period.QuarterHours.Where(at => OfferedMw(at) > Obligation.Mw(at)).Select(at => (at, OfferedMw(at))))
            .Select(run => $"The bids from {run.Period} total {Words.Mw(run.Value)}, which is above the obligation. The surplus earns "
                + "nothing (design note 9.1.1), but is delivered and checked like the rest.");

    private decimal OfferedMw(QuarterHour at) => ValidBids(at).Sum(bid => bid.Mw);

    private IEnumerable<QuarterHour> QuarterHoursOf(EnergyBid bid) => bid.Period.Within(Obligation.Period).QuarterHours;

    private Fault? FaultOf(EnergyBid bid)
    {
        if (bid.Mw < Terms.SmallestBidMw)
        {
            return new Fault("below_minimum", $"the smallest bid is {Words.Mw(Terms.SmallestBidMw)}", "Annex 10.A");
        }

        if (bid.Mw % Rules.StepMw != 0)
        {
            return new Fault("volume_step", $"volumes go in steps of {Words.Mw(Rules.StepMw)}", Rules.StepRule);
        }

        if (pool is null)
        {
            return null;
        }

        if (bid.DeliveryPoints.FirstOrDefault(name => !pool.DeliveryPoints.Contains(name)) is { } unknown)
        {
            return new Fault("unknown_delivery_point", $"'{unknown}' is not a Delivery Point of the pool", "Annex 10.B");
        }

        var declaredMw = bid.DeliveryPoints.Count == 0 ? pool.Mw : pool.SitesOf(bid.DeliveryPoints).Sum(site => site.Mw);
        return bid.Mw > declaredMw
            ? new Fault("above_dp_fcr_cb", $"its Delivery Points have a DP_FCR,cb of {Words.Mw(declaredMw)}", "Annex 10.B")
            : null;
    }

    private Fault? FaultOfSum(QuarterHour at)
    {
        var offeredMw = OfferedMw(at);
        Fault Above(string code, string limit, decimal limitMw, string rule) =>
            new(code, $"the bids total {Words.Mw(offeredMw)}, above {limit} of {Words.Mw(limitMw)}, so none counts", rule);

        if (offeredMw > Obligation.Mw(at) && !Rules.CapsSurplus)
        {
            return Above("above_obligation", "the obligation", Obligation.Mw(at), "Art. II.10.11");
        }

        return offeredMw > pool?.Mw ? Above("above_dp_fcr_cb", "the pool's DP_FCR,cb", pool.Mw, "Annex 10.B") : null;
    }
}
