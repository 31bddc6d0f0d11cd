using FcrController.Core;
using FcrController.Core.Schedules;

namespace FcrController.Site.Commands;

/// <summary>What a schedule holds from some moment on.</summary>
internal static class ScheduleCover
{
    /// <summary>The end of the unbroken run of periods that holds now, those of 0 MW included. Unknown if none holds now.</summary>
    public static long UntilUtcMs(Timetable schedule, long nowUtcMs)
    {
        var period = FirstEndingAfter(schedule, nowUtcMs);
        if (period == schedule.Count || schedule.StartUtcMs(period) > nowUtcMs)
        {
            return Unknown.Wide;
        }

        var untilUtcMs = schedule.EndUtcMs(period);
        for (period++; period < schedule.Count && schedule.StartUtcMs(period) == untilUtcMs; period++)
        {
            untilUtcMs = schedule.EndUtcMs(period);
        }

        return untilUtcMs;
    }

    /// <summary>The first moment from one time and before another at which there is a volume; unknown if there is none.</summary>
    public static long FirstVolumeUtcMs(Timetable schedule, long fromUtcMs, long toUtcMs)
    {
        for (var period = FirstEndingAfter(schedule, fromUtcMs); period < schedule.Count && schedule.StartUtcMs(period) < toUtcMs; period++)
        {
            if (schedule.PowerW(period) > 0)
            {
                return Whole.Max(schedule.StartUtcMs(period), fromUtcMs);
            }
        }

        return Unknown.Wide;
    }

    /// <summary>The place of the first period that has not ended; the count if all have.</summary>
    public static int FirstEndingAfter(Timetable schedule, long utcMs)
    {
        var period = 0;
        while (period < schedule.Count && schedule.EndUtcMs(period) <= utcMs)
        {
            period++;
        }

        return period;
    }
}
