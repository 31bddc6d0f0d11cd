using System.Collections.Concurrent;

namespace FcrController.Api.Http;

/// <summary>
/// Runs reads that may block, one at a time. It keeps its one thread, because the C library holds on to SQLite's memory for each
/// thread that has used it.
/// </summary>
internal sealed class ReadingThread : IDisposable
{
    /// <summary>Those who wait hold connections, of which commands need one too.</summary>
    private const int MostWaiting = 8;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim turn = new(1);
    private readonly BlockingCollection<Task> reads = [];
    private Thread? thread;
    private int waiting;

    /// <summary>False if its turn did not come, and it was not run.</summary>
    public async Task<bool> TryRunAsync(Action read, CancellationToken cancellation)
    {
        if (!await TakeTurnAsync(cancellation))
        {
            return false;
        }

        try
        {
            thread ??= StartThread();
            var task = new Task(read, TaskCreationOptions.RunContinuationsAsynchronously);
            reads.Add(task, CancellationToken.None);
            await task;
            return true;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>A read that hangs on the disk is not waited for.</summary>
    public void Dispose()
    {
        reads.CompleteAdding();
        turn.Dispose();
    }

    private Thread StartThread()
    {
        var started = new Thread(RunReads) { Name = "journal reads", IsBackground = true };
        started.Start();
        return started;
    }

    private void RunReads()
    {
        foreach (var read in reads.GetConsumingEnumerable())
        {
            read.RunSynchronously();
        }
    }

    private async Task<bool> TakeTurnAsync(CancellationToken cancellation)
    {
        try
        {
            return Interlocked.Increment(ref waiting) <= MostWaiting && await turn.WaitAsync(Patience, cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }
}
