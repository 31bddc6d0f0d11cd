using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Bidding;

/// <summary>Quarter-hours in a row that have the same volumes.</summary>
internal sealed record Position(Period Period, decimal AwardedMw, decimal TransferredMw, decimal MadeAvailableMw)
{
    public decimal ObligationMw => AwardedMw + TransferredMw;

    public decimal ShortfallMw => ObligationMw - MadeAvailableMw;
}

/// <summary>From the obligation to bids and site schedules. The provider's own bids count where given, otherwise the proposal.</summary>
internal sealed class BidPlan
{
    public BidPlan(
        Days days, Obligation obligation, IReadOnlyList<EnergyBid>? ownBids, Pool? pool, DateTimeOffset? submittedAt, BidRules rules)
    {
        Days = days;
        Pool = pool;
        ChecksOwnBids = ownBids is not null;
        Proposal = BidProposal.For(obligation, pool, submittedAt, rules);
        var bids = ownBids?.Select(bid => bid with { SubmittedAt = bid.SubmittedAt ?? submittedAt }) ?? Proposal;
        Check = new BidCheck(obligation, bids, pool, rules);
        MeteringFaults = pool is null ? [] : [.. MeteringRules.Check(pool)];
        Schedules = pool is null ? [] : SiteSchedule.Share(pool, Check);
        var volumes = from at in obligation.Period.QuarterHours
                      where obligation.AwardedMw(at) != 0 || obligation.TransferredMw(at) != 0
                      select (at, (obligation.AwardedMw(at), obligation.TransferredMw(at), Check.MadeAvailableMw(at)));
        Positions = [.. Period.Runs(volumes).Select(run => new Position(run.Period, run.Value.Item1, run.Value.Item2, run.Value.Item3))];
        Problems = [.. FindProblems()];
        Warnings = [.. FindWarnings(submittedAt), .. Check.Surpluses()];
    }

    public Days Days { get; }

    public Pool? Pool { get; }

    public bool ChecksOwnBids { get; }

    public BidCheck Check { get; }

    public IReadOnlyList<EnergyBid> Proposal { get; }

    public IReadOnlyList<Position> Positions { get; }

    public IReadOnlyList<MeteringFault> MeteringFaults { get; }

    public IReadOnlyList<SiteSchedule> Schedules { get; }

    public IReadOnlyList<string> Problems { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool Passed => Problems.Count == 0;

    private IEnumerable<string> FindProblems() =>
    [
        .. MeteringFaults.Select(fault => fault.ToString()),
        .. Check.Obligation.AboveFcrMax(),
        .. Check.Obligation.RejectedTransfers.Concat(Check.Rejections).Select(rejection => rejection.ToString()),
        .. Positions.Where(position => position.ShortfallMw > 0).Select(position =>
            $"{Words.Mw(position.ShortfallMw)} of the {Words.Mw(position.ObligationMw)} owed from {position.Period} "
            + "is not made available (Art. II.10.12)."),
    ];

    private IEnumerable<string> FindWarnings(DateTimeOffset? submittedAt)
    {
        foreach (var bid in Check.Bids.Where(bid => !Check.Rules.FirmOnDayBefore && bid.SubmittedAt > bid.DueAt))
        {
            yield return $"{bid.Origin}: submitted after {Words.Time(bid.DueAt)}, when first bids are due (Art. II.10.1). "
                + "It counts as an update.";
        }

        if (Pool is not null && Positions.Any(one => one.ShortfallMw > 0 && Check.Rules.IsGateClosed(one.Period.First, submittedAt)))
        {
            yield return "The schedules leave out quarter-hours whose gate has closed, and would stop a site that is delivering them. "
                + "Give the bids already sent with --bids, each with its 'submitted' time.";
        }

        if (Positions.Count == 0)
        {
            yield return $"There is no award or transfer for {Days}.";
        }

        if (Pool is { ListsMeters: false })
        {
            yield return "The Delivery Points have no frequency_meter column, so their meters were not checked (Annex 3.C).";
        }
    }
}
