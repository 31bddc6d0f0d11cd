using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;

namespace FcrController.Board;

/// <summary>
/// The ESP32's tick counter wraps after 497 days, and then every sleeping thread sleeps for ever. So the board restarts before that,
/// and asks less of the moment the longer it has waited for one.
/// </summary>
internal static class PlannedRestart
{
    public const string EventName = "planned_restart";
    public const string Advice = "The board restarts by itself before its tick counter wraps. Nothing needs to be done.";

    public const long DayMs = 86_400_000;
    public const long EarliestMs = 400 * DayMs;

    /// <summary>A site that always has a volume never finds a moment without one.</summary>
    private const long WithVolumeMs = 430 * DayMs;
    private const long LatestMs = 460 * DayMs;

    /// <summary>Volumes and blocks start, and blocks are ordered, on the quarter-hour. The board must be back well before.</summary>
    private const int FirstHalfOfQuarterMs = Contract.QuarterHourMs / 2;

    /// <param name="latest">Its time is 0 until there has been a record.</param>
    /// <param name="isSettled">No command and no message is waiting.</param>
    public static bool IsDue(long uptimeMs, SiteRecord latest, bool isSettled)
    {
        if (uptimeMs >= LatestMs)
        {
            return true;
        }

        var calm = isSettled && latest.TimeUtcMs != 0 && !latest.Alert && latest.WeightPpm == 0 && latest.TestPhase == TestPhase.None
            && latest.TimeUtcMs % Contract.QuarterHourMs < FirstHalfOfQuarterMs;
        var idle = latest.VolumeW == 0 && latest.ChargeDischargeW == 0;
        var nothingAsked = latest.DeviationMhz is >= -Contract.WidestDeadbandMhz and <= Contract.WidestDeadbandMhz
            && latest.ChargeDischargeW == 0;
        return calm && ((uptimeMs >= EarliestMs && idle) || (uptimeMs >= WithVolumeMs && nothingAsked));
    }
}
