using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Obligations;

/// <summary>An awarded FCR Capacity Bid. Remuneration is for awards alone, whatever is transferred (Art. II.9.7, II.15).</summary>
internal sealed record Award(Origin Origin, Cctu Cctu, decimal Mw, CapacityPrice Price)
{
    public decimal RemunerationEur => Price.Eur * Mw * (Price.IsPerCctu ? 1 : Cctu.Hours);
}

/// <summary>Euros per MW and hour, or per MW and CCTU as the auction platform quotes them (Annex 8.C).</summary>
internal readonly record struct CapacityPrice(decimal Eur, bool IsPerCctu)
{
    /// <summary>For the penalty formulas, in which every CCTU has four hours.</summary>
    public decimal EurPerMwHour => IsPerCctu ? Eur / Terms.CctuHours : Eur;

    public string Unit => IsPerCctu ? "EUR/MW/CCTU" : "EUR/MW/h";
}
