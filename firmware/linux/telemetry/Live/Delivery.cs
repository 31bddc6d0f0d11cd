using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;

namespace FcrController.Telemetry.Live;

/// <summary>What the site owes in one Time Step, and what it can hold.</summary>
internal readonly record struct Delivery(int OwedW, int AvailableW)
{
    public bool IsShort => AvailableW < OwedW;

    /// <param name="lastKnownW">The volume in force when the site last knew it, which may have been before a restart.</param>
    public static Delivery Of(
        SiteRecord record, ControllerSettings settings, Timetable schedule, IReadOnlyList<AlarmState> alarms, int lastKnownW)
    {
        // DP_FCR is 0 throughout a prequalification, and whenever no volume is in force.
        var shouldDeliver = record.VolumeW > 0 && record.TestPhase is TestPhase.None or TestPhase.Waiting;
        var availableW = record.Mode == OperatingMode.Unavailable || (shouldDeliver && !record.DeliversFcr) ? 0 : record.AvailableW;
        var scheduleLost = alarms.Any(alarm => alarm.Name == AlarmCatalog.Name(AlarmKind.ScheduleLost));
        if (record.VolumeW > 0 || record.Mode != OperatingMode.Unavailable || (record.ClockTrusted && !scheduleLost))
        {
            return new Delivery(record.VolumeW, Math.Max(availableW, 0));
        }

        // Without a clock or a schedule the controller knows of no volume, but the obligation has not gone.
        var mostW = scheduleLost ? settings.FcrW : schedule.Periods().Max(period => (int?)period.PowerW) ?? 0;
        int[] guessesW = [schedule.PowerAtW(record.TimeUtcMs), Math.Min(lastKnownW, mostW), mostW];
        return new Delivery(guessesW.FirstOrDefault(guessW => guessW > 0), 0);
    }
}
