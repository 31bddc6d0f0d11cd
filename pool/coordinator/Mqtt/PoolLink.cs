using FcrController.Broker;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Pool.Sites;
using FcrController.Pool.Trades;
using FcrController.Site.Messages;
using MQTTnet;

namespace FcrController.Pool.Mqtt;

/// <summary>The pool's connection to the broker. Sums, commands and news each have their own lane, so none waits behind another.</summary>
internal sealed class PoolLink
{
    /// <summary>A minute of sums waits for a broker that is slow or away. The journal has those that are older.</summary>
    private const int MostWaitingSteps = 30;
    private const int MostWaitingEvents = 1_000;
    private const int SessionSeconds = 24 * 3_600;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private readonly Lane<StepSums> poolSums;
    private readonly Lane<StepSums> pointSums;
    private readonly Lane<Letter> news;
    private readonly Lane<Letter> commands;
    private readonly Coordinator pool;
    private readonly Dictionary<string, PoolSite>.AlternateLookup<ReadOnlySpan<char>> sitesByTopic;
    private readonly BrokerLink link;
    private readonly string topic;
    private long poolDelayMs = Core.Unknown.Wide;
    private long pointDelayMs = Core.Unknown.Wide;

    public PoolLink(Coordinator pool, BrokerCredentials credentials, EventLog events)
    {
        this.pool = pool;
        topic = pool.Settings.Mqtt.Topic;
        poolSums = new(MostWaitingSteps, step => [LetterOf(step, null)]) { Delivered = NoteAnswer };
        pointSums = new(MostWaitingSteps, step => step.VirtualDeliveryPoints.Keys.Select(point => LetterOf(step, point)))
        {
            Delivered = step => pointDelayMs = pool.NowUtcMs - step.Pool.TimeUtcMs,
        };

        // Every site may raise or clear an alarm at the same moment.
        news = new(MostWaitingEvents + (2 * pool.Sites.Count), letter => [letter]);
        commands = new(4 * pool.Sites.Count, letter => [letter]);
        sitesByTopic = pool.Sites.ToDictionary(site => site.Entry.Topic).GetAlternateLookup<ReadOnlySpan<char>>();
        link = new BrokerLink(pool.Settings.Mqtt, credentials, pool.Alarms, events) { Amend = KeepSession, OnMessage = Take };
    }

    public bool IsWorking => link.IsWorking;

    /// <summary>From the last Time Step until the broker had all its sums.</summary>
    public long SumDelayMs => Math.Max(poolDelayMs, pointDelayMs);

    /// <summary>Time Steps whose sums, or some of them, have waited too long and were never published.</summary>
    public long UnpublishedSteps => Math.Max(poolSums.Dropped, pointSums.Dropped);

    public Task RunAsync(CancellationToken stopping) =>
        link.RunAsync([ListenAndCommandAsync, SendPoolSumsAsync, pointSums.SendAsync, news.SendAsync, KeepRetainedAsync], stopping);

    /// <summary>Takes a message that may be from a site.</summary>
    public void Take(MqttApplicationMessage message)
    {
        var cut = message.Topic.LastIndexOf('/');
        if (cut > 0 && sitesByTopic.TryGetValue(message.Topic.AsSpan(0, cut), out var site)
            && SiteMessageReader.Read(message.Topic.AsSpan(cut + 1), message.Payload, pool.NowUtcMs) is { } read)
        {
            lock (pool.Turn)
            {
                pool.Take(site, read);
            }
        }
    }

    public void Send(SiteEntry site, byte[] command) => commands.Add(new Letter($"{site.Topic}/command", command));

    public void Send(StepSums step)
    {
        poolSums.Add(step);
        pointSums.Add(step);
    }

    public void Send(EventEntry happening)
    {
        var subtopic = happening.Kind switch
        {
            EventKind.Alarm => "alarm",
            EventKind.ForcedOutage => "outage",
            TestDesk.EventKind => "test",
            _ => null,
        };
        if (subtopic is not null)
        {
            news.Add(new Letter($"{topic}/{subtopic}", happening.Json));
        }
    }

    private static byte[] Json(Action<JsonWriter> members)
    {
        var buffer = new MessageBuffer();
        var json = new JsonWriter(buffer).Open();
        members(json);
        json.Close();
        return buffer.Bytes[..buffer.Length];
    }

    /// <param name="point">A Virtual Delivery Point, or null for the whole pool.</param>
    private Letter LetterOf(StepSums step, string? point) =>
        new(point is null ? $"{topic}/record" : $"{topic}/vdp/{point}/record", Json(json => step.WriteMembers(json, point)));

    /// <summary>
    /// A site does not send again what the broker has acknowledged, so the broker must keep it while the pool is away. All sites report
    /// at once, and a stock Mosquitto drops what is beyond our Receive Maximum and a queue of 1,000. So we take a few messages of each.
    /// </summary>
    private MqttClientOptionsBuilder KeepSession(MqttClientOptionsBuilder options) => pool.Settings.Mqtt.Version5
        ? options.WithCleanStart(false).WithSessionExpiryInterval(SessionSeconds)
            .WithReceiveMaximum((ushort)Math.Clamp(4 * pool.Sites.Count, 2_000, ushort.MaxValue))
        : options.WithCleanSession(false);

    private async Task ListenAndCommandAsync(BrokerSession session, CancellationToken cancellation)
    {
        // Those that waited for this connection may be out of date. Any that is still wanted is sent again.
        commands.Clear();
        await session.SubscribeAsync(pool.Sites.Select(site => $"{site.Entry.Topic}/+"), cancellation);
        await commands.SendAsync(session, cancellation);
    }

    private async Task SendPoolSumsAsync(BrokerSession session, CancellationToken cancellation)
    {
        try
        {
            await poolSums.SendAsync(session, cancellation);
        }
        finally
        {
            lock (pool.Turn)
            {
                pool.Hearing.ConnectionEnded();
            }
        }
    }

    private void NoteAnswer(StepSums step)
    {
        lock (pool.Turn)
        {
            poolDelayMs = pool.NowUtcMs - step.Pool.TimeUtcMs;
            pool.Hearing.BrokerAnswered(pool.NowUtcMs);
        }
    }

    private async Task KeepRetainedAsync(BrokerSession session, CancellationToken cancellation)
    {
        object? toldAlarms = null;
        int? toldTrades = null;
        while (true)
        {
            if (pool.Alarms.All is var alarms && alarms != toldAlarms)
            {
                toldAlarms = alarms;
                var status = Json(json => ActiveAlarms.Write(
                    json.Flag("online", true).Time("time_utc", pool.NowUtcMs).Text("pool", pool.Settings.Name), alarms));
                await session.PublishAsync("status", status, cancellation);
            }

            if (pool.Trades.Revision is var revision && revision != toldTrades)
            {
                toldTrades = revision;
                await session.PublishToAsync($"{topic}/trades", Json(WriteTrades), retain: true, cancellation);
            }

            await Task.Delay(LookEvery, cancellation);
        }
    }

    private void WriteTrades(JsonWriter json)
    {
        lock (pool.Turn)
        {
            TradeList.Write(json.Time("time_utc", pool.NowUtcMs), "trades", pool.Trades, pool.NowUtcMs);
        }
    }
}
