using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>Reads a BMS, and writes it the heartbeat that its profile has, once a second while it is online.</summary>
internal sealed class HeartbeatLine(MappedDevice device) : IModbusDriver
{
    private const int PeriodMs = 1_000;

    private WriteRequests? requests;
    private Upkeep? heartbeats;
    private int connection;
    private long dueAtMs;
    private bool lastWasWrite;

    public long WakeMs => long.MaxValue;

    public bool Prepare(Transaction transaction, long nowMs)
    {
        if (device.Online && nowMs >= dueAtMs)
        {
            Beat(nowMs);
        }

        var write = device.Online ? heartbeats?.NextDue : null;
        if ((write == null || lastWasWrite) && device.Prepare(transaction, nowMs))
        {
            lastWasWrite = false;
            return true;
        }

        lastWasWrite = write != null;
        if (write != null)
        {
            requests?.Prepare(write, transaction);
        }

        return write != null;
    }

    public void Complete(Transaction transaction, int outcome, long nowMs)
    {
        if (Pdu.IsRead(transaction.Function))
        {
            device.Complete(transaction, outcome, nowMs);
            return;
        }

        _ = requests != null && requests.Complete(transaction, outcome, nowMs);
        device.NoteOutcome(outcome, nowMs);
    }

    public void LinkLost(string reason) => device.LinkLost(reason);

    private void Beat(long nowMs)
    {
        if (heartbeats == null || connection != device.Connection)
        {
            connection = device.Connection;
            requests = new WriteRequests(device.Points, device.Map);
            heartbeats = new Upkeep(requests, inverter: null);
        }

        dueAtMs = nowMs - (nowMs % PeriodMs) + PeriodMs;
        heartbeats.MakeDue(UpkeepStep.Watchdog, onlyRiders: false, device.Points, nowMs);
    }
}
