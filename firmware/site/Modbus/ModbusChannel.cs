using System;
using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Site.Modbus;

/// <summary>A Modbus client on one link, with one request under way at a time. It never waits.</summary>
internal sealed class ModbusChannel(IByteLink link, DeviceSettings settings)
{
    /// <summary>One lost reply keeps the connection: a device that takes a single client may not let us back in soon.</summary>
    private const int SilencesBeforeReopening = 2;

    /// <summary>A device that floods us gets this many reads per turn, so that the others still get theirs.</summary>
    private const int MostReadsPerTurn = 16;

    private readonly ReopeningLink reopening = new(link);
    private readonly Framing framing = settings.Rtu ? new RtuFraming(receivesRequests: false) : new TcpFraming();
    private readonly Transaction transaction = new();

    /// <summary>On a serial line at least 3.5 characters of 11 bits, rounded up and with a millisecond for the clock's grain.</summary>
    private int gapMs = settings.Rtu ? (38_500 / settings.Link.Baud) + 2 : 0;

    private int connectPauseMs;
    private IModbusDriver[] drivers = new IModbusDriver[0];
    private IModbusDriver? waiting;
    private int turn;
    private int transactionId;
    private int silences;
    private long busyUntilMs;
    private bool wasOpen;

    public DeviceSettings Settings => settings;

    /// <summary>The link keeps the longest pauses that any of its devices asks for.</summary>
    public void Attach(IModbusDriver driver, DeviceSettings device)
    {
        // The clock counts whole milliseconds, so one more makes sure of the pause.
        gapMs = Whole.Max(gapMs, device.RequestGapMs == 0 ? 0 : device.RequestGapMs + 1);
        connectPauseMs = Whole.Max(connectPauseMs, Whole.Max(device.ConnectPauseMs, device.RequestGapMs));
        var more = new IModbusDriver[drivers.Length + 1];
        Array.Copy(drivers, more, drivers.Length);
        more[drivers.Length] = driver;
        drivers = more;
    }

    /// <summary>When the channel needs a turn even if no byte comes.</summary>
    public long WakeMs(long nowMs)
    {
        if (busyUntilMs > nowMs)
        {
            return busyUntilMs;
        }

        var wakeMs = long.MaxValue;
        foreach (var driver in drivers)
        {
            var driverMs = driver.WakeMs;
            if (driverMs > nowMs && driverMs < wakeMs)
            {
                wakeMs = driverMs;
            }
        }

        return wakeMs;
    }

    public void Receive(long nowMs)
    {
        for (var reads = 0; wasOpen && reads < MostReadsPerTurn; reads++)
        {
            var count = link.Read(framing.Incoming, framing.Count, framing.Wanted);
            if (count == 0)
            {
                break;
            }

            Take(framing.Advance(count), nowMs);
        }

        if (wasOpen && link.State != LinkState.Open)
        {
            Drop(link.Failure);
        }
        else if (waiting != null && nowMs >= busyUntilMs)
        {
            GiveUp(nowMs);
        }
    }

    public void Send(long nowMs)
    {
        if (!wasOpen)
        {
            if (!reopening.KeepOpen(nowMs))
            {
                TellLinkLost(reopening.Failure);
                return;
            }

            wasOpen = true;
            busyUntilMs = Whole.Max(busyUntilMs, nowMs + connectPauseMs);
        }

        for (var asked = 0; waiting == null && nowMs >= busyUntilMs && asked < drivers.Length; asked++)
        {
            turn = (turn + 1) % drivers.Length;
            if (drivers[turn].Prepare(transaction, nowMs))
            {
                Transmit(drivers[turn], nowMs);
            }
        }
    }

    private void Transmit(IModbusDriver driver, long nowMs)
    {
        waiting = driver;
        busyUntilMs = nowMs + settings.TimeoutMs;
        if (settings.Rtu)
        {
            framing.Clear();
        }
        else
        {
            transactionId = (transactionId + 1) & 0xFFFF;
        }

        var pduLength = transaction.EncodeRequest(framing.Outgoing, framing.PduOffset);
        link.Write(framing.Outgoing, framing.Wrap(transactionId, transaction.Unit, pduLength));
    }

    private void Take(FrameState state, long nowMs)
    {
        if (state == FrameState.Broken && !settings.Rtu)
        {
            Drop("it sent something that is not Modbus TCP");
        }
        else if (state == FrameState.Complete)
        {
            var ours = waiting != null && framing.TransactionId == transactionId && framing.Unit == transaction.Unit;
            var outcome = ours ? transaction.DecodeReply(framing.Incoming, framing.PduOffset, framing.PduLength) : Outcome.NoAnswer;
            framing.Clear();
            if (outcome != Outcome.NoAnswer)
            {
                silences = 0;
                Finish(outcome, nowMs, gapMs);
            }
        }
    }

    private void GiveUp(long nowMs)
    {
        var halfAFrame = framing.Count > 0 && !settings.Rtu;

        // RTU numbers nothing, so the line rests for another timeout, and a late reply falls into that rest.
        Finish(Outcome.NoAnswer, nowMs, Whole.Max(settings.Rtu ? settings.TimeoutMs : 0, gapMs));
        if (halfAFrame || ++silences >= SilencesBeforeReopening * drivers.Length)
        {
            Drop(halfAFrame ? "it stopped in the middle of a reply" : "no answer");
        }
    }

    private void Finish(int outcome, long nowMs, int restMs)
    {
        var driver = waiting;
        waiting = null;
        busyUntilMs = nowMs + restMs;
        driver?.Complete(transaction, outcome, nowMs);
    }

    private void Drop(string reason)
    {
        link.Close();
        framing.Clear();
        wasOpen = false;
        waiting = null;
        silences = 0;
        if (!settings.Rtu)
        {
            busyUntilMs = 0;
        }

        TellLinkLost(reason);
    }

    private void TellLinkLost(string reason)
    {
        foreach (var driver in drivers)
        {
            driver.LinkLost(reason);
        }
    }
}
