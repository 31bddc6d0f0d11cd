using System.Runtime.InteropServices;
using FcrController.Site.Settings;
using FcrController.SystemCalls;
using Microsoft.Win32.SafeHandles;

namespace FcrController.Host.Links;

/// <summary>
/// A Linux serial port, opened directly. System.IO.Ports hands each read over from a thread of its own that polls every millisecond,
/// which costs both reaction time and idle CPU.
/// </summary>
internal sealed unsafe class SerialLink(LinkSettings settings, Action wake) : HostLink<SafeFileHandle>(wake)
{
    public override nint Descriptor => Handle!.DangerousGetHandle();

    protected override SafeFileHandle Connect(CancellationToken cancellation)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new IOException($"{settings}: fcrd opens serial ports on Linux only; use a serial device server, \"tcp://host:port\"");
        }

        var descriptor = Libc.Open(settings.Address, Libc.OpenReadWriteNoWait);
        if (descriptor < 0)
        {
            throw new IOException(LastError());
        }

        var handle = new SafeFileHandle(descriptor, ownsHandle: true);

        // Two readers would each get half of every telegram.
        var problem = Libc.Lock(descriptor, Libc.LockExclusiveNoWait) != 0
            ? $"{settings}: another program has this port"
            : Configure(descriptor);
        if (problem != null)
        {
            handle.Dispose();
            throw new IOException(problem);
        }

        return handle;
    }

    /// <summary>Closing waits for unsent bytes, and for a USB adapter that may be gone.</summary>
    protected override void Release(SafeFileHandle handle) => Task.Run(handle.Dispose);

    protected override int Read(SafeFileHandle handle, Span<byte> buffer)
    {
        fixed (byte* bytes = buffer)
        {
            var count = (int)Libc.Read((int)Descriptor, bytes, buffer.Length);
            return count > 0 ? count
                : count == 0 ? Break($"{settings}: the port is gone")
                : Marshal.GetLastPInvokeError() is Libc.WouldBlock or Libc.Interrupted ? 0
                : Break(LastError());
        }
    }

    protected override void Write(SafeFileHandle handle, ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = bytes)
        {
            if (Libc.Write((int)Descriptor, start, bytes.Length) != bytes.Length)
            {
                Break($"{settings}: the port takes no bytes");
            }
        }
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private string? Configure(int descriptor)
    {
        if (!TerminalSettings.TryRead(descriptor, out var terminal))
        {
            return LastError();
        }

        terminal.MakeRaw(
            sevenBits: settings.DataBits == 7,
            twoStopBits: settings.StopBits == 2,
            parity: settings.Parity != SerialParity.None,
            odd: settings.Parity == SerialParity.Odd);
        terminal.Baud = settings.Baud;
        if (!terminal.TryWrite(descriptor) || !TerminalSettings.TryRead(descriptor, out terminal))
        {
            return LastError();
        }

        // Only the speed is compared: a pseudo-terminal keeps no framing, and a real port that drops it gives unreadable lines.
        if (terminal.Baud != settings.Baud)
        {
            return $"{settings}: the port does not take {settings.Baud} baud";
        }

        _ = Libc.Flush(descriptor, Libc.FlushBothQueues);
        return null;
    }

    private string LastError() => $"{settings}: {Marshal.GetLastPInvokeErrorMessage()}";
}
