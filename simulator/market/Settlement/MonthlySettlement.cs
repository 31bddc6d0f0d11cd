using System.Globalization;
using FcrController.Market.Bidding;
using FcrController.Obligations;

namespace FcrController.Market.Settlement;

/// <summary>A month's remuneration and penalties, under the five headings of Annex 15.</summary>
internal sealed class MonthlySettlement
{
    public MonthlySettlement(SettlementInput input)
    {
        Input = input;
        var fcrMax = input.FcrMaxMw is { } mw ? new FcrMax(mw, input.Month.Period.First) : null;
        var obligation = new Obligation(input.DaysThatCount.Period, input.Awards, input.Transfers, fcrMax);
        Check = new BidCheck(obligation, input.Bids, input.Pool, input.Rules, input.Outages.Select(outage => outage.Duration));
        Awards = [.. input.Awards.Where(award => input.Month.Holds(award.Cctu.Day)).OrderBy(award => (award.Cctu.Day, award.Cctu.Number))];
        Shortfalls = Shortfall.Find(Check, input.Outages);
        MadeAvailable = MadeAvailablePenalty.For(input, Shortfalls);
        MissingMw = MissingMwPenalty.For(input);
        MissingTime = MissingTimePenalty.For(input);
        Activations = ActivationPenalty.For(input, RemunerationEur);
        FcrMaxCuts = FcrMaxCut.For(MissingMw, input.FcrMaxMw);
        Suspension = SuspensionCount.For(input);
        TestCounts = [TestCount.OfCapacityTests(input), TestCount.OfEnergyTests(input)];
    }

    public SettlementInput Input { get; }

    public string Month => Input.Month.First.ToString("yyyy-MM", CultureInfo.InvariantCulture);

    public BidCheck Check { get; }

    public IReadOnlyList<Award> Awards { get; }

    /// <summary>Those of the days before the month too, since they raise its count of non-compliant CCTUs.</summary>
    public IReadOnlyList<Shortfall> Shortfalls { get; }

    public IReadOnlyList<MadeAvailablePenalty> MadeAvailable { get; }

    public IReadOnlyList<MissingMwPenalty> MissingMw { get; }

    public IReadOnlyList<MissingTimePenalty> MissingTime { get; }

    public IReadOnlyList<ActivationPenalty> Activations { get; }

    public IReadOnlyList<FcrMaxCut> FcrMaxCuts { get; }

    public SuspensionCount Suspension { get; }

    public IReadOnlyList<TestCount> TestCounts { get; }

    /// <summary>The window of each day that has a penalty which uses one.</summary>
    public IEnumerable<AwardWindow> Windows => MadeAvailable.Select(penalty => penalty.Window)
        .Concat(MissingMw.Where(penalty => !penalty.Test.Passed).Select(penalty => penalty.Window))
        .Concat(MissingTime.Where(penalty => !penalty.Test.Passed).Select(penalty => penalty.Window))
        .Distinct().OrderBy(window => window.Days.Last);

    public decimal RemunerationEur => Total(Awards.Select(award => award.RemunerationEur));

    public decimal MadeAvailableEur => Total(MadeAvailable.Select(penalty => penalty.Eur));

    public decimal MissingMwEur => Total(MissingMw.Where(penalty => penalty.Counts).Select(penalty => penalty.Eur));

    public decimal MissingTimeEur => Total(MissingTime.Select(penalty => penalty.Eur));

    public decimal ActivationEur => Total(Activations.Select(penalty => penalty.Eur));

    public decimal PenaltiesBeforeCapEur => MadeAvailableEur + MissingMwEur + MissingTimeEur + ActivationEur;

    /// <summary>Annex 14.F.</summary>
    public decimal PenaltiesEur => Math.Min(PenaltiesBeforeCapEur, RemunerationEur);

    public decimal NetEur => RemunerationEur - PenaltiesEur;

    /// <summary>Art. II.17.2: the days are counted from the one after the report.</summary>
    public DateOnly? DisputeBy => Input.ReportedOn?.AddDays(Terms.DisputeDays);

    /// <summary>Rounds a heading to the cent. The first rounding keeps a division's last digit from deciding a half cent.</summary>
    private static decimal Total(IEnumerable<decimal> linesEur) =>
        Math.Round(Math.Round(linesEur.Sum(), 12), 2, MidpointRounding.AwayFromZero);
}
