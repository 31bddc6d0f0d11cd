using FcrController.CommandLine;
using FcrController.Core.Schedules;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;

namespace FcrController.Api.ScheduleFiles;

/// <summary>
/// Turns a schedule for some days into a whole one. Each Brussels day that one of its periods touches is replaced, from midnight to
/// midnight. Every other day keeps what it had.
/// </summary>
internal static class DayMerge
{
    /// <summary>Older periods are dropped, or a site that merges each day would in the end reach the limit of periods.</summary>
    private const long KeptMs = 7 * 86_400_000L;

    public static CommandMessage Apply(CommandMessage days, Timetable inForce, long nowUtcMs)
    {
        if (days.Command?.Periods is not { } given)
        {
            return days;
        }

        // The site would not notice that the file is an old one, once it is merged with days that are still to come.
        if (given.Count > 0 && given.EndUtcMs(given.Count - 1) <= nowUtcMs)
        {
            return new CommandMessage { Name = days.Name, Error = "Every period of this schedule has ended. Is it an old file?" };
        }

        var replaced = given.Periods()
            .Select(period => (FromMs: Midnight(period.StartUtcMs, 0), ToMs: Midnight(period.EndUtcMs - 1, 1)));
        List<Period> periods = [.. Outside(inForce.Periods(), [.. replaced]).Where(period => period.EndUtcMs > nowUtcMs - KeptMs)];
        periods.AddRange(given.Periods());
        if (periods.Count > CommandMessage.MostPeriods)
        {
            var error = $"With the other days the schedule would have {periods.Count} periods; the limit is {CommandMessage.MostPeriods}.";
            return new CommandMessage { Name = days.Name, Error = error };
        }

        var merged = new Timetable(periods.Count);
        foreach (var period in periods.OrderBy(period => period.StartUtcMs))
        {
            merged.TryAdd(period.StartUtcMs, period.EndUtcMs, period.PowerW);
        }

        return new CommandMessage { Name = days.Name, Site = days.Site, Command = new(CommandKind.Schedule) { Periods = merged } };
    }

    /// <summary>The parts of the periods that lie in none of the spans. Both lists are in order of time.</summary>
    private static IEnumerable<Period> Outside(IEnumerable<Period> periods, List<(long FromMs, long ToMs)> spans)
    {
        foreach (var period in periods)
        {
            var startMs = period.StartUtcMs;
            foreach (var (fromMs, toMs) in spans.Where(span => span.FromMs < period.EndUtcMs && span.ToMs > period.StartUtcMs))
            {
                if (startMs < fromMs)
                {
                    yield return period with { StartUtcMs = startMs, EndUtcMs = fromMs };
                }

                startMs = toMs;
            }

            if (startMs < period.EndUtcMs)
            {
                yield return period with { StartUtcMs = startMs };
            }
        }
    }

    private static long Midnight(long utcMs, int daysLater) =>
        BrusselsTime.Midnight(DateTimeOffset.FromUnixTimeMilliseconds(utcMs), daysLater).ToUnixTimeMilliseconds();
}
