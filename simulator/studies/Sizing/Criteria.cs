using FcrController.Core;
using FcrController.SiteFile.Sections;
using FcrController.Studies.EnergyProof;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.Sizing;

/// <summary>The senses in which a battery holds a volume.</summary>
internal static class Criteria
{
    public static bool HasBand(ControllerSettings settings) => !EnergyBand.Of(settings).IsEmpty;

    public static bool HasHeld(RunTotals totals) => totals is { BandViolationSeconds: 0, UndeliveredMwh: 0 };

    public static bool IsProven(ControllerSettings settings, ModelSettings model) =>
        EnergyManagementProof.Outcomes(settings, model).All(outcome => outcome.Passed);
}
