using FcrController.Commissioning.Connections;
using FcrController.Site;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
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
    private (Action<Transaction> Ask, Action<Transaction, int> Take)? pending;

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
        int[]? registers = null;
        Exchange(
            read => read.Set(unit, function, address, count),
            (read, outcome) => registers = outcome == Outcome.Done ? [.. Enumerable.Range(0, count).Select(read.Register)] : null);
        return registers;
    }

    /// <summary>Takes one step along a SunSpec chain.</summary>
    public void Walk(SunSpecChain chain, int unit) => Exchange(read => chain.Ask(read, unit), chain.Take);

    public void Dispose() => connections.Dispose();

    bool IModbusDriver.Prepare(Transaction transaction, long nowMs)
    {
        pending?.Ask(transaction);
        return pending != null;
    }

    void IModbusDriver.Complete(Transaction transaction, int outcome, long nowMs)
    {
        pending?.Take(transaction, outcome);
        (pending, LastOutcome) = (null, outcome);
    }

    void IModbusDriver.LinkLost(string reason)
    {
        if (pending != null && reason.Length > 0 && reason != Outcome.Describe(Outcome.NoAnswer))
        {
            (pending, LinkFailure) = (null, reason);
        }
    }

    private void Exchange(Action<Transaction> ask, Action<Transaction, int> take)
    {
        (pending, LastOutcome, LinkFailure) = ((ask, take), Outcome.NoAnswer, null);
        for (var endMs = surroundings.MonotonicMs + patienceMs; pending != null && surroundings.MonotonicMs < endMs;)
        {
            var nowMs = surroundings.MonotonicMs;
            connections.Wait(Math.Min(channel.Send(nowMs) - nowMs, SiteLoop.TickMs));
            channel.Receive(surroundings.MonotonicMs);
        }

        if (pending != null)
        {
            (pending, LinkFailure) = (null, "it cannot be reached");
        }
    }
}
