using FcrController.Core;
using FcrController.Core.Schedules;

namespace FcrController.Telemetry;

internal readonly record struct Period(long StartUtcMs, long EndUtcMs, int PowerW)
{
    public long OverlapMs(long fromMs, long toMs) => Math.Max(Math.Min(EndUtcMs, toMs) - Math.Max(StartUtcMs, fromMs), 0);
}

internal static class Timetables
{
    public static IEnumerable<Period> Periods(this Timetable table) =>
        Enumerable.Range(0, table.Count).Select(place => new Period(table.StartUtcMs(place), table.EndUtcMs(place), table.PowerW(place)));

    public static int PowerAtW(this Timetable table, long utcMs) => table.PowerInQuarterW(QuarterHour.At(utcMs));

    /// <summary>The end of the last period; unknown if there is none.</summary>
    public static long ReachUtcMs(this Timetable table) => table.Count == 0 ? Unknown.Wide : table.EndUtcMs(table.Count - 1);
}
