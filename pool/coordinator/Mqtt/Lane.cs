using System.Threading.Channels;
using FcrController.Broker;

namespace FcrController.Pool.Mqtt;

internal sealed record Letter(string Topic, byte[] Payload);

/// <summary>
/// Items on their way to the broker, in order. One leaves the lane only when the broker has answered all its letters, so what a broken
/// connection leaves open goes again on the next. When too many wait, the oldest is dropped and counted.
/// </summary>
internal sealed class Lane<T>
{
    private readonly Channel<T> waiting;
    private readonly Queue<T> underWay = new();
    private readonly Func<T, IEnumerable<Letter>> lettersOf;
    private long dropped;

    public Lane(int mostWaiting, Func<T, IEnumerable<Letter>> lettersOf)
    {
        this.lettersOf = lettersOf;
        waiting = Outbox.Newest<T>(mostWaiting, _ => Interlocked.Increment(ref dropped));
    }

    /// <summary>Called for each item that the broker has.</summary>
    public Action<T> Delivered { get; init; } = _ => { };

    public long Dropped => Interlocked.Read(ref dropped);

    /// <summary>From any thread. It never waits.</summary>
    public void Add(T item) => waiting.Writer.TryWrite(item);

    /// <summary>Only while the lane is not sending.</summary>
    public void Clear()
    {
        TakeWaiting();
        underWay.Clear();
    }

    /// <summary>
    /// Until the connection fails. All that waits goes together, and each answer makes room for the next letter. Sending in batches would
    /// cost 40 ms for each: a stock Mosquitto holds its answers back until TCP has acknowledged the first (Nagle's algorithm), and Linux
    /// delays that acknowledgement while we send nothing.
    /// </summary>
    public async Task SendAsync(BrokerSession session, CancellationToken cancellation)
    {
        while (true)
        {
            if (underWay.Count == 0)
            {
                await waiting.Reader.WaitToReadAsync(cancellation);
                TakeWaiting();
            }

            Queue<Task> answers = new();
            foreach (var item in underWay.ToArray())
            {
                answers.Enqueue(await StartAsync(session, item, cancellation));
                while (answers.TryPeek(out var oldest) && oldest.IsCompleted)
                {
                    await FinishAsync(answers.Dequeue());
                }
            }

            while (answers.Count > 0)
            {
                await FinishAsync(answers.Dequeue());
            }
        }
    }

    private void TakeWaiting()
    {
        for (var count = waiting.Reader.Count; count > 0 && waiting.Reader.TryRead(out var item); count--)
        {
            underWay.Enqueue(item);
        }
    }

    private async Task<Task> StartAsync(BrokerSession session, T item, CancellationToken cancellation)
    {
        List<Task> answers = [];
        foreach (var letter in lettersOf(item))
        {
            answers.Add(await session.StartPublishingAsync(letter.Topic, letter.Payload, retain: false, cancellation));
        }

        return Task.WhenAll(answers);
    }

    private async Task FinishAsync(Task answer)
    {
        await answer;
        Delivered(underWay.Dequeue());
    }
}
