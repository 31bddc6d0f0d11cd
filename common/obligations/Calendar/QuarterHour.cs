using FcrController.CommandLine;
using NodaTime;

namespace FcrController.Obligations.Calendar;

/// <summary>A quarter-hour, counted from 1970 in UTC, so that a clock change neither skips nor repeats one.</summary>
internal readonly record struct QuarterHour(int Number)
{
    public const int PerHour = 4;

    private static readonly long Ticks = TimeSpan.FromMinutes(15).Ticks;

    public DateTimeOffset Start => DateTimeOffset.UnixEpoch.AddTicks(Number * Ticks);

    public QuarterHour Next => new(Number + 1);

    public static QuarterHour Holding(DateTimeOffset time) =>
        new((int)((time.UtcTicks / Ticks) - (DateTimeOffset.UnixEpoch.UtcTicks / Ticks)));

    public static QuarterHour At(DateOnly day, TimeOnly brusselsTime) =>
        Holding(LocalDateTime.FromDateTime(day.ToDateTime(brusselsTime)).InZoneLeniently(BrusselsTime.Zone).ToDateTimeOffset());

    public override string ToString() => Words.Time(Start);
}
