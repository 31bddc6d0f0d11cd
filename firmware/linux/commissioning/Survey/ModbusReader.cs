using FcrController.Commissioning.Connections;
using FcrController.Site;
using FcrController.Site.Modbus;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Survey;

/// <summary>Reads whatever registers it is asked for, one request at a time, and waits for each answer. It cannot write.</summary>
internal sealed class ModbusReader : IModbusDriver, IDisposable
{
    private const int ConnectPatienceMs = 3_000;

    private readonly ISurroundings surroundings;
    private readonly IConnections connections;
    private readonly ModbusChannel channel;
    private readonly int patienceMs;
    private readonly Transaction request = new();
    private bool waiting;

    public ModbusReader(DeviceSettings device, ISurroundings surroundings)
    {
        this.surroundings = surroundings;
        connections = surroundings.Connect();
        channel = new ModbusChannel(connections.Create(device.Link), device);
        channel.Attach(this, device);
        patienceMs = ConnectPatienceMs + device.ConnectPauseMs + device.RequestGapMs + (2 * device.TimeoutMs);
    }

    /// <summary>The <see cref="Outcome"/> of the last read.</summary>
    public int LastOutcome { get; private set; }

    /// <summary>Why the last read found no link; null if it had one.</summary>
    public string? LinkFailure { get; private set; }

    long IModbusDriver.WakeMs => long.MaxValue;

    /// <summary>Null if the device refuses, or does not answer.</summary>
    public int[]? Read(int unit, int function, int address, int count)
    {
        request.Set(unit, function, address, count);
        (waiting, LastOutcome, LinkFailure) = (true, Outcome.NoAnswer, null);
        for (var endMs = surroundings.MonotonicMs + patienceMs; waiting && surroundings.MonotonicMs < endMs;)
        {
            var nowMs = surroundings.MonotonicMs;
            channel.Send(nowMs);
            connections.Wait(Math.Min(channel.WakeMs(nowMs) - nowMs, SiteLoop.TickMs));
            channel.Receive(surroundings.MonotonicMs);
        }

        if (waiting)
        {
            (waiting, LinkFailure) = (false, "it cannot be reached");
        }

        return LastOutcome == Outcome.Done ? request.Values[..count] : null;
    }

    public void Dispose() => connections.Dispose();

    bool IModbusDriver.Prepare(Transaction transaction, long nowMs)
    {
        transaction.Set(request.Unit, request.Function, request.Address, request.Count);
        return waiting;
    }

    void IModbusDriver.Complete(Transaction transaction, int outcome, long nowMs)
    {
        transaction.Values.CopyTo(request.Values, 0);
        (waiting, LastOutcome) = (false, outcome);
    }

    void IModbusDriver.LinkLost(string reason)
    {
        if (waiting && reason.Length > 0 && reason != Outcome.Describe(Outcome.NoAnswer))
        {
            (waiting, LinkFailure) = (false, reason);
        }
    }
}
