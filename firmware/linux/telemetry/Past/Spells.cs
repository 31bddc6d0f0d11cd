using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Journal.Reading;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;
using FcrController.Telemetry.Outages;

namespace FcrController.Telemetry.Past;

/// <summary>A time during which something stood, with the last event that described it.</summary>
/// <param name="UntilUtcMs">Unknown while it still stands.</param>
internal sealed record Spell(long SinceUtcMs, long UntilUtcMs, EventJson Event);

/// <summary>The alarms, outages and gaps that touch a period, newest first, from the events that began and ended them.</summary>
internal sealed class Spells(JournalReader journal, long fromMs, long toMs, int most)
{
    /// <summary>This many events before and after the period are searched for the other end of a spell.</summary>
    private const int Context = 200;

    /// <summary>A list was cut short, at its oldest end.</summary>
    public bool LeftSomeOut { get; private set; }

    /// <summary>Two for each spell, and some for those that overlap.</summary>
    private int MostEvents => (2 * most) + 50;

    public static JsonWriter WriteAlarms(JsonWriter json, string? name, List<Spell> alarms)
    {
        json.OpenList(name);
        foreach (var (sinceMs, untilMs, alarm) in alarms)
        {
            var kind = alarm.Words("name")!;
            EventMessage.WriteStandingAlarm(
                json.Open(), kind, alarm.Words("subject")!, sinceMs, alarm.Words("detail")!, alarm.Words("advice")!)
                .Text("severity", AlarmRanks.SeverityOf(kind)).Time("until", untilMs).Close();
        }

        return json.CloseList();
    }

    public List<Spell> Alarms() => Pair(
        EventKind.Alarm,
        alarm => $"{alarm.Words("name")} {alarm.Words("subject")}",
        alarm => alarm.IsTrue("active") ? alarm.UtcMs("time_utc") : null);

    public List<Spell> Outages() => Pair(EventKind.ForcedOutage, _ => "", happening => Outage.Read(happening)?.SinceUtcMs);

    /// <summary>The times between two runs. Each is journaled when it is over.</summary>
    public List<Spell> Gaps() => Touching(Inside(EventKind.Gap, fromMs).Concat(After(EventKind.Gap))
        .Select(gap => new Spell(gap.UtcMs("since") ?? 0, gap.UtcMs("until") ?? 0, gap)));

    /// <summary>A block is ordered up to a day before it starts.</summary>
    public List<Spell> Blocks() => Touching(
        ((string[])[EventKind.BlockOrdered, EventKind.BlockBegun])
        .SelectMany(kind => Inside(kind, fromMs - ControllerSettings.LongestLeadTimeMs - (2 * Contract.QuarterHourMs)))
        .Select(block => new Spell(block.UtcMs("start") ?? 0, block.UtcMs("end") ?? 0, block))
        .DistinctBy(block => block.SinceUtcMs));

    /// <summary>From the start of a test to its ending. One that was aborted before its start has no length.</summary>
    public List<Spell> Tests() => Touching(Inside(EventKind.TestEnded, fromMs).Concat(After(EventKind.TestEnded)).Select(test =>
        new Spell(Math.Min(test.UtcMs("start") ?? 0, test.UtcMs("time_utc") ?? 0), test.UtcMs("time_utc") ?? 0, test)));

    /// <param name="sinceOf">Null for an event that ends a spell.</param>
    private List<Spell> Pair(string kind, Func<EventJson, string> keyOf, Func<EventJson, long?> sinceOf)
    {
        List<Spell> spells = [];
        Dictionary<string, Spell> standing = [];
        var inside = Inside(kind, fromMs).ToList();

        // With events missing in between, an earlier beginning might be paired with the wrong end.
        var before = inside.Count == MostEvents ? [] : journal.NewestEvents(kind, long.MinValue, fromMs, Context);
        foreach (var happening in Parsed(before).Reverse().Concat(inside).Concat(After(kind)))
        {
            var key = keyOf(happening);
            if (sinceOf(happening) is { } sinceMs)
            {
                standing[key] = new Spell(standing.GetValueOrDefault(key)?.SinceUtcMs ?? sinceMs, Unknown.Wide, happening);
            }
            else if (standing.Remove(key, out var spell))
            {
                spells.Add(spell with { UntilUtcMs = happening.UtcMs("until") ?? happening.UtcMs("time_utc") ?? 0 });
            }
        }

        return Touching(spells.Concat(standing.Values));
    }

    private static IEnumerable<EventJson> Parsed(List<EventEntry> entries) => entries.Select(entry => new EventJson(entry.Json));

    private IEnumerable<EventJson> After(string kind) => Parsed(journal.OldestEvents(kind, toMs, Context));

    /// <summary>Oldest first.</summary>
    private IEnumerable<EventJson> Inside(string kind, long firstMs)
    {
        var entries = journal.NewestEvents(kind, firstMs, toMs, MostEvents);
        LeftSomeOut |= entries.Count == MostEvents;
        return Parsed(entries).Reverse();
    }

    private List<Spell> Touching(IEnumerable<Spell> spells)
    {
        var touching = spells.Where(spell => spell.SinceUtcMs < toMs && (spell.UntilUtcMs == Unknown.Wide || spell.UntilUtcMs > fromMs))
            .OrderByDescending(spell => spell.SinceUtcMs).ToList();
        LeftSomeOut |= touching.Count > most;
        return [.. touching.Take(most)];
    }
}
