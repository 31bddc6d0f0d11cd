using System.Threading.Channels;
using FcrController.Broker;
using FcrController.Core.EliaTests;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Messages;
using FcrController.Site.Ports;
using FcrController.SiteFile;
using FcrController.Telemetry.Live;
using FcrController.Telemetry.Samples;
using Microsoft.Extensions.Logging;

namespace FcrController.Telemetry;

/// <summary>
/// Everything that happens to a record or an event after it has left the control thread. That thread only copies into the inbox.
/// One task empties it and never waits for disk or network: the journal and the broker each have their own bounded queue.
/// </summary>
internal sealed class SiteTelemetry : ISiteListener, IAsyncDisposable
{
    private const int InboxSize = 512;
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    private static readonly Dictionary<string, string[]> EventTopics = new()
    {
        ["alarm"] = [EventKind.Alarm],
        ["block"] = [EventKind.BlockOrdered, EventKind.BlockUndelivered],
        ["test"] = [EventKind.TestEnded],
        ["outage"] = [EventKind.ForcedOutage],
    };

    private readonly Channel<Report> inbox = Channel.CreateBounded<Report>(InboxSize);
    private readonly TimeProvider time;
    private readonly BackgroundParts parts;
    private readonly Chronicle chronicle;
    private readonly SampleKeeper samples;
    private Task dispatching = Task.CompletedTask;
    private long inboxDrops;
    private (long Count, long Timestamp) lastDrops;

    public SiteTelemetry(SiteDescription site, ILoggerFactory logging, TimeProvider? time = null)
    {
        this.time = time ?? TimeProvider.System;
        Events = new EventLog(logging.CreateLogger("site"), this.time);
        Live = new LiveState(site, Events, this.time);
        Journal = new JournalWriter(site.Telemetry.Storage, Live.Alarms, this.time);
        Outbox = site.Telemetry.Mqtt is null ? null : new Outbox(Journal, Events, EventTopics, WriteBrokerStatus);
        parts = new BackgroundParts(Live.Alarms);
        chronicle = new Chronicle(Live, Events);
        samples = new SampleKeeper(Journal.Append);
        Events.Happened += Distribute;
        Journal.FileReplaced += chronicle.TellInForce;
        Journal.FileReplaced += Live.Outage.TellAgain;
    }

    /// <summary>The newest record and the alarms, for any thread.</summary>
    public LiveState Live { get; }

    public EventLog Events { get; }

    public JournalWriter Journal { get; }

    /// <summary>Null without [mqtt].</summary>
    public Outbox? Outbox { get; }

    /// <summary>Records, events and samples lost to a full queue.</summary>
    public long Drops => Interlocked.Read(ref inboxDrops) + Journal.Drops + (Live.Control?.Samples.Drops ?? 0);

    public Func<double?> CpuCelsius { get; init; } = () => null;

    public void Start(ISiteControl control)
    {
        Live.Control = control;
        Events.Started();
        chronicle.TellInForce();
        Journal.Start();
        dispatching = parts.Start("inbox", _ => DispatchAsync(control.Samples));
        parts.Start("restart", async stopping =>
        {
            var lastRun = await Journal.LastRun.WaitAsync(stopping);
            var takeOver = new Report(default, 0, () => TakeOver(lastRun));

            // A stop right after the start closes the inbox first, and that is no fault.
            while (!inbox.Writer.TryWrite(takeOver) && await inbox.Writer.WaitToWriteAsync(stopping))
            {
            }
        });
    }

    public void Recorded(ref SiteRecord record) => Post(new Report(record, time.GetTimestamp(), null));

    public void AlarmChanged(Alarm alarm)
    {
        var change = new AlarmState(alarm.Name, alarm.Subject, alarm.Detail, alarm.Advice, Events.NowUtcMs);
        var active = alarm.Active;
        Post(() =>
        {
            Live.Alarms.Set(change, active);
            samples.NoteOccasion();
        });
    }

    public void BlockOrdered(long startUtcMs, int powerW) => Post(() => Events.BlockOrdered(startUtcMs, powerW));

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ) =>
        Post(() => Events.BlockUndelivered(startUtcMs, powerW, missingJ));

    public void TestEnded(TestRequest test, TestEnding ending) => Post(() => Events.TestEnded(test, ending));

    /// <summary>Completes once all that the control thread has reported is in the queues of journal and broker.</summary>
    public Task DrainAsync()
    {
        inbox.Writer.TryComplete();
        return dispatching;
    }

    /// <summary>Waits only so long for a stalled disk.</summary>
    public async ValueTask DisposeAsync()
    {
        await DrainAsync();
        await parts.DisposeAsync();
        await Task.WhenAny(Journal.StopAsync(), Task.Delay(StopPatience));
    }

    private void Post(Action happening) => Post(new Report(default, 0, happening));

    private void Post(Report report)
    {
        if (!inbox.Writer.TryWrite(report))
        {
            Interlocked.Increment(ref inboxDrops);
        }
    }

    private async Task DispatchAsync(SampleRing ring)
    {
        await foreach (var (record, timestamp, happening) in inbox.Reader.ReadAllAsync())
        {
            if (happening is not null)
            {
                happening();
                continue;
            }

            // A dropout can be too short for an alarm, and is a fault all the same.
            if (Live.Current is { } previous && previous.DeliversFcr != record.DeliversFcr)
            {
                samples.NoteOccasion();
            }

            Distribute(new RecordEntry(record));
            samples.Follow(record, ring);
            chronicle.Follow(record);
            Live.Take(record, timestamp);
            WatchQueues();
        }

        samples.Finish(ring);
    }

    /// <summary>The broker's queue first: whatever the journal has numbered has then had its chance to go out live.</summary>
    private void Distribute(Entry entry)
    {
        Outbox?.Offer(entry);
        Journal.Append(entry);
    }

    private void WatchQueues()
    {
        if (Drops is var drops && drops > lastDrops.Count)
        {
            lastDrops = (drops, time.GetTimestamp());
        }

        Live.Alarms.Set(OwnAlarm.RecordsDropped, drops > 0 && time.GetElapsedTime(lastDrops.Timestamp) < OwnAlarm.Notice);
        Live.Alarms.Set(OwnAlarm.JournalStalled, Journal.IsStalled);
    }

    private void TakeOver(LastRun lastRun)
    {
        lastRun.Alarms.ForEach(alarm => Live.Alarms.ClearLeftOver(alarm.Name, alarm.Subject, alarm.Advice));
        if (lastRun.LastOutage is { } json)
        {
            Live.Outage.Restore(json);
        }

        if (lastRun.LastRecord is { } record)
        {
            Live.LastKnownVolumeW ??= record.VolumeW;
            chronicle.TakeOver(record);
        }
    }

    private void WriteBrokerStatus(JsonWriter json)
    {
        var orders = Live.Orders;
        json.Text("site", Live.Site.Name).Text("version", Embedded.Version)
            .Flag("in_service", orders.InService).Time("schedule_until", orders.Schedule.ReachUtcMs())
            .Text("frequency_from", Live.Site.Site.Meters.Select(meter => meter.Topic).FirstOrDefault(topic => topic is { Length: > 0 }));
        AlarmRanks.Write(OrderMessages.WriteTest(json, orders.Test), Live.Alarms.All);
    }

    private readonly record struct Report(SiteRecord Record, long Timestamp, Action? Happening);
}
