using System.Threading.Channels;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site.Messages;

namespace FcrController.Broker;

/// <summary>
/// What goes to the broker, and in which order. Live rows come from memory, so they do not depend on the disk.
/// Whatever misses that chance follows from the journal, each topic at its own pace.
/// </summary>
internal sealed class Outbox
{
    /// <summary>After a broker's restart its subscribers need a moment to come back too.</summary>
    private const int BacklogDelayMs = 3_000;
    private const int BacklogPauseMs = 500;
    private const int RefusedPauseMs = 10_000;

    /// <summary>Neither a journal that opens late nor a change of the status wakes us.</summary>
    private const int LongestWaitMs = 1_000;

    private readonly Channel<Entry> liveRecords = Newest<Entry>(8);
    private readonly Channel<Entry> liveEvents = Newest<Entry>(128);
    private readonly Channel<bool> news = Newest<bool>(1);
    private readonly MessageBuffer buffer = new();
    private readonly EventLog events;
    private readonly Action<JsonWriter> writeStatus;
    private readonly Backlog records;
    private readonly Backlog[] topics;

    /// <summary>Make it before the journal starts.</summary>
    /// <param name="eventTopics">The kinds of event that go to each subtopic. Other kinds are not sent.</param>
    /// <param name="writeStatus">The members of the retained status, which is sent again whenever they change.</param>
    public Outbox(JournalWriter journal, EventLog events, Dictionary<string, string[]> eventTopics, Action<JsonWriter> writeStatus)
    {
        this.events = events;
        this.writeStatus = writeStatus;
        records = new Backlog("record", null, journal);
        topics = [.. eventTopics.Select(topic => new Backlog(topic.Key, topic.Value, journal)), records];
    }

    /// <summary>Journaled records that the broker has not acknowledged.</summary>
    public long UnsentRecords => records.Unsent;

    public void Offer(Entry entry)
    {
        if (TopicOf(entry) is not null)
        {
            (entry is RecordEntry ? liveRecords : liveEvents).Writer.TryWrite(entry);
            news.Writer.TryWrite(true);
        }
    }

    /// <summary>Until the connection fails.</summary>
    public async Task SendAsync(BrokerSession session, CancellationToken cancellation)
    {
        // Of the records that waited for this connection, only the newest is still live.
        while (liveRecords.Reader.Count > 1 && liveRecords.Reader.TryRead(out _))
        {
        }

        Array.ForEach(topics, topic => topic.DueMs = Environment.TickCount64 + BacklogDelayMs);
        byte[] toldStatus = [];
        while (true)
        {
            // Noted first: whatever the journal has numbered by now has had its chance to go out live in the next line.
            Array.ForEach(topics, topic => topic.NoteWritten());
            await SendLiveAsync(session, cancellation);
            toldStatus = await SendChangedStatusAsync(session, toldStatus, cancellation);
            foreach (var topic in topics.Where(topic => Environment.TickCount64 >= topic.DueMs))
            {
                topic.DueMs = Environment.TickCount64 + BacklogPauseMs;
                await topic.SendSomeAsync(entry => SendOldAsync(session, topic, entry, cancellation));
            }

            await WaitAsync(topics.Where(topic => topic.IsBehind).Min(topic => (long?)topic.DueMs), cancellation);
        }
    }

    public async Task SendLiveAsync(BrokerSession session, CancellationToken cancellation)
    {
        while (liveRecords.Reader.TryRead(out var entry) || liveEvents.Reader.TryRead(out entry))
        {
            var topic = TopicOf(entry)!;
            if (await PublishAsync(session, topic, entry, cancellation))
            {
                topic.SentLive(entry);
            }
        }

        Array.ForEach(topics, topic => topic.Settle());
    }

    /// <summary>A queue that drops its oldest item to take a new one.</summary>
    public static Channel<T> Newest<T>(int count, Action<T>? dropped = null) =>
        Channel.CreateBounded(new BoundedChannelOptions(count) { FullMode = BoundedChannelFullMode.DropOldest }, dropped);

    private Backlog? TopicOf(Entry entry) => entry switch
    {
        RecordEntry => records,
        EventEntry happening => Array.Find(topics, topic => topic.Carries(happening.Kind)),
        _ => null,
    };

    private async Task WaitAsync(long? untilMs, CancellationToken cancellation)
    {
        using var pause = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        pause.CancelAfter(untilMs is { } dueMs ? (int)Math.Clamp(dueMs - Environment.TickCount64, 1, LongestWaitMs) : LongestWaitMs);
        await ((Task)news.Reader.ReadAsync(pause.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>A live record goes before the rest of the batch.</summary>
    private async Task<bool> SendOldAsync(BrokerSession session, Backlog topic, Entry entry, CancellationToken cancellation)
    {
        if (liveRecords.Reader.Count > 0)
        {
            return false;
        }

        var taken = await PublishAsync(session, topic, entry, cancellation);
        if (!taken)
        {
            topic.DueMs = Environment.TickCount64 + RefusedPauseMs;
        }

        return taken;
    }

    private Task<bool> PublishAsync(BrokerSession session, Backlog topic, Entry entry, CancellationToken cancellation)
    {
        if (entry is EventEntry happening)
        {
            return session.PublishAsync(topic.Subtopic, happening.Json, cancellation);
        }

        var record = ((RecordEntry)entry).Record;
        RecordMessage.WriteJson(buffer.Clear(), ref record);
        return session.PublishAsync(topic.Subtopic, buffer.Bytes[..buffer.Length], cancellation);
    }

    /// <summary>Returns the members that the broker now has.</summary>
    private async Task<byte[]> SendChangedStatusAsync(BrokerSession session, byte[] told, CancellationToken cancellation)
    {
        var json = new JsonWriter(buffer.Clear()).Open().Flag("online", true).Time("time_utc", events.NowUtcMs);
        var start = buffer.Length;
        writeStatus(json);
        json.Close();
        var members = buffer.Bytes[start..buffer.Length];
        if (!members.AsSpan().SequenceEqual(told))
        {
            await session.PublishAsync("status", buffer.Bytes[..buffer.Length], cancellation);
        }

        return members;
    }
}
