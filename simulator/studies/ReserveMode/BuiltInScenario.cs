using FcrController.Core;
using FcrController.Judge;
using FcrController.SiteFile;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.ReserveMode;

/// <summary>
/// A deviation that lasts until the rules, not the controller, call for Reserve Mode, and then a calm that lasts until they end it.
/// </summary>
internal static class BuiltInScenario
{
    private const int EventMhz = 150;

    /// <summary>The other way, as when the grid's clock is made up. With the ripple it stays in Normal State.</summary>
    private const int RecoveryMhz = 36;

    private const int CalmMs = 10 * Times.MinuteMs;
    private const int RampMs = 30 * Times.SecondMs;
    private const int LongestWaitMs = 26 * Times.HourMs;

    public static ReserveModeRun Play(SiteDescription site, Direction direction, double? socPercent)
    {
        var settings = site.Controller.AtFullVolume();
        var run = Play(site, settings, direction, socPercent);
        if (!run.CallsForReserveMode && settings.Strategy != EnergyStrategy.Off)
        {
            run = Play(site, settings.AtFullVolume(strategy: EnergyStrategy.Off), direction, socPercent);
            run.Notes.Add("Energy management was switched off for this scenario, because it kept the battery from its threshold.");
        }

        run.Notes.Insert(0, $"The scenario is our own: {EventMhz} mHz {(direction == Direction.Up ? "low" : "high")} until Reserve Mode "
            + $"is due and 10 min more, then {RecoveryMhz} mHz the other way, all with a ripple of up to 12 mHz.");
        return run;
    }

    private static ReserveModeRun Play(SiteDescription site, ControllerSettings settings, Direction direction, double? socPercent)
    {
        // 35 min of full power: the 5 min of the threshold, and enough above it to outlast the minimum activation.
        var fromEndPercent = Math.Min(Math.Round(100.0 * settings.FcrW * 35 * 60 / settings.CapacityJ, 3), 50);
        socPercent ??= direction == Direction.Up ? fromEndPercent : 100 - fromEndPercent;
        var run = new ReserveModeRun(settings, site.Model, socPercent.Value);
        var (nowMs, levelMhz) = (Times.ScenarioMs, 0);
        void Hold(int targetMhz, int longestMs, Func<Required, bool>? done = null)
        {
            for (var ms = 0; ms < longestMs && (ms < RampMs || done?.Invoke(run.Rows[^1].Required) != true); ms += Times.SecondMs)
            {
                var mhz = levelMhz + ((targetMhz - levelMhz) * Math.Min((double)ms / RampMs, 1)) + RippleMhz(nowMs - Times.ScenarioMs);
                run.Site.Feed(new Sample(nowMs, -(int)direction * (int)Math.Round(mhz)));
                nowMs += Times.SecondMs;
            }

            levelMhz = targetMhz;
        }

        Hold(0, CalmMs);
        Hold(EventMhz, LongestWaitMs, required => required.Weight == 1);
        Hold(EventMhz, CalmMs);
        Hold(-RecoveryMhz, LongestWaitMs, required => required.Weight == 0);
        Hold(0, CalmMs);
        return run;
    }

    private static double RippleMhz(long ms) => (8 * Math.Sin(Math.Tau * ms / 97_000)) + (4 * Math.Sin(Math.Tau * ms / 31_000));
}
