using FcrController.Core;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using FcrController.Site.SavedState;

namespace FcrController.Site.Alarms;

/// <summary>Raises and clears the alarms of the site as a whole.</summary>
internal sealed class SiteSupervisor(
    ControllerSettings settings, Instructions instructions, WallClock wall, StateKeeper keeper, ISiteListener listener)
{
    /// <summary>How long an alarm stands for something that happened only once.</summary>
    private const int NoticeMs = 10 * 60_000;

    private readonly AlarmBoard board = new("site", listener);

    public bool AnyActive => board.AnyActive;

    /// <param name="settled">The devices have had time to answer since the start.</param>
    /// <param name="availableW">What the site can be counted on to give both ways.</param>
    public void SuperviseDelivery(Decision decision, bool frequencyIsMissing, int availableW, bool settled, long nowMs)
    {
        board.Set(AlarmKind.NoFrequency, frequencyIsMissing, nowMs);
        board.Set(AlarmKind.PowerShort, decision.DeliversFcr && availableW < decision.VolumeW, nowMs);
        board.Set(AlarmKind.EnergyBandViolated, decision.Band == BandState.Violated, nowMs);
        board.Set(AlarmKind.ReserveModeStuck, decision.StuckInReserve, nowMs);
        var testIsCutShort = decision.Mode == OperatingMode.Test && decision.UndeliveredW > 0;
        board.Set(AlarmKind.TestAtRisk, (decision.TestAtRisk || testIsCutShort) && settled, nowMs);
    }

    /// <summary>The operator's switches, the clock and the disk.</summary>
    public void SuperviseHost(bool enabled, long startedMs, long nowMs)
    {
        board.Set(AlarmKind.OutOfService, !instructions.InService, nowMs);
        board.Set(AlarmKind.EnableInputOpen, !enabled, nowMs);
        board.Set(AlarmKind.ClockUntrusted, !wall.Trusted, nowMs);
        board.Set(AlarmKind.ClockStepped, wall.SteppedMs != Unknown.Wide && nowMs - wall.SteppedMs < NoticeMs, nowMs);
        board.Set(AlarmKind.SavedStateSetAside, keeper.Warning.Length > 0 && nowMs - startedMs < NoticeMs, nowMs, keeper.Warning);
        board.Set(AlarmKind.ScheduleLost, keeper.ScheduleIsLost && settings.FollowsSchedule, nowMs);
        var failure = keeper.Failure;
        board.Set(AlarmKind.StateNotSaved, failure != null, nowMs, failure ?? "");
    }
}
