using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>What a provider must know besides the amounts: sanctions, grounds for a dispute, and input that looks incomplete.</summary>
internal static class SettlementWarnings
{
    public static IReadOnlyList<string> Of(MonthlySettlement settlement) =>
    [
        .. Sanctions(settlement),
        .. GroundsForDispute(settlement),
        .. GapsInInput(settlement),
        .. settlement.Check.Obligation.AboveFcrMax(),
        .. settlement.Check.Obligation.RejectedTransfers.Concat(settlement.Check.Rejections).Select(rejection => rejection.ToString()),
        .. settlement.Check.Surpluses(),
        .. DoubtsOnOutages(settlement),
        .. settlement.Input.Results.LeftOut,
    ];

    private static IEnumerable<string> Sanctions(MonthlySettlement settlement)
    {
        var suspension = settlement.Suspension;
        if (suspension.IsDue || suspension.IsOneAway)
        {
            yield return $"{suspension.Failures.Count} activations failed from {suspension.Days}. "
                + (suspension.IsDue ? "That brings" : "One more brings")
                + $" a suspension of {Terms.SuspensionDays} days for the Delivery Points common to {Terms.FailuresBeforeSuspension} "
                + "of them (Art. II.16.7).";
        }

        foreach (var cut in settlement.FcrMaxCuts)
        {
            yield return $"The capacity tests of {Words.Day(Days.DayOf(cut.First.Start))} and {Words.Day(Days.DayOf(cut.Second.Start))} "
                + $"both failed, so Elia cuts FCR_max by {Words.Mw(cut.CutMw)}"
                + (cut.AfterMw is { } afterMw ? $", to {Words.Mw(afterMw)}" : "") + " (Annex 14.D).";
        }
    }

    private static IEnumerable<string> GroundsForDispute(MonthlySettlement settlement)
    {
        foreach (var tests in settlement.TestCounts)
        {
            foreach (var start in tests.BeyondLimit(settlement.Input.Month))
            {
                yield return $"The {tests.Kind} test of {Words.Time(start)} is one of {tests.Starts.Count} from {tests.Window}, "
                    + $"but Elia may hold {tests.Limit}, since {tests.Reason} (Annex 12.C): a ground for dispute.";
            }
        }

        var variations = settlement.Activations.Select(penalty => penalty.Variation).ToList();
        if (variations.Count > Terms.MostVariationsPerMonth)
        {
            yield return $"{variations.Count} variations are settled, but Elia may check {Terms.MostVariationsPerMonth} a month "
                + "(Art. II.14.2): a ground for dispute.";
        }

        var perCctu = variations.CountBy(variation => Cctu.Holding(variation.Start));
        foreach (var (cctu, count) in perCctu.Where(cctu => cctu.Value > Terms.MostVariationsPerCctu))
        {
            yield return $"{count} variations are settled in {cctu}, but Elia may check {Terms.MostVariationsPerCctu} per CCTU "
                + "(Art. II.14.2): a ground for dispute.";
        }

        var controls = variations.Select(variation => (Kind: "variation", variation.Start))
            .Concat(settlement.MissingMw.Select(penalty => (Kind: "capacity test", penalty.Test.Start)))
            .Concat(settlement.MissingTime.Select(penalty => (Kind: "energy test", penalty.Test.Start)));
        foreach (var (kind, start) in controls)
        {
            if (settlement.Input.Results.EnergyTests.Any(
                test => start > test.Start && start < test.Start + Terms.EnergyTestLength + Terms.RestAfterEnergyTest))
            {
                yield return $"The {kind} of {Words.Time(start)} is settled, but came less than {Terms.RestAfterEnergyTest.TotalHours} h "
                    + "after an energy test (Art. II.13.4): a ground for dispute.";
            }
        }
    }

    private static IEnumerable<string> DoubtsOnOutages(MonthlySettlement settlement)
    {
        var check = settlement.Check;
        foreach (var outage in settlement.Input.Outages)
        {
            var excused = outage.Excused.Within(check.Obligation.Period).QuarterHours.ToList();
            var owedMw = excused.Select(check.Obligation.Mw).DefaultIfEmpty().Max();
            if (owedMw > 0 && (outage.LostMw ?? outage.RemainingMw) is { } mw && mw > Math.Max(owedMw, settlement.Input.Pool?.Mw ?? 0))
            {
                yield return $"{outage.Origin}: the outage gives {Words.Mw(mw)}, but only {Words.Mw(owedMw)} was owed. Is it in kW?";
            }

            if (outage.RemainingMw is not null && excused.Exists(at => check.ValidBids(at).Count > 1 && !outage.NamesOneOf(check.Bids)))
            {
                yield return $"{outage.Origin}: several bids run during this outage and none has its reference as id, so the updated "
                    + "volume is taken as that of them all.";
            }
        }
    }

    private static IEnumerable<string> GapsInInput(MonthlySettlement settlement)
    {
        var input = settlement.Input;
        if (settlement.Awards.Count == 0)
        {
            yield return $"No award lies in {settlement.Month}, so the remuneration and the cap on penalties are 0.";
        }

        if (input.Awards.Count > 0 && settlement.Windows.FirstOrDefault() is { } window
            && window.Days.First < input.Month.First && input.Awards.All(award => award.Cctu.Day >= input.Month.First))
        {
            yield return $"The penalties look back to {Words.Day(window.Days.First)}, but no award lies before the month. "
                + "If there were any, add them and their bids.";
        }

        var before = input.DaysThatCount with { Last = input.Month.First.AddDays(-1) };
        if (settlement.MadeAvailable.Count > 0 && settlement.Shortfalls.Any(shortfall => before.Holds(shortfall.Cctu.Day))
            && input.Bids.All(bid => bid.Period.Within(before.Period).Length == 0))
        {
            yield return $"There is an obligation but no bid from {before}. Those CCTUs count as non-compliant, which multiplies "
                + "this month's penalty (Annex 14.A). If there were bids, add them.";
        }
    }
}
