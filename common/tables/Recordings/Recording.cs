using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace FcrController.Tables.Recordings;

/// <summary>
/// Recorded frequency from files, folders, archives or a pipe, as batches of samples whose times only go forward. A thread of its
/// own reads ahead into a small ring of batches, so memory does not grow with the recording.
/// </summary>
internal sealed class Recording : IDisposable
{
    private const int RingSize = 6;

    private readonly BlockingCollection<Batch> free = [];
    private readonly BlockingCollection<Batch> full = [];
    private readonly CancellationTokenSource stop = new();
    private readonly RecordingFiles files;
    private readonly Thread reader;
    private ExceptionDispatchInfo? failure;
    private Batch? lent;

    private Recording(IEnumerable<string> paths, TableOptions options, long shortestHoldMs)
    {
        files = new RecordingFiles(paths, options, Statistics);
        var timeline = new Timeline(files, Statistics, shortestHoldMs, options.SkipBadRows);
        var token = stop.Token;
        reader = new Thread(() => ReadAhead(timeline, token)) { IsBackground = true, Name = "Recording" };
        reader.Start();
    }

    /// <summary>Complete once <see cref="Read"/> has returned false; until then only its statement may be used.</summary>
    public RecordingStatistics Statistics { get; } = new();

    public long BytesDone { get; private set; }

    /// <summary>0 if it is not known, as for a pipe.</summary>
    public long BytesTotal => files.BytesTotal;

    /// <param name="shortestHoldMs">
    /// A reading holds for three of the recording's steps, and at least this long, before the meter is lost.
    /// </param>
    public static Recording Open(IEnumerable<string> paths, TableOptions options, long shortestHoldMs = 3000) =>
        new(paths, options, shortestHoldMs);

    /// <summary>Gives the next batch, which is never empty and is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<Sample> samples)
    {
        do
        {
            if (lent is not null)
            {
                free.Add(lent);
            }

            if (!full.TryTake(out lent, Timeout.Infinite))
            {
                failure?.Throw();
                samples = default;
                return false;
            }

            BytesDone = lent.BytesDone;
        }
        while (lent.Count == 0);

        samples = lent.Samples.AsSpan(0, lent.Count);
        return true;
    }

    public void Dispose()
    {
        if (stop.IsCancellationRequested)
        {
            return;
        }

        stop.Cancel();

        // A read from a silent pipe cannot be interrupted; the thread then ends with the pipe or the process.
        if (reader.Join(files.HasPipe ? 100 : Timeout.Infinite))
        {
            free.Dispose();
            full.Dispose();
            stop.Dispose();
        }
    }

    private void ReadAhead(Timeline timeline, CancellationToken token)
    {
        try
        {
            for (var made = 0L; !timeline.HasEnded; made++)
            {
                var batch = made < RingSize ? new Batch() : free.Take(token);
                batch.Count = timeline.Fill(batch.Samples, token);
                batch.BytesDone = files.BytesDone;
                full.Add(batch, token);
            }
        }
        catch (Exception problem)
        {
            failure = ExceptionDispatchInfo.Capture(problem);
        }
        finally
        {
            files.Dispose();
            full.CompleteAdding();
        }
    }

    private sealed class Batch
    {
        public Sample[] Samples { get; } = new Sample[Timeline.BatchCapacity];

        public int Count { get; set; }

        public long BytesDone { get; set; }
    }
}
