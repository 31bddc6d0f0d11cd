using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>
/// Takes the turns on an inverter's line. On a free line a setpoint goes first. On a busy one a setpoint, a read and one other write
/// follow each other, or a fast meter would starve a slow device.
/// </summary>
internal sealed class InverterLine(MappedDevice device, SetpointWriter writer, WritePace pace) : IModbusDriver
{
    private readonly ScaleFactorWatch watch = new();
    private Turn turn;
    private long askedMs;
    private int exponent;

    private enum Turn
    {
        Setpoint,

        /// <summary>The scale factor has just been read for it.</summary>
        CheckedSetpoint,
        Read,
        Upkeep,
    }

    public long WakeMs => watch.ReadAheadMs;

    public ISampleListener? Listener { get; set; }

    /// <summary>Its place in the site file, from 1.</summary>
    public int Number { get; init; }

    /// <summary>Positive to charge.</summary>
    public void Order(int setpointW, bool isSample, long nowMs)
    {
        pace.Order(setpointW, isSample, nowMs);
        if (isSample && writer.State == WriteState.Running)
        {
            watch.NoteSample(device.Points.ScaledSetpoint, pace.SamplePeriodMs, nowMs);
        }
    }

    public bool Prepare(Transaction transaction, long nowMs)
    {
        // Before the first read, so that a device whose replies are lost still gets its zero.
        device.LocateIfDue(nowMs);
        if (writer.LinkHasChanged)
        {
            writer.Advance(nowMs);
        }

        var session = writer.Session;
        if (session == null || writer.State == WriteState.Released)
        {
            return Asked(device.Prepare(transaction, nowMs), nowMs);
        }

        if (writer.MustBeSilent(nowMs))
        {
            return false;
        }

        pace.Review(session, nowMs);
        for (var turns = 0; turns < 3; turns++)
        {
            if (TakeTurn(session, transaction, nowMs))
            {
                return Asked(true, nowMs);
            }
        }

        turn = Turn.Setpoint;
        return false;
    }

    public void Complete(Transaction transaction, int outcome, long nowMs)
    {
        watch.NoteRoundTrip(nowMs - askedMs);
        if (Pdu.IsRead(transaction.Function))
        {
            CompleteRead(transaction, outcome, nowMs);
            return;
        }

        var wasUnderWay = writer.Evidence.Delivery == Delivery.UnderWay;
        writer.CompleteWrite(transaction, outcome, nowMs);
        device.NoteOutcome(outcome, nowMs);
        if (wasUnderWay && writer.Evidence.Delivery != Delivery.UnderWay)
        {
            // The round is over. One that failed is tried again before anything else.
            turn = outcome == Outcome.Done || writer.Evidence.IsRefused ? Turn.Read : Turn.Setpoint;
            pace.FollowUp();
            if (outcome == Outcome.Done)
            {
                Listener?.Noted(SampleKind.Acknowledged, Number, nowMs, writer.Evidence.SentW);
            }
        }
    }

    public void LinkLost(string reason) => device.LinkLost(reason);

    private bool Asked(bool prepared, long nowMs)
    {
        if (prepared)
        {
            askedMs = nowMs;
            if (device.Map.ReadsFeedWatchdog)
            {
                writer.Standing.Feed(nowMs);
            }
        }

        return prepared;
    }

    private bool TakeTurn(WriteSession session, Transaction transaction, long nowMs)
    {
        switch (turn)
        {
            case Turn.Read:
                turn = Turn.Upkeep;
                return PrepareRead(transaction, nowMs);
            case Turn.Upkeep:
                turn = Turn.Setpoint;
                return pace.PrepareUpkeep(session, transaction, nowMs);
            default:
                var prepared = (session.InRound || pace.SetpointWaits) && PrepareSetpoint(session, transaction, nowMs);
                if (!prepared)
                {
                    turn = Turn.Read;
                }

                return prepared;
        }
    }

    private bool PrepareSetpoint(WriteSession session, Transaction transaction, long nowMs)
    {
        var setpoint = device.Points.ScaledSetpoint;
        var begins = !session.InRound;
        var check = begins && pace.NextW != 0 ? watch.Check(setpoint, turn == Turn.CheckedSetpoint, nowMs) : FactorCheck.Write;
        if (check == FactorCheck.ReadFirst && setpoint?.Block != null)
        {
            turn = Turn.CheckedSetpoint;
            device.Prepare(setpoint.Block, transaction, nowMs);
            return true;
        }

        turn = Turn.Setpoint;
        var prepared = check == FactorCheck.Write && pace.PrepareSetpoint(session, transaction, nowMs);
        if (prepared && begins)
        {
            watch.NoteWrite();
            Listener?.Noted(SampleKind.Setpoint, Number, nowMs, writer.Evidence.SentW);
        }

        return prepared;
    }

    private bool PrepareRead(Transaction transaction, long nowMs)
    {
        if (nowMs >= watch.ReadAheadMs)
        {
            watch.NoteReadAhead();
            if (device.Points.ScaledSetpoint?.Block is { } block && !pace.SetpointWaits)
            {
                device.Prepare(block, transaction, nowMs);
                return true;
            }
        }

        return device.Prepare(transaction, nowMs);
    }

    private void CompleteRead(Transaction transaction, int outcome, long nowMs)
    {
        var block = device.Asked;
        device.Complete(transaction, outcome, nowMs);
        if (block == null || !block.HasWrites || block.ReplyNumber != device.Replies)
        {
            return;
        }

        // What we wrote before the factor changed may now mean ten times as much.
        var setpoint = device.Points.ScaledSetpoint;
        if (setpoint != null && setpoint.ScaleFactor != exponent)
        {
            exponent = setpoint.ScaleFactor;
            turn = Turn.Setpoint;
            pace.Repeat();
        }

        writer.CompleteRead(nowMs);
        pace.FollowUp();
    }
}
