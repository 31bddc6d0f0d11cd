using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>Annex 14.B, for one capacity test.</summary>
/// <param name="FailedBefore">The capacity test before this one, when both failed.</param>
/// <param name="Counts">Only the month's highest penalty does (Art. II.16.3).</param>
internal sealed record MissingMwPenalty(CapacityTest Test, CapacityTest? FailedBefore, AwardWindow Window, bool Counts = false)
{
    public decimal Alpha => Test.Passed ? 0 : FailedBefore is null ? Terms.MissingMwAlpha : Terms.SecondFailureAlpha;

    public decimal Eur => Alpha * Test.MissingMw * Window.PriceEurPerMwHour * Window.Cctus * Terms.CctuHours;

    public static IReadOnlyList<MissingMwPenalty> For(SettlementInput input)
    {
        var tests = input.Results.CapacityTests.OrderBy(test => test.Start).ToList();
        var penalties = tests.Zip(tests.Prepend(null), (test, before) => (test, before))
            .Where(pair => input.Month.Holds(pair.test.Start))
            .Select(pair => new MissingMwPenalty(
                pair.test,
                pair is { test.Passed: false, before.Passed: false } ? pair.before : null,
                AwardWindow.Ending(Days.DayOf(pair.test.Start), input.Awards)))
            .ToList();
        var highest = penalties.Where(penalty => !penalty.Test.Passed).MaxBy(penalty => penalty.Eur);
        return [.. penalties.Select(penalty => penalty with { Counts = penalty == highest })];
    }
}

/// <summary>Annex 14.C, for one energy test.</summary>
/// <param name="FailedBefore">The energy test before this one, when both failed.</param>
internal sealed record MissingTimePenalty(EnergyTest Test, EnergyTest? FailedBefore, AwardWindow Window)
{
    public decimal Alpha =>
        Test.Passed ? 0 : FailedBefore is null ? Terms.MissingTimeAlpha(Test.FailedEnergyFactor) : Terms.SecondFailureAlpha;

    public decimal Eur => Alpha * Test.MissingTimeSeconds / Terms.EnergyTestSeconds
        * Window.PriceEurPerMwHour * Window.AverageMw * Window.Cctus * Terms.CctuHours;

    public static IReadOnlyList<MissingTimePenalty> For(SettlementInput input)
    {
        var tests = input.Results.EnergyTests.OrderBy(test => test.Start).ToList();
        return
        [
            .. tests.Zip(tests.Prepend(null), (test, before) => (test, before))
                .Where(pair => input.Month.Holds(pair.test.Start))
                .Select(pair => new MissingTimePenalty(
                    pair.test,
                    pair is { test.Passed: false, before.Passed: false } ? pair.before : null,
                    AwardWindow.Ending(Days.DayOf(pair.test.Start), input.Awards))),
        ];
    }
}

/// <summary>Annex 14.D: two failed capacity tests in a row lower FCR_max by the smaller Missing MW.</summary>
/// <param name="BeforeMw">Unknown when the user gave no FCR_max.</param>
internal sealed record FcrMaxCut(CapacityTest First, CapacityTest Second, decimal? BeforeMw)
{
    public decimal CutMw => Math.Min(First.MissingMw, Second.MissingMw);

    public decimal? AfterMw => BeforeMw is { } before ? Math.Max(before - CutMw, 0) : null;

    public static IReadOnlyList<FcrMaxCut> For(IEnumerable<MissingMwPenalty> penalties, decimal? fcrMaxMw)
    {
        List<FcrMaxCut> cuts = [];
        foreach (var penalty in penalties)
        {
            if (penalty.FailedBefore is { } first)
            {
                cuts.Add(new FcrMaxCut(first, penalty.Test, cuts.Count == 0 ? fcrMaxMw : cuts[^1].AfterMw));
            }
        }

        return cuts;
    }
}
