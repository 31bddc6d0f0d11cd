using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.SiteFile;

namespace FcrController.Telemetry.Live;

/// <summary>The site as it is now, kept in memory for every thread that shows it.</summary>
internal sealed class LiveState(SiteDescription site, EventLog events, TimeProvider time)
{
    private const int RecentSteps = 10 * 60_000 / Contract.TimeStepMs;

    /// <summary>Two Time Steps were missed.</summary>
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(5);

    private readonly Queue<SiteRecord> recent = new(RecentSteps);
    private volatile Arrival? newest;
    private long droppedTimestamp;

    public SiteDescription Site => site;

    public long NowUtcMs => events.NowUtcMs;

    public ActiveAlarms Alarms { get; } = new(events);

    public ForcedOutage Outage { get; } = new(site, events);

    public Health Health { get; } = new();

    /// <summary>The newest record; null before the first, and when it is too old to pass for the present.</summary>
    public SiteRecord? Current => newest is { } last && time.GetElapsedTime(last.Timestamp) < StaleAfter ? last.Record : null;

    /// <summary>Of the newest record, however old.</summary>
    public long LastRecordUtcMs => newest?.Record.TimeUtcMs ?? Unknown.Wide;

    /// <summary>On the monotonic clock.</summary>
    public long AgeMs => newest is { } last ? (long)time.GetElapsedTime(last.Timestamp).TotalMilliseconds : Unknown.Wide;

    /// <summary>Records since fcrd started.</summary>
    public long Steps => newest?.Step ?? 0;

    /// <summary>The last ten minutes, oldest first.</summary>
    public SiteRecord[] Recent()
    {
        lock (recent)
        {
            return [.. recent];
        }
    }

    public void Take(SiteRecord record, long timestamp)
    {
        lock (recent)
        {
            if (recent.Count == RecentSteps)
            {
                recent.Dequeue();
            }

            recent.Enqueue(record);
        }

        Outage.Follow(record, Alarms.All);
        newest = new Arrival(record, timestamp, Steps + 1);
    }

    public void CountDrops(long total)
    {
        droppedTimestamp = total > Health.Drops ? time.GetTimestamp() : droppedTimestamp;
        Health.Drops = total;
        Alarms.Set(OwnAlarm.RecordsDropped, total > 0 && time.GetElapsedTime(droppedTimestamp) < OwnAlarm.Notice);
    }

    private sealed record Arrival(SiteRecord Record, long Timestamp, long Step);
}

/// <summary>Figures about telemetry itself. Each has one writer.</summary>
internal sealed class Health
{
    public long Drops { get; set; }

    /// <summary>The share of the last 30 days' Time Steps that have their measurements (Annex 3.A), in millionths.</summary>
    public int AvailabilityPpm => Journal?.AvailabilityPpm ?? Unknown.Value;

    public JournalWriter? Journal { get; set; }

    public Func<double?> CpuCelsius { get; set; } = () => null;
}
