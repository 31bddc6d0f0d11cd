using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.Telemetry.Outages;

namespace FcrController.Telemetry.Live;

/// <summary>The site as it is now, kept in memory for every thread that shows it.</summary>
internal sealed class LiveState(SiteDescription site, EventLog events, TimeProvider time)
{
    private const int RecentSteps = 10 * 60_000 / Contract.TimeStepMs;

    /// <summary>Two Time Steps were missed.</summary>
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(5);

    private readonly Queue<SiteRecord> recent = new(RecentSteps);
    private readonly TaskCompletionSource firstRecord = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Arrival? newest;

    public SiteDescription Site => site;

    public long NowUtcMs => events.NowUtcMs;

    public ActiveAlarms Alarms { get; } = new(events);

    public ForcedOutage Outage { get; } = new(site, events);

    /// <summary>Null until the control loop runs.</summary>
    public ISiteControl? Control { get; set; }

    public SiteOrders Orders => Control?.Orders ?? SiteOrders.None;

    /// <summary>The volume in force when the site last knew it, which may have been before a restart.</summary>
    public int? LastKnownVolumeW { get; set; }

    /// <summary>The newest record; null before the first, and when it is too old to pass for the present.</summary>
    public SiteRecord? Current => newest is { } last && time.GetElapsedTime(last.Timestamp) < StaleAfter ? last.Record : null;

    public Task FirstRecord => firstRecord.Task;

    /// <summary>As of the newest record.</summary>
    public Delivery Delivery => newest?.Delivery ?? default;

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

        var delivery = Delivery.Of(record, site.Controller, Orders.Schedule, Alarms.All, LastKnownVolumeW ?? 0);
        if (delivery.OwedW == record.VolumeW && record.Mode != OperatingMode.Unavailable)
        {
            LastKnownVolumeW = record.VolumeW;
        }

        Outage.Follow(record.TimeUtcMs, delivery, Alarms.All);
        newest = new Arrival(record, delivery, timestamp, Steps + 1);
        firstRecord.TrySetResult();
    }

    private sealed record Arrival(SiteRecord Record, Delivery Delivery, long Timestamp, long Step);
}
