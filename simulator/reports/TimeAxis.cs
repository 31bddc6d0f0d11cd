using System.Globalization;
using FcrController.CommandLine;
using NodaTime;

namespace FcrController.Reports;

/// <summary>Round times to label, for any span from seconds to centuries.</summary>
internal sealed record TimeAxis(string Caption, IReadOnlyList<(long Ticks, string Label)> Marks)
{
    private const int MostMarks = 9;
    private const int Minute = 60, Hour = 3600, Day = 86400;

    private static readonly long[] StepsSeconds =
    [
        1, 2, 5, 10, 15, 30, Minute, 2 * Minute, 5 * Minute, 10 * Minute, 15 * Minute, 30 * Minute,
        Hour, 2 * Hour, 3 * Hour, 6 * Hour, 12 * Hour, Day, 2 * Day, 4 * Day, 7 * Day, 14 * Day,
    ];

    private static readonly int[] StepsMonths = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 24000];

    public static TimeAxis Utc(long fromTicks, long toTicks) => OnClock("UTC", fromTicks, toTicks);

    /// <summary>Marks that are round on the clock in Brussels. One in the hour that the clock skips is left out.</summary>
    public static TimeAxis Brussels(long fromTicks, long toTicks)
    {
        static long Local(long utcTicks) => BrusselsTime.ToLocal(new DateTimeOffset(utcTicks, TimeSpan.Zero)).Ticks;

        var local = OnClock("Brussels time", Local(fromTicks), Math.Max(Local(toTicks), Local(fromTicks)));
        var marks = from mark in local.Marks
                    let times = BrusselsTime.Zone.MapLocal(LocalDateTime.FromDateTime(new DateTime(mark.Ticks)))
                    where times.Count > 0
                    let ticks = times.First().ToDateTimeOffset().UtcTicks
                    where ticks >= fromTicks
                    select (ticks, mark.Label);
        return local with { Marks = [.. marks] };
    }

    public static TimeAxis Elapsed(long fromTicks, long toTicks, long originTicks)
    {
        var step = StepSeconds(toTicks - fromTicks) ?? (((toTicks - fromTicks) / TimeSpan.TicksPerDay / MostMarks / 10) + 1) * 10 * Day;
        var (unit, name) =
            step switch { < 5 * Minute => (1, "seconds"), < Hour => (Minute, "minutes"), < Day => (Hour, "hours"), _ => (Day, "days") };
        var marks = Multiples(fromTicks - originTicks, toTicks - originTicks, step)
            .Select(ticks => (originTicks + ticks, Show.Number(ticks / TimeSpan.TicksPerSecond / unit, 0)));
        return new($"{name} from the start", [.. marks]);
    }

    private static TimeAxis OnClock(string clock, long fromTicks, long toTicks)
    {
        if (StepSeconds(toTicks - fromTicks) is not { } step)
        {
            return Months(clock, new DateTime(fromTicks), new DateTime(toTicks));
        }

        string Label(long ticks) =>
            Format(ticks, step < Minute ? "HH:mm:ss" : ticks % TimeSpan.TicksPerDay == 0 ? "d MMM" : "HH:mm");
        var days = new[] { fromTicks, toTicks }.Select(ticks => Format(ticks, "yyyy-MM-dd")).Distinct();
        return new(
            $"{clock}, {string.Join(" to ", days)}", [.. Multiples(fromTicks, toTicks, step).Select(ticks => (ticks, Label(ticks)))]);
    }

    private static TimeAxis Months(string clock, DateTime from, DateTime to)
    {
        int first = (from.Year * 12) + from.Month - 1, last = (to.Year * 12) + to.Month - 1;
        var step = StepsMonths.First(months => (last - first) / months < MostMarks);
        var marks = Enumerable.Range(first, last - first + 1)
            .Where(month => month % step == 0)
            .Select(month => new DateTime(month / 12, (month % 12) + 1, 1).Ticks)
            .Where(ticks => ticks >= from.Ticks)
            .Select(ticks => (ticks, Format(ticks, step < 12 ? "MMM yyyy" : "yyyy")));
        return new(clock, [.. marks]);
    }

    private static long? StepSeconds(long spanTicks) =>
        StepsSeconds.Where(seconds => spanTicks <= seconds * TimeSpan.TicksPerSecond * MostMarks).Cast<long?>().FirstOrDefault();

    private static IEnumerable<long> Multiples(long fromTicks, long toTicks, long stepSeconds)
    {
        var step = stepSeconds * TimeSpan.TicksPerSecond;
        for (var ticks = fromTicks / step * step; ticks <= toTicks; ticks += step)
        {
            if (ticks >= fromTicks)
            {
                yield return ticks;
            }
        }
    }

    private static string Format(long ticks, string format) => new DateTime(ticks).ToString(format, CultureInfo.InvariantCulture);
}
