using FcrController.Core;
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
    private readonly bool readsFeedWatchdog = device.Map.ReadsFeedWatchdog;
    private Turn turn;
    private long askedMs;
    private int exponent;

    // Nothing is due before this time, as long as the writer stays in its state and no order comes.
    private long idleUntilMs;
    private int idleAtTransitions;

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
        idleUntilMs = 0;
        if (isSample && writer.State == WriteState.Running)
        {
            watch.NoteSample(device.Points.ScaledSetpoint, pace.SamplePeriodMs, nowMs);
        }
    }

    public bool Prepare(Transaction transaction, long nowMs)
    {
        if (nowMs < idleUntilMs && idleAtTransitions == writer.Transitions)
        {
            return false;
        }

        if (device.Located == null || writer.LinkHasChanged)
        {
            // Before the first read, so that a device whose replies are lost still gets its zero.
            device.LocateIfDue(nowMs);
            writer.Advance(nowMs);
        }

        if (readsFeedWatchdog && writer.MustBeSilent(nowMs))
        {
            return false;
        }

        var session = writer.Session;
        var prepared = session == null || writer.State == WriteState.Released
            ? device.Prepare(transaction, nowMs)
            : TakeTurn(session, transaction, nowMs);
        if (prepared)
        {
            askedMs = nowMs;
            idleUntilMs = 0;
            if (readsFeedWatchdog)
            {
                writer.Standing.Feed(nowMs);
            }
        }

        return prepared;
    }

    public void Complete(Transaction transaction, int outcome, long nowMs)
    {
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

    public void LinkLost(string reason)
    {
        idleUntilMs = 0;
        device.LinkLost(reason);
    }

    private bool TakeTurn(WriteSession session, Transaction request, long nowMs)
    {
        pace.Review(session, nowMs);
        var prepared = turn switch
        {
            Turn.Read => Read(request, nowMs) || Upkeep(session, request, nowMs) || Setpoint(session, request, nowMs),
            Turn.Upkeep => Upkeep(session, request, nowMs) || Setpoint(session, request, nowMs) || Read(request, nowMs),
            _ => Setpoint(session, request, nowMs) || Read(request, nowMs) || Upkeep(session, request, nowMs),
        };
        if (!prepared)
        {
            turn = Turn.Setpoint;
            idleAtTransitions = writer.Transitions;
            idleUntilMs = Whole.Min(device.IdleUntilMs, Whole.Min(pace.RefreshAtMs, watch.ReadAheadMs));
        }

        return prepared;
    }

    private bool Setpoint(WriteSession session, Transaction request, long nowMs)
    {
        if (!pace.SetpointWaits && !session.InRound)
        {
            return false;
        }

        var setpoint = device.Points.ScaledSetpoint;
        var begins = !session.InRound;
        var check = !begins || pace.NextW == 0 ? FactorCheck.Write
            : session.HasMissedSetUp ? FactorCheck.Wait
            : watch.Check(setpoint, turn == Turn.CheckedSetpoint, nowMs);
        if (check == FactorCheck.ReadFirst && setpoint?.Block != null)
        {
            turn = Turn.CheckedSetpoint;
            device.Prepare(setpoint.Block, request, nowMs);
            return true;
        }

        if (check != FactorCheck.Write || !pace.PrepareSetpoint(session, request, nowMs))
        {
            return false;
        }

        turn = Turn.Setpoint;
        if (begins)
        {
            watch.NoteWrite();
            Listener?.Noted(SampleKind.Setpoint, Number, nowMs, writer.Evidence.SentW);
        }

        return true;
    }

    private bool Read(Transaction request, long nowMs)
    {
        turn = Turn.Upkeep;
        if (nowMs >= watch.ReadAheadMs)
        {
            watch.NoteReadAhead();
            if (device.Points.ScaledSetpoint?.Block is { } block && !pace.SetpointWaits)
            {
                device.Prepare(block, request, nowMs);
                return true;
            }
        }

        return device.Prepare(request, nowMs);
    }

    private bool Upkeep(WriteSession session, Transaction request, long nowMs)
    {
        turn = Turn.Setpoint;
        return pace.PrepareUpkeep(session, request, nowMs);
    }

    private void CompleteRead(Transaction transaction, int outcome, long nowMs)
    {
        var block = device.Asked;
        device.Complete(transaction, outcome, nowMs);
        if (block == null || !block.HasWrites || outcome != Outcome.Done || block.DoubtsInARow > 0)
        {
            return;
        }

        watch.NoteRoundTrip(nowMs - askedMs);
        if (block.ChangedRoles == 0 && writer.IsAtRest)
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
            if (exponent == Unknown.Value)
            {
                // It is found afresh, since it may have another form of setpoint now.
                device.LinkLost("its setpoint has lost its scale factor");
            }
        }

        writer.CompleteRead(block, nowMs);
        pace.FollowUp();
    }
}
