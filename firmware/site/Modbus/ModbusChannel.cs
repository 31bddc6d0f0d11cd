using System;
using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Site.Modbus;

/// <summary>A Modbus client on one link, with one request under way at a time. It never waits.</summary>
/// <param name="idleLookMs">
/// How often to read the link while no reply is awaited; 0 for every turn, as a host that wakes on bytes needs.
/// </param>
internal sealed class ModbusChannel(IByteLink link, DeviceSettings settings, int idleLookMs = 0)
{
    /// <summary>One lost reply keeps the connection: a device that takes a single client may not let us back in soon.</summary>
    private const int SilencesBeforeReopening = 2;

    private const int ShortestRestMs = 1_000;

    /// <summary>A device that floods us gets this many reads per turn, so that the others still get theirs.</summary>
    private const int MostReadsPerTurn = 16;

    private readonly bool rtu = settings.Rtu;
    private readonly int timeoutMs = settings.TimeoutMs;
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
    private long idleLookAtMs;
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

    public void Receive(long nowMs)
    {
        if (!wasOpen || (waiting == null && nowMs < idleLookAtMs))
        {
            return;
        }

        idleLookAtMs = nowMs + idleLookMs;
        if (!ReadFrames(nowMs) && link.State != LinkState.Open)
        {
            Drop(link.Failure);
        }
        else if (waiting != null && nowMs >= busyUntilMs)
        {
            GiveUp(nowMs);
        }
    }

    /// <summary>Returns when the channel needs a turn even if no byte comes.</summary>
    public long Send(long nowMs)
    {
        if (!wasOpen && !Open(nowMs))
        {
            return long.MaxValue;
        }

        if (nowMs < busyUntilMs)
        {
            return busyUntilMs;
        }

        var wakeMs = long.MaxValue;
        for (var left = waiting == null ? drivers.Length : 0; left > 0; left--)
        {
            turn = (turn + 1) % drivers.Length;
            var driver = drivers[turn];
            if (driver.Prepare(transaction, nowMs))
            {
                Transmit(driver, nowMs);
                return busyUntilMs;
            }

            var driverMs = driver.WakeMs;
            if (driverMs < wakeMs && driverMs > nowMs)
            {
                wakeMs = driverMs;
            }
        }

        return wakeMs;
    }

    private bool Open(long nowMs)
    {
        wasOpen = reopening.KeepOpen(nowMs);
        if (wasOpen)
        {
            busyUntilMs = Whole.Max(busyUntilMs, nowMs + connectPauseMs);
        }
        else
        {
            TellLinkLost(reopening.Failure);
        }

        return wasOpen;
    }

    /// <summary>False if the last read brought nothing, which is all that a link that has closed shows.</summary>
    private bool ReadFrames(long nowMs)
    {
        for (var reads = 0; reads < MostReadsPerTurn; reads++)
        {
            // A TCP frame comes in one read. On a serial line noise must not take the start of the next frame with it.
            var room = rtu ? framing.Wanted : Framing.LongestFrame - framing.Count;
            var count = link.Read(framing.Incoming, framing.Count, room);
            if (count == 0)
            {
                return false;
            }

            var state = framing.Advance(count);
            while (state == FrameState.Complete)
            {
                TakeFrame(nowMs);
                state = framing.Count == 0 ? FrameState.Partial : framing.Advance(0);
            }

            if (state == FrameState.Broken && !rtu)
            {
                Drop("it sent something that is not Modbus TCP");
                return true;
            }

            if (count < room)
            {
                break;
            }
        }

        return true;
    }

    private void Transmit(IModbusDriver driver, long nowMs)
    {
        if (rtu)
        {
            // A late reply that still lies in the link would be taken for the answer to this request.
            ReadFrames(nowMs);
            framing.Clear();
        }
        else
        {
            transactionId = (transactionId + 1) & 0xFFFF;
        }

        waiting = driver;
        busyUntilMs = nowMs + timeoutMs;
        var pduLength = transaction.EncodeRequest(framing.Outgoing, framing.PduOffset);
        link.Write(framing.Outgoing, framing.Wrap(transactionId, transaction.Unit, pduLength));
    }

    private void TakeFrame(long nowMs)
    {
        var ours = waiting != null && framing.TransactionId == transactionId && framing.Unit == transaction.Unit;
        var outcome = ours ? transaction.DecodeReply(framing.Incoming, framing.PduOffset, framing.PduLength) : Outcome.NoAnswer;
        if (outcome != Outcome.NoAnswer)
        {
            silences = 0;
            Finish(outcome, nowMs, gapMs);
        }

        framing.DropFrame();
    }

    private void GiveUp(long nowMs)
    {
        var halfAFrame = framing.Count > 0 && !rtu;

        // RTU numbers nothing, so the line rests for another timeout, or a second at least, and a late reply falls into that rest.
        Finish(Outcome.NoAnswer, nowMs, Whole.Max(rtu ? Whole.Max(timeoutMs, ShortestRestMs) : 0, gapMs));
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
        if (!rtu)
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
