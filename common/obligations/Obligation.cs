using FcrController.Obligations.Calendar;

namespace FcrController.Obligations;

/// <summary>The FCR Obligation of each quarter-hour of a period: what was awarded, with the transfers that count (Art. II.9.5).</summary>
internal sealed class Obligation
{
    private readonly Dictionary<QuarterHour, decimal> awardedMw = [];
    private readonly Dictionary<QuarterHour, decimal> transferredMw = [];
    private readonly List<Transfer> counted = [];
    private readonly List<Rejection> rejections = [];

    public Obligation(Period period, IEnumerable<Award> awards, IEnumerable<Transfer> transfers, FcrMax? fcrMax)
    {
        Period = period;
        FcrMax = fcrMax;
        foreach (var award in awards)
        {
            Add(awardedMw, award.Cctu.Period, award.Mw);
        }

        // Where the times do not give the order, ceding comes first: it makes room under FCR_max.
        var inOrder = transfers.Where(transfer => transfer.Period.Within(period).Length > 0)
            .OrderBy(transfer => transfer.AcceptedAt).ThenBy(transfer => transfer.Mw > 0);
        foreach (var transfer in inOrder)
        {
            if (FaultOf(transfer) is { } fault)
            {
                rejections.Add(new Rejection(transfer.Origin, transfer.Period, transfer.Mw, fault));
                continue;
            }

            counted.Add(transfer);
            Add(transferredMw, transfer.Period, transfer.Mw);
        }

        RefuseCedingMoreThanHeld();
    }

    public Period Period { get; }

    public FcrMax? FcrMax { get; }

    public IReadOnlyList<Transfer> Transfers => counted;

    public IReadOnlyList<Rejection> RejectedTransfers => rejections;

    public decimal AwardedMw(QuarterHour at) => awardedMw.GetValueOrDefault(at);

    public decimal TransferredMw(QuarterHour at) => transferredMw.GetValueOrDefault(at);

    public decimal Mw(QuarterHour at) => AwardedMw(at) + TransferredMw(at);

    /// <summary>Only an award can bring this about, and Annex 8.C forbids offering it.</summary>
    public IEnumerable<string> AboveFcrMax() =>
        Period.Runs(Period.QuarterHours.Where(at => FcrMax?.IsExceeded(at, Mw(at)) == true).Select(at => (at, Mw(at))))
            .Select(run => $"The obligation of {Words.Mw(run.Value)} from {run.Period} is above FCR_max, {Words.Mw(FcrMax!.Mw)} "
                + "(Annex 8.C). It stands until the excess is transferred.");

    private void Add(Dictionary<QuarterHour, decimal> volumes, Period period, decimal mw)
    {
        foreach (var at in period.Within(Period).QuarterHours)
        {
            volumes[at] = volumes.GetValueOrDefault(at) + mw;
        }
    }

    private Fault? FaultOf(Transfer transfer)
    {
        if (!transfer.IsAccepted)
        {
            return new Fault("not_accepted", "its status is not 'accepted'", "Annex 9.B");
        }

        var closure = transfer.Period.First.Start - Terms.TransferGateClosure;
        if (transfer.AcceptedAt > closure)
        {
            return new Fault("gate_closed", $"it was accepted after transfers closed at {Words.Time(closure)}", "Annex 9.B");
        }

        return transfer.Mw > 0 && FcrMax is { } most
            && transfer.Period.Within(Period).QuarterHours.Any(at => most.IsExceeded(at, Mw(at) + transfer.Mw))
            ? new Fault("above_fcr_max", $"it takes the obligation above FCR_max, {Words.Mw(most.Mw)}", "Annex 9.B")
            : null;
    }

    private void RefuseCedingMoreThanHeld()
    {
        foreach (var at in Period.QuarterHours.Where(at => Mw(at) < 0))
        {
            throw counted.Last(transfer => transfer.Mw < 0 && transfer.Period.Holds(at)).Origin.Refuse(
                $"this cedes more than is held: the obligation at {at} would be negative, {Words.Mw(Mw(at))}.");
        }
    }
}
