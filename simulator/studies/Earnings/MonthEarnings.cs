using FcrController.Obligations.Calendar;

namespace FcrController.Studies.Earnings;

/// <summary>The euros of one Brussels month, or of all. A cost is positive. An amount is null if its prices were not given.</summary>
internal sealed record MonthEarnings
{
    public double? FcrRevenueEur { get; init; }

    /// <summary>Blocks bought less blocks sold.</summary>
    public double? BlockCostEur { get; init; }

    public double? ImbalanceCostEur { get; init; }

    /// <summary>If Elia picks the variations that it checks at random.</summary>
    public double? ActivationPenaltyEur { get; init; }

    public double? WorstActivationPenaltyEur { get; init; }

    public double? NetEur => Cents(FcrRevenueEur - ActivationPenaltyEur - (BlockCostEur ?? 0) - (ImbalanceCostEur ?? 0));

    /// <summary>Whether the tables that were given have a price for all of the time.</summary>
    public bool PricesComplete { get; init; }

    /// <summary>The first day of the month.</summary>
    public static DateOnly MonthOf(DateTimeOffset time)
    {
        var day = Days.DayOf(time);
        return day.AddDays(1 - day.Day);
    }

    public static double? Cents(double? eur) => eur is { } known ? Math.Round(known, 2, MidpointRounding.AwayFromZero) : null;

    public MonthEarnings Plus(MonthEarnings other) => new()
    {
        FcrRevenueEur = Cents(FcrRevenueEur + other.FcrRevenueEur),
        BlockCostEur = Cents(BlockCostEur + other.BlockCostEur),
        ImbalanceCostEur = Cents(ImbalanceCostEur + other.ImbalanceCostEur),
        ActivationPenaltyEur = Cents(ActivationPenaltyEur + other.ActivationPenaltyEur),
        WorstActivationPenaltyEur = Cents(WorstActivationPenaltyEur + other.WorstActivationPenaltyEur),
        PricesComplete = PricesComplete && other.PricesComplete,
    };
}
