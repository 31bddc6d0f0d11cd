using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>Annex 12.C: the availability tests of one kind in the twelve months that end with the settled one, and their limit.</summary>
/// <param name="Starts">Oldest first. A test that could not be judged was held all the same, and is among them.</param>
internal sealed record TestCount(string Kind, Days Window, IReadOnlyList<DateTimeOffset> Starts, int Limit, string Reason)
{
    public static TestCount OfCapacityTests(SettlementInput input)
    {
        var knownBefore = input.Month.First.AddMonths(1 - Terms.MonthsUntilTestChangesLimit);
        var reported = input.Results.CapacityTests.Where(test => Days.DayOf(test.Start) < knownBefore).OrderBy(test => test.Start).ToList();
        var starts = StartsInWindow(input, "capacity", input.Results.CapacityTests.Select(test => test.Start));
        return reported is [.., { Passed: true } one, { Passed: true } other]
            ? new("capacity", WindowOf(input), starts, Terms.MostCapacityTestsAfterTwoPassed,
                $"the tests of {Words.Day(Days.DayOf(one.Start))} and {Words.Day(Days.DayOf(other.Start))} both passed")
            : new("capacity", WindowOf(input), starts, Terms.MostCapacityTests,
                "the last two results that Elia has reported are not both passes");
    }

    public static TestCount OfEnergyTests(SettlementInput input)
    {
        var starts = StartsInWindow(input, "energy", input.Results.EnergyTests.Select(test => test.Start));
        var failed = starts.Take(Terms.MostEnergyTests)
            .Count(start => input.Results.EnergyTests.Exists(test => test.Start == start && !test.Passed));
        var allowsOneMore = input.Rules.OneFailureAllowsEnergyTest ? failed > 0 : failed == Terms.MostEnergyTests;
        return new(
            "energy", WindowOf(input), starts, Terms.MostEnergyTests + (allowsOneMore ? 1 : 0),
            $"{failed} of the first {Terms.MostEnergyTests} failed");
    }

    /// <summary>The month's tests that Elia had no right to hold.</summary>
    public IEnumerable<DateTimeOffset> BeyondLimit(Days month) => Starts.Skip(Limit).Where(month.Holds);

    private static Days WindowOf(SettlementInput input) =>
        input.Month with { First = input.Month.First.AddMonths(1 - Terms.TestWindowMonths) };

    private static List<DateTimeOffset> StartsInWindow(SettlementInput input, string kind, IEnumerable<DateTimeOffset> judged) =>
    [
        .. judged.Concat(input.Results.UnjudgedTests.Where(test => test.Kind == kind).Select(test => test.Start))
            .Where(WindowOf(input).Holds).Order(),
    ];
}
