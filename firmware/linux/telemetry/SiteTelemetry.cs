using System.Threading.Channels;
using FcrController.Broker;
using FcrController.Core.EliaTests;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Ports;
using FcrController.SiteFile;
using FcrController.Telemetry.Live;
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
    private Task dispatching = Task.CompletedTask;
    private long inboxDrops;

    public SiteTelemetry(SiteDescription site, ILoggerFactory logging, TimeProvider? time = null)
    {
        this.time = time ?? TimeProvider.System;
        Events = new EventLog(logging.CreateLogger("site"), this.time);
        Live = new LiveState(site, Events, this.time);
        Journal = new JournalWriter(site.Telemetry.Storage, Live.Alarms, this.time);
        Outbox = site.Telemetry.Mqtt is null ? null : new Outbox(Journal, Events, EventTopics, json =>
            ActiveAlarms.Write(json.Text("site", site.Name).Text("version", Embedded.Version), Live.Alarms.All));
        Live.Health.Journal = Journal;
        parts = new BackgroundParts(Live.Alarms);
        Events.Happened += Distribute;
    }

    /// <summary>The newest record and the alarms, for any thread.</summary>
    public LiveState Live { get; }

    public EventLog Events { get; }

    public JournalWriter Journal { get; }

    /// <summary>Null without [mqtt].</summary>
    public Outbox? Outbox { get; }

    public static void CheckSecrets(SiteDescription site) => site.Telemetry.ReadSecrets();

    public void Start()
    {
        Events.Started();
        Journal.Start();
        dispatching = parts.Start("inbox", _ => DispatchAsync());
        parts.Start("restart", TakeOverFromLastRunAsync);
    }

    /// <summary>Completes once all that the control thread has reported is in the queues of journal and broker.</summary>
    public Task DrainAsync()
    {
        inbox.Writer.TryComplete();
        return dispatching;
    }

    public void Recorded(ref SiteRecord record) => Post(new Report(record, time.GetTimestamp(), null));

    public void AlarmChanged(Alarm alarm)
    {
        var change = new AlarmState(alarm.Name, alarm.Subject, alarm.Detail, alarm.Advice, Events.NowUtcMs);
        var active = alarm.Active;
        Post(() => Live.Alarms.Set(change, active));
    }

    public void BlockOrdered(long startUtcMs, int powerW) => Post(() => Events.BlockOrdered(startUtcMs, powerW));

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ) =>
        Post(() => Events.BlockUndelivered(startUtcMs, powerW, missingJ));

    public void TestEnded(TestRequest test, TestEnding ending) => Post(() => Events.TestEnded(test, ending));

    /// <summary>Waits only so long for a hung broker or a stalled disk.</summary>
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

    private async Task DispatchAsync()
    {
        await foreach (var report in inbox.Reader.ReadAllAsync())
        {
            if (report.Happening is { } happening)
            {
                happening();
                continue;
            }

            Distribute(new RecordEntry(report.Record));
            Live.Take(report.Record, report.Timestamp);
            Live.CountDrops(Interlocked.Read(ref inboxDrops) + Journal.Drops);
            Live.Alarms.Set(OwnAlarm.JournalStalled, Journal.IsStalled);
        }
    }

    /// <summary>The broker's queue first: whatever the journal has numbered has then had its chance to go out live.</summary>
    private void Distribute(Entry entry)
    {
        Outbox?.Offer(entry);
        Journal.Append(entry);
    }

    private async Task TakeOverFromLastRunAsync(CancellationToken stopping)
    {
        foreach (var (name, subject, advice) in await Journal.AskAsync(file => file.UnclearedAlarms()).WaitAsync(stopping) ?? [])
        {
            Live.Alarms.ClearLeftOver(name, subject, advice);
        }

        if (await Journal.AskAsync(file => file.LastEvent(EventKind.ForcedOutage)).WaitAsync(stopping) is { } json)
        {
            Live.Outage.Restore(json);
        }
    }

    private readonly record struct Report(SiteRecord Record, long Timestamp, Action? Happening);
}
