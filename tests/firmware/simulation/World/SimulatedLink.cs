using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;

namespace FcrController.Simulation.Tests.World;

/// <summary>
/// A serial line or a TCP connection to the bench's devices, with delay, replies in pieces, and the ways in which each dies.
/// </summary>
internal sealed class SimulatedLink(BenchDevice[] devices, SimulatedSite world) : IByteLink
{
    private readonly ModbusEndpoint? endpoint = devices[0] is RegisterDevice
        ? new ModbusEndpoint([.. devices.Cast<RegisterDevice>()])
        : null;
    private readonly Queue<(long DueMs, int Count)> arrivals = new();
    private readonly byte[] ring = new byte[1 << 16];
    private ModbusServer? server;
    private int head;
    private int tail;
    private int arrived;
    private long lastDueMs;
    private long opensAtMs = long.MaxValue;

    /// <summary>It looks open and carries nothing, like a pulled adapter or cable, until it is opened again.</summary>
    private bool dead;

    public BenchDevice Device => devices[0];

    public LinkState State { get; private set; }

    public string Failure { get; private set; } = "";

    public long NextEventMs => Math.Min(opensAtMs, arrivals.TryPeek(out var next) ? next.DueMs : long.MaxValue);

    private bool Unplugged => BenchDevice.PortIsDown(devices);

    public void Open()
    {
        Close();
        State = LinkState.Opening;

        // A host that is down may say so, or say nothing.
        opensAtMs = Unplugged && !Device.Link.IsSerial && world.Random.Next(2) == 0 ? long.MaxValue : world.NowMs + 1;
    }

    public void Close()
    {
        State = LinkState.Closed;
        opensAtMs = long.MaxValue;
        arrivals.Clear();
        head = tail = arrived = 0;
        lastDueMs = 0;
        dead = false;
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        count = Math.Min(count, arrived);
        ring.AsSpan(head, count).CopyTo(buffer.AsSpan(offset));
        head += count;
        arrived -= count;
        if (head == tail)
        {
            head = tail = 0;
        }

        return count;
    }

    public void Write(byte[] buffer, int count)
    {
        var framing = server!.Framing;
        for (var at = 0; at < count && !dead && State == LinkState.Open;)
        {
            var piece = Math.Min(framing.Wanted, count - at);
            buffer.AsSpan(at, piece).CopyTo(framing.Incoming.AsSpan(framing.Count));
            at += piece;
            if (framing.Advance(piece) == FrameState.Complete)
            {
                world.Bench.AdvanceTo(world.NowMs);
                world.Requested?.Invoke(Device, framing);
                var (length, delayMs) = endpoint!.Answer(server);
                world.NoteAnswer();
                Carry(framing.Outgoing.AsSpan(0, length), delayMs + world.LatencyMs(Device));
            }
        }
    }

    /// <summary>Bytes from the device, which arrive in order.</summary>
    public void Carry(ReadOnlySpan<byte> bytes, int delayMs)
    {
        if (State == LinkState.Open && !dead && bytes.Length > 0)
        {
            bytes.CopyTo(ring.AsSpan(tail));
            tail += bytes.Length;
            var first = world.Random.Next(50) == 0 ? world.Random.Next(bytes.Length) : bytes.Length;
            arrivals.Enqueue((lastDueMs = Math.Max(lastDueMs, world.NowMs + delayMs), first));
            if (first < bytes.Length)
            {
                arrivals.Enqueue((lastDueMs += 2, bytes.Length - first));
            }
        }
    }

    public void Deliver()
    {
        if (world.NowMs >= opensAtMs)
        {
            opensAtMs = long.MaxValue;
            State = Unplugged || endpoint?.TurnsClientsAway == true ? LinkState.Closed : LinkState.Open;
            Failure = "refused";
            server = endpoint?.NewServer();
        }

        while (arrivals.TryPeek(out var next) && next.DueMs <= world.NowMs)
        {
            arrived += arrivals.Dequeue().Count;
        }
    }

    public void FollowFaults()
    {
        if (State == LinkState.Open && (Unplugged || (!Device.Link.IsSerial && Device.Has(Fault.DeadSocket))))
        {
            dead = true;
            if (Unplugged && !Device.Link.IsSerial && world.Random.Next(2) == 0)
            {
                Close();
                Failure = "reset";
            }
        }
    }
}
