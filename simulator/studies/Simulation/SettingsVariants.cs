using FcrController.Core;
using FcrController.Core.Schedules;

namespace FcrController.Studies.Simulation;

internal static class SettingsVariants
{
    /// <summary>The same site with its whole volume always in force, as tests and proofs assume, and with any of these changed.</summary>
    public static ControllerSettings AtFullVolume(
        this ControllerSettings site,
        int? fcrW = null,
        int? leadTimeMs = null,
        int? deadbandMhz = null,
        int? minimumActivationMs = null,
        EnergyStrategy? strategy = null,
        DeadbandUse? insideDeadband = null,
        AfrrReservation[]? afrr = null,
        long? capacityJ = null) => new()
        {
            FcrW = fcrW ?? site.FcrW,
            FollowsSchedule = false,
            RatedW = site.RatedW,
            CapacityJ = capacityJ ?? site.CapacityJ,
            ChargeEfficiencyBp = site.ChargeEfficiencyBp,
            DischargeEfficiencyBp = site.DischargeEfficiencyBp,
            DeadbandMhz = deadbandMhz ?? site.DeadbandMhz,
            ReserveMode = site.ReserveMode,
            MinimumActivationMs = minimumActivationMs ?? site.MinimumActivationMs,
            AfrrActivationMs = site.AfrrActivationMs,
            TestMarginBp = site.TestMarginBp,
            Strategy = strategy ?? site.Strategy,
            LeadTimeMs = leadTimeMs ?? site.LeadTimeMs,
            InsideDeadband = insideDeadband ?? site.InsideDeadband,
            SteadyLoadW = site.SteadyLoadW,
            Afrr = afrr ?? site.Afrr,
        };
}
