using FcrController.Journal.Events;

namespace FcrController.Journal.Storage;

/// <summary>
/// The one thread that writes a database, so that a stalled disk holds up nobody else. What cannot be written waits, within bounds.
/// A damaged file is set aside, and a new one started.
/// </summary>
internal abstract class DatabaseWriter(string path, IReadOnlyList<string> migrations, ActiveAlarms alarms, TimeProvider time)
{
    private const int MostQuestions = 256;

    /// <summary>A larger file would take too long to read at every start; its damage shows when it is touched.</summary>
    private const long LargestVerifiedBytes = 16 * 1024 * 1024;

    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StalledAfter = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Shared with other threads, under the lock of the first.
    private readonly List<Entry> waiting = [];
    private readonly Dictionary<Type, int> waitingBytes = [];
    private readonly Queue<Action<Database>> questions = new();
    private bool started;
    private bool stopping;

    private Database? database;
    private bool openedBefore;
    private long fileBytes;
    private long busySince;
    private long? syncedAt;
    private long? setAsideAt;
    private long drops;

    /// <summary>Raised on the writer's thread when a lost or damaged file has been given up.</summary>
    public event Action? FileReplaced;

    public long Drops => Interlocked.Read(ref drops);

    public bool IsStalled => Volatile.Read(ref busySince) is not 0 and var since && time.GetElapsedTime(since) > StalledAfter;

    public void Start()
    {
        started = true;
        new Thread(Run) { Name = "journal", IsBackground = true }.Start();
    }

    public void Append(Entry entry)
    {
        lock (waiting)
        {
            var bytes = waitingBytes.GetValueOrDefault(entry.GetType()) + entry.Bytes;
            if (bytes > entry.MostWaitingBytes)
            {
                Interlocked.Increment(ref drops);
                return;
            }

            waiting.Add(entry);
            waitingBytes[entry.GetType()] = bytes;
            Monitor.Pulse(waiting);
        }
    }

    /// <summary>Runs on the writer's thread once the file can be written, which may be never. The default if it fails.</summary>
    public Task<T?> QueryAsync<T>(Func<Database, T> question)
    {
        var answer = new TaskCompletionSource<T?>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
        {
            if (questions.Count == MostQuestions)
            {
                return Task.FromResult<T?>(default);
            }

            questions.Enqueue(open =>
            {
                try
                {
                    answer.SetResult(question(open));
                }
                finally
                {
                    answer.TrySetResult(default);
                }
            });
            Monitor.Pulse(waiting);
        }

        return answer.Task;
    }

    public Task StopAsync()
    {
        lock (waiting)
        {
            stopping = true;
            Monitor.Pulse(waiting);
        }

        return started ? ended.Task : Task.CompletedTask;
    }

    /// <summary>After each opening of the file, before anything is written.</summary>
    protected virtual void Opened(Database open)
    {
    }

    /// <summary>Commits the batch, which may be empty. If this throws, the same entries come again.</summary>
    /// <param name="durable">Every 30 s, and at the end: the time to wait for the disk, and to tidy.</param>
    protected abstract void Write(Database open, Entry[] batch, bool durable);

    /// <summary>Does a short piece of whatever can wait. True if there is more; it is then called again soon.</summary>
    protected virtual bool CatchUp(Database open) => false;

    /// <summary>Anything that escaped this thread would end the process, and control with it.</summary>
    private static Exception? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception problem)
        {
            return problem;
        }
    }

    private void Run()
    {
        var behind = false;
        for (var last = false; !last;)
        {
            last = WaitForWork(behind);
            Volatile.Write(ref busySince, time.GetTimestamp());
            var problem = Attempt(() => behind = Work(last));
            if (problem is not null || last)
            {
                Attempt(Close);
            }

            if (problem is not null && Database.IsCorruption(problem))
            {
                problem = Attempt(() => NoteReplaced(SetAsideFiles.Move(path, time.GetUtcNow())));
            }

            Volatile.Write(ref busySince, 0);
            alarms.Set(OwnAlarm.JournalFailed, problem is not null, problem?.Message ?? "");
            if (problem is not null && !last)
            {
                Thread.Sleep(RetryAfter);
            }
        }

        ended.SetResult();
    }

    /// <summary>True if it is to be the last work.</summary>
    private bool WaitForWork(bool behind)
    {
        lock (waiting)
        {
            while (waiting.Count == 0 && questions.Count == 0 && !stopping && !behind)
            {
                Monitor.Wait(waiting);
            }

            return stopping;
        }
    }

    /// <summary>True if more is to be caught up on.</summary>
    private bool Work(bool last)
    {
        CheckFile();
        var open = database ?? Open(verify: !openedBefore && fileBytes <= LargestVerifiedBytes);
        Entry[] batch;
        lock (waiting)
        {
            batch = [.. waiting];
        }

        var now = time.GetTimestamp();
        var durable = last || syncedAt is not { } at || time.GetElapsedTime(at, now) >= SyncEvery;
        Write(open, batch, durable);
        if (durable)
        {
            syncedAt = now;
        }

        lock (waiting)
        {
            waiting.RemoveRange(0, batch.Length);
            Array.ForEach(batch, entry => waitingBytes[entry.GetType()] -= entry.Bytes);
        }

        while (TakeQuestion() is { } question)
        {
            question(open);
        }

        if (setAsideAt is { } then && time.GetElapsedTime(then) > OwnAlarm.Notice)
        {
            alarms.Set(OwnAlarm.JournalSetAside, false);
        }

        return !last && CatchUp(open);
    }

    /// <summary>SQLite notices neither: it writes on to a file that was moved, and takes an empty one for a new one.</summary>
    private void CheckFile()
    {
        var file = new FileInfo(path);
        if (!file.Exists && database is not null)
        {
            // On closing, SQLite would drop the moved file's log.
            database.Checkpoint();
            Close();
            NoteReplaced("it was moved or deleted while in use");
        }
        else if (file is { Exists: true, Length: 0 } && (fileBytes > 0 || !openedBefore))
        {
            Attempt(Close);
            NoteReplaced($"it was cut to 0 bytes: {SetAsideFiles.Move(path, time.GetUtcNow())}");
        }
        else if (file.Exists && file.Length < fileBytes)
        {
            // We never shrink it. Somebody has compacted it, or cut it short.
            Close();
            Open(verify: true);
        }

        NoteFileSize();
    }

    private void NoteFileSize() => fileBytes = new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    private Action<Database>? TakeQuestion()
    {
        lock (waiting)
        {
            return questions.TryDequeue(out var question) ? question : null;
        }
    }

    private Database Open(bool verify)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);

        // From here on an empty file is our own, which a full disk has kept from growing.
        openedBefore = true;
        database = Database.Open(path, writable: true, migrations, verify);
        NoteFileSize();
        Opened(database);
        return database;
    }

    private void Close()
    {
        var closing = database;
        database = null;
        closing?.Dispose();
    }

    private void NoteReplaced(string detail)
    {
        fileBytes = 0;
        setAsideAt = time.GetTimestamp();
        alarms.Set(OwnAlarm.JournalSetAside, true, detail);
        FileReplaced?.Invoke();
    }
}
