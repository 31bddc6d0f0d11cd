using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>Annex 14.E, for one Frequency Variation.</summary>
internal sealed record ActivationPenalty(NamedVariation Variation, decimal RemunerationEur)
{
    public decimal Eur => Terms.ActivationShare * Variation.FailureFactor * RemunerationEur;

    public static IReadOnlyList<ActivationPenalty> For(SettlementInput input, decimal remunerationEur) =>
    [
        .. input.Results.Variations.Where(variation => input.Month.Holds(variation.Start)).OrderBy(variation => variation.Start)
            .Select(variation => new ActivationPenalty(variation, remunerationEur)),
    ];
}

/// <summary>Art. II.16.7: the failed activations that count towards a suspension.</summary>
internal sealed record SuspensionCount(Days Days, IReadOnlyList<NamedVariation> Failures)
{
    public bool IsDue => Failures.Count >= Terms.FailuresBeforeSuspension;

    public bool IsOneAway => Failures.Count == Terms.FailuresBeforeSuspension - 1;

    public static SuspensionCount For(SettlementInput input)
    {
        var days = input.Month with { First = input.Month.First.AddMonths(-Terms.SuspensionMonthsBack) };
        var failures = input.Results.Variations.Where(variation => variation.FailureFactor > 0 && days.Holds(variation.Start));
        return new SuspensionCount(days, [.. failures.OrderBy(variation => variation.Start)]);
    }
}
