using System.Runtime.InteropServices;
using FcrController.SystemCalls;

namespace FcrController.Bench.Wires;

/// <summary>A Linux pseudo-terminal with a symbolic link to its far end, which a controller opens like any serial port.</summary>
internal sealed unsafe class PseudoTerminal : IPeer
{
    private const string TerminalFolder = "/dev/pts/";

    private readonly string path;
    private readonly int near;

    /// <summary>Held open, so that the line keeps its settings and does not hang up between two controllers.</summary>
    private readonly int far;
    private int disposed;

    public PseudoTerminal(string path)
    {
        this.path = path;
        var name = stackalloc byte[128];
        near = Libc.OpenPseudoTerminal(Libc.OpenReadWriteNoWait);
        var named = near >= 0 && Libc.UnlockFarEnd(near) == 0 && Libc.NameOfFarEnd(near, name, 128) == 0;
        var farName = named ? Marshal.PtrToStringUTF8((nint)name)! : "";
        if (!named || (far = Libc.Open(farName, Libc.OpenReadWriteNoWait)) < 0 || !TerminalSettings.TryRead(far, out var terminal))
        {
            throw new IOException($"No pseudo-terminal: {Marshal.GetLastPInvokeErrorMessage()}");
        }

        terminal.MakeRaw();
        _ = terminal.TryWrite(far);
        File.Delete(path);
        File.CreateSymbolicLink(path, farName);
    }

    /// <summary>The speed that the controller has set, which a pseudo-terminal otherwise ignores.</summary>
    public int Baud => TerminalSettings.TryRead(far, out var terminal) ? terminal.Baud : 0;

    /// <summary>Nothing is there, or only a link to a pseudo-terminal, as a bench that was killed leaves one.</summary>
    public static bool CanTake(string path) => OperatingSystem.IsLinux()
        && (new FileInfo(path).LinkTarget is { } target ? target.StartsWith(TerminalFolder, StringComparison.Ordinal) : !Path.Exists(path));

    public int Receive(byte[] buffer, int offset, int count)
    {
        var wait = new Libc.PollEntry { Descriptor = near, Wanted = Libc.PollIn };
        var ready = Libc.Poll(&wait, 1, 100) > 0;
        fixed (byte* bytes = buffer)
        {
            return Volatile.Read(ref disposed) != 0 ? -1 : ready ? Math.Max((int)Libc.Read(near, bytes + offset, count), 0) : 0;
        }
    }

    public void Send(byte[] bytes, int count)
    {
        fixed (byte* start = bytes)
        {
            if (Volatile.Read(ref disposed) == 0 && Libc.Write(near, start, count) != count)
            {
                _ = Libc.Flush(far, Libc.FlushInput);
            }
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, 1) == 0)
        {
            File.Delete(path);
            _ = Libc.Close(far);
            _ = Libc.Close(near);
        }
    }
}
