using System.Threading.Channels;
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
    /// <summary>Two lanes of this many stay within the 20 unanswered messages that Mosquitto allows a client.</summary>
    private const int MostInFlight = 8;
    private const int MostUnreadMessages = 2_000;
    private const int SessionSeconds = 24 * 3_600;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private readonly Channel<StepSums> sums = Outbox.Newest<StepSums>(1);
    private readonly Channel<Letter> news = Outbox.Newest<Letter>(1_000);
    private readonly Channel<Letter> commands;
    private readonly Coordinator pool;
    private readonly Dictionary<string, PoolSite>.AlternateLookup<ReadOnlySpan<char>> sitesByTopic;
    private readonly BrokerLink link;
    private readonly string topic;

    public PoolLink(Coordinator pool, BrokerCredentials credentials, EventLog events)
    {
        this.pool = pool;
        topic = pool.Settings.Mqtt.Topic;
        commands = Outbox.Newest<Letter>(4 * pool.Sites.Count);
        sitesByTopic = pool.Sites.ToDictionary(site => site.Entry.Topic).GetAlternateLookup<ReadOnlySpan<char>>();
        link = new BrokerLink(pool.Settings.Mqtt, credentials, pool.Alarms, events) { Amend = KeepSession, OnMessage = Take };
    }

    public bool IsWorking => link.IsWorking;

    /// <summary>From the last Time Step until the broker had all its sums.</summary>
    public long SumDelayMs { get; private set; } = Core.Unknown.Wide;

    public Task RunAsync(CancellationToken stopping) => link.RunAsync([ListenAndCommandAsync, SendSumsAsync, SendNewsAsync], stopping);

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

    public void Send(SiteEntry site, byte[] command) => commands.Writer.TryWrite(new Letter($"{site.Topic}/command", command));

    public void Send(StepSums step) => sums.Writer.TryWrite(step);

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
            news.Writer.TryWrite(new Letter($"{topic}/{subtopic}", happening.Json));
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

    private static async Task PublishAsync(BrokerSession session, IEnumerable<Letter> letters, CancellationToken cancellation)
    {
        foreach (var batch in letters.Chunk(MostInFlight))
        {
            await Task.WhenAll(batch.Select(letter => session.PublishToAsync(letter.Topic, letter.Payload, retain: false, cancellation)));
        }
    }

    private static IEnumerable<Letter> TakeWaiting(Channel<Letter> lane)
    {
        while (lane.Reader.TryRead(out var letter))
        {
            yield return letter;
        }
    }

    /// <summary>A site does not send again what the broker has acknowledged, so the broker must keep it while the pool is away.</summary>
    private MqttClientOptionsBuilder KeepSession(MqttClientOptionsBuilder options) => pool.Settings.Mqtt.Version5
        ? options.WithCleanStart(false).WithSessionExpiryInterval(SessionSeconds).WithReceiveMaximum(MostUnreadMessages)
        : options.WithCleanSession(false);

    private async Task ListenAndCommandAsync(BrokerSession session, CancellationToken cancellation)
    {
        // Those that waited for this connection may be out of date. Any that is still wanted is sent again.
        while (commands.Reader.TryRead(out _))
        {
        }

        await session.SubscribeAsync(pool.Sites.Select(site => $"{site.Entry.Topic}/+"), cancellation);
        while (await commands.Reader.WaitToReadAsync(cancellation))
        {
            await PublishAsync(session, TakeWaiting(commands), cancellation);
        }
    }

    private async Task SendSumsAsync(BrokerSession session, CancellationToken cancellation)
    {
        using var ending = cancellation.Register(() =>
        {
            lock (pool.Turn)
            {
                pool.Hearing.ConnectionEnded();
            }
        });
        await foreach (var step in sums.Reader.ReadAllAsync(cancellation))
        {
            await session.PublishAsync("record", Json(json => step.WriteMembers(json, null)), cancellation);
            lock (pool.Turn)
            {
                pool.Hearing.BrokerAnswered(pool.NowUtcMs);
            }

            var points = step.VirtualDeliveryPoints.Keys
                .Select(point => new Letter($"{topic}/vdp/{point}/record", Json(json => step.WriteMembers(json, point))));
            await PublishAsync(session, points, cancellation);
            SumDelayMs = pool.NowUtcMs - step.Pool.TimeUtcMs;
        }
    }

    private async Task SendNewsAsync(BrokerSession session, CancellationToken cancellation)
    {
        object? toldAlarms = null;
        int? toldTrades = null;
        while (true)
        {
            // An event leaves its lane only once the broker has it.
            while (news.Reader.TryPeek(out var letter))
            {
                await session.PublishToAsync(letter.Topic, letter.Payload, retain: false, cancellation);
                news.Reader.TryRead(out _);
            }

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

    private sealed record Letter(string Topic, byte[] Payload);
}
