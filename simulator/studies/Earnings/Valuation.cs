using FcrController.Obligations.Calendar;

namespace FcrController.Studies.Earnings;

/// <summary>What a site sold and used in one quarter-hour. Energy is positive when it is taken from the grid.</summary>
/// <param name="SoldMw">The volume, times the share of the quarter-hour that the recording covers.</param>
/// <param name="OtherMwh">All but the blocks: the response, the auxiliary load, and what a block lacked.</param>
internal readonly record struct Position(QuarterHour At, double SoldMw, double BlocksMwh, double OtherMwh);

/// <summary>The time that a table has no price for.</summary>
internal sealed record MissingPrices(PriceTable Table, IReadOnlyList<Period> Periods);

/// <summary>A run in euros. A quarter-hour without a price is left out of that amount and named; no price is ever made up.</summary>
internal sealed class Valuation
{
    /// <param name="positions">Oldest first, and at least one.</param>
    public Valuation(Prices prices, IReadOnlyList<Position> positions, Func<DateOnly, MonthOfActivations> activations)
    {
        (Prices, Positions) = (prices, positions);
        Months = [.. positions.GroupBy(one => MonthEarnings.MonthOf(one.At.Start))
            .Select(month => (month.Key, Value(month, activations(month.Key))))];
        Total = Months.Select(month => month.Earnings).Aggregate((sum, month) => sum.Plus(month));
        Missing = [.. prices.Given.Select(table => new MissingPrices(table, Gaps(table, positions))).Where(gaps => gaps.Periods.Count > 0)];
    }

    public Prices Prices { get; }

    public IReadOnlyList<Position> Positions { get; }

    public IReadOnlyList<(DateOnly Month, MonthEarnings Earnings)> Months { get; }

    public MonthEarnings Total { get; }

    public IReadOnlyList<MissingPrices> Missing { get; }

    private static double? Sum(PriceTable? table, IEnumerable<Position> positions, Func<Position, double> amount) =>
        table is null ? null : positions.Sum(position => table.Eur.TryGetValue(position.At, out var eur) ? eur * amount(position) : 0);

    private static List<Period> Gaps(PriceTable table, IEnumerable<Position> positions) =>
        [.. Period.Runs(positions.Where(one => !table.Eur.ContainsKey(one.At)).Select(one => (one.At, true))).Select(run => run.Period)];

    private MonthEarnings Value(IEnumerable<Position> month, MonthOfActivations activations)
    {
        var revenueEur = Sum(Prices.Fcr, month, position => position.SoldMw);
        return new MonthEarnings
        {
            FcrRevenueEur = MonthEarnings.Cents(revenueEur),
            BlockCostEur = MonthEarnings.Cents(Sum(Prices.Energy, month, position => position.BlocksMwh)),
            ImbalanceCostEur = MonthEarnings.Cents(Sum(Prices.Imbalance, month, position => position.OtherMwh)),
            ActivationPenaltyEur = MonthEarnings.Cents(revenueEur * activations.ExpectedPenaltyShare),
            WorstActivationPenaltyEur = MonthEarnings.Cents(revenueEur * activations.WorstPenaltyShare),
            PricesComplete = Prices.Given.All(table => Gaps(table, month).Count == 0),
        };
    }
}
