using FcrController.Site.Ports;
using FcrController.SystemCalls;

namespace FcrController.Host.Storage;

/// <summary>Saved state as files, each replaced whole by a thread of its own. Only the newest bytes of a slot wait their turn.</summary>
internal sealed class FileStateStore : IStateStore, IDisposable
{
    private const int LargestBytes = 1 << 20;
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StalledAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(3);

    private readonly string directory;
    private readonly byte[]?[] waiting = new byte[Enum.GetValues<StateSlot>().Length][];
    private readonly string?[] failures = new string[Enum.GetValues<StateSlot>().Length];
    private readonly AutoResetEvent work = new(false);
    private readonly Thread writer;
    private TaskCompletionSource<bool> nextPass = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long writingSinceTicks = long.MaxValue;
    private volatile bool closing;

    public FileStateStore(string directory)
    {
        this.directory = directory;
        writer = new Thread(WriteUntilClosed) { Name = "saved state", IsBackground = true };
        writer.Start();
    }

    public string? Failure => Environment.TickCount64 - Volatile.Read(ref writingSinceTicks) > StalledAfter.TotalMilliseconds
        ? "the disk does not answer"
        : failures[(int)StateSlot.Instructions] ?? failures[(int)StateSlot.Controller];

    /// <summary>A file that cannot be read comes back empty, which the loop takes for corrupt.</summary>
    public byte[]? Load(StateSlot slot)
    {
        try
        {
            var file = new FileInfo(PathOf(slot));
            return !file.Exists ? null : file.Length is 0 or > LargestBytes ? [] : File.ReadAllBytes(file.FullName);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    public void SetAside(StateSlot slot) =>
        Attempt(slot, () => File.Move(PathOf(slot), $"{PathOf(slot)}.set-aside-{DateTime.UtcNow:yyyyMMdd'T'HHmmssfff}", overwrite: true));

    public void Save(StateSlot slot, byte[] bytes, int length)
    {
        Volatile.Write(ref waiting[(int)slot], bytes[..length]);
        work.Set();
    }

    /// <summary>Completes once all that was saved so far has been tried; true if it is on the disk.</summary>
    public Task<bool> FlushAsync()
    {
        var pass = Volatile.Read(ref nextPass).Task;
        work.Set();
        return pass;
    }

    public void Dispose()
    {
        closing = true;
        work.Set();
        if (writer.Join(ShutdownPatience))
        {
            work.Dispose();
        }
    }

    private string PathOf(StateSlot slot) =>
        Path.Combine(directory, slot == StateSlot.Controller ? "controller.state" : "instructions.state");

    private void WriteUntilClosed()
    {
        for (var last = false; !last;)
        {
            work.WaitOne(Failure == null ? Timeout.InfiniteTimeSpan : RetryPause);
            last = closing;
            var pass =
                Interlocked.Exchange(ref nextPass, new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously));
            Volatile.Write(ref writingSinceTicks, Environment.TickCount64);
            foreach (var slot in Enum.GetValues<StateSlot>())
            {
                if (Interlocked.Exchange(ref waiting[(int)slot], null) is { } bytes && !Attempt(slot, () => Replace(PathOf(slot), bytes)))
                {
                    Interlocked.CompareExchange(ref waiting[(int)slot], bytes, null);
                }
            }

            Volatile.Write(ref writingSinceTicks, long.MaxValue);
            pass.SetResult(Failure == null);
        }
    }

    private bool Attempt(StateSlot slot, Action action)
    {
        try
        {
            action();
            failures[(int)slot] = null;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that passes the size limit of the process as an argument out of range.
            failures[(int)slot] = problem.Message;
        }

        return failures[(int)slot] == null;
    }

    private void Replace(string path, byte[] bytes)
    {
        var temporary = path + ".new";
        using (var file = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
        {
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }

        File.Move(temporary, path, overwrite: true);

        // The new name outlives a power cut only once the folder is on the disk too.
        if (OperatingSystem.IsLinux() && Libc.Open(directory, 0) is var folder and >= 0)
        {
            _ = Libc.Sync(folder);
            _ = Libc.Close(folder);
        }
    }
}
