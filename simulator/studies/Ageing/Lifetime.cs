using FcrController.Core;
using FcrController.SiteFile.Sections;
using FcrController.Studies.Simulation;
using FcrController.Studies.Sizing;

namespace FcrController.Studies.Ageing;

/// <summary>How much capacity a battery may lose before it no longer holds its volume.</summary>
/// <param name="BandPercent">With a greater loss there is no energy band, and fcrd refuses the site.</param>
/// <param name="ProofPercent">With a greater loss the deterministic proof fails. Null if the new battery fails it too.</param>
internal sealed record Lifetime(int BandPercent, int? ProofPercent)
{
    /// <summary>The cells behind the models were tested for a few years.</summary>
    public const int LongestYears = 30;

    public int SparePercent => ProofPercent ?? BandPercent;

    /// <summary>In whole per cent.</summary>
    public static Lifetime Of(ControllerSettings settings, ModelSettings model)
    {
        ControllerSettings Aged(int lossPercent) => settings.AtFullVolume(capacityJ: settings.CapacityJ / 100 * (100 - lossPercent));

        var bandPercent = Bisection.Largest(0, 99, loss => Criteria.HasBand(Aged(loss)));
        return new Lifetime(
            bandPercent,
            Criteria.IsProven(Aged(0), model) ? Bisection.Largest(0, bandPercent, loss => Criteria.IsProven(Aged(loss), model)) : null);
    }

    /// <summary>
    /// The year of operation, from 1, in which the loss passes a limit if the run is repeated; null if that is too far off.
    /// </summary>
    public static int? YearOfLoss(BatteryWear wear, CellWear cell, int percent) =>
        Enumerable.Range(1, LongestYears).Cast<int?>().FirstOrDefault(year => cell.LossPercent(wear.RepeatsIn(year!.Value)) > percent);
}
