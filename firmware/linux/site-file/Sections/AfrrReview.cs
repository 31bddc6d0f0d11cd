using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;
using FcrController.Core.Schedules;
using FcrController.Journal.Events;
using static System.FormattableString;

namespace FcrController.SiteFile.Sections;

/// <summary>What the reservations for aFRR come to beside the whole FCR volume.</summary>
internal static class AfrrReview
{
    public const string Limit = "The controller only keeps aFRR's share free for the outside setpoint. It does not follow or settle aFRR.";

    /// <summary>A sentence for each reservation, and none without any.</summary>
    public static IEnumerable<string> Describe(ControllerSettings settings) => settings.Afrr.Select(afrr =>
        Invariant($"aFRR {When(afrr)}: {Size(afrr)}. With FCR that takes {Units.Mw(settings.FcrW + Math.Max(afrr.UpW, afrr.DownW))} MW ")
        + Invariant($"and {Units.Mwh(AfrrSection.NeededJ(settings, settings.FcrW, afrr)):0.###} MWh."));

    public static string Size(AfrrReservation afrr) =>
        Invariant($"{Units.Mw(afrr.UpW)} MW and {Units.Mwh(afrr.UpJ)} MWh upward, ")
        + Invariant($"{Units.Mw(afrr.DownW)} MW and {Units.Mwh(afrr.DownJ)} MWh downward");

    public static IEnumerable<string> Warnings(ControllerSettings settings)
    {
        if (settings.Afrr.Length == 0)
        {
            yield break;
        }

        var driftW = EnergyAim.EndlessResponseW(settings.FcrW);
        var neededW = settings.FcrW + driftW + settings.Afrr.Max(afrr => Math.Max(afrr.UpW, afrr.DownW));
        if (neededW > settings.RatedW)
        {
            yield return Invariant($"FCR, aFRR and energy management together need {Units.Mw(neededW)} MW. ")
                + "With less, a lasting 50 mHz cannot be offset while aFRR's power is kept free.";
        }

        var neededJ = settings.Afrr.Max(afrr => AfrrSection.NeededJ(settings, settings.FcrW, afrr)) + WorkingRoomJ(settings);
        if (neededJ > settings.CapacityJ)
        {
            yield return Invariant($"FCR, aFRR and energy management together need {Units.Mwh(neededJ):0.###} MWh. ")
                + "With less, aFRR's energy is not always there; fcrsim dry-run ems shows when.";
        }
    }

    /// <summary>What 50 mHz can move either way before a block takes effect, and t_FAT each way with as much again free.</summary>
    private static long WorkingRoomJ(ControllerSettings settings)
    {
        var reservoir = new Reservoir(settings);
        var driftW = EnergyAim.EndlessResponseW(settings.FcrW);
        var noticeMs = Contract.QuarterHourMs + (settings.Strategy == EnergyStrategy.Scheduled ? settings.LeadTimeMs : 0);
        return reservoir.ChangeJ(driftW, noticeMs) - reservoir.ChangeJ(-driftW, noticeMs) + (4 * reservoir.CriticalJ(settings.FcrW));
    }

    private static string When(AfrrReservation afrr) => afrr.IsStanding
        ? "at all times that have no reservation of their own"
        : $"from {EventLog.Local(afrr.StartUtcMs)} to {EventLog.Local(afrr.EndUtcMs)}";
}
