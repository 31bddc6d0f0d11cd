using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>What each state of the write path writes, and when: on a change, with each sample, and at least once a second.</summary>
/// <param name="battery">Whose readings are passed on to the inverter.</param>
internal sealed class WritePace(SetpointWriter writer, MappedDevice battery)
{
    /// <summary>With the loop's tick on top this stays under a second.</summary>
    private const int RefreshMs = 700;

    /// <summary>Where each second brings a sample, that does the refreshing, and finds the line free.</summary>
    private const int SecondWithJitterMs = 1_050;

    private int transitions;
    private long refreshedMs;
    private long sampleMs;
    private bool refreshIsDue;

    /// <summary>What the site wants of this inverter, positive to charge.</summary>
    public int TargetW;

    /// <summary>The time between the last two samples.</summary>
    public long SamplePeriodMs = long.MaxValue;

    /// <summary>A setpoint waits for the line.</summary>
    public bool SetpointWaits;

    /// <summary>When everything is written again, unless a sample comes first.</summary>
    public long RefreshAtMs;

    /// <summary>The power of the next round.</summary>
    public int NextW
    {
        get
        {
            var standing = writer.Standing;
            var turns = TargetW > 0 ? standing.LowestW < 0 : standing.HighestW > 0;
            var mustPassZero = turns && writer.Session is { Registers.TurnsThroughZero: true };
            return writer.State == WriteState.Running && !mustPassZero && !writer.Exiting ? TargetW : 0;
        }
    }

    private UpkeepStep Step => writer.State switch
    {
        WriteState.Running or WriteState.Enabling => UpkeepStep.Enable,
        WriteState.Configuring => UpkeepStep.Mode,
        WriteState.Parked when !writer.Standing.ObeysAnotherRegister => UpkeepStep.Watchdog,
        _ => UpkeepStep.Nothing,
    };

    /// <summary>With <paramref name="isSample"/> the setpoint goes out even if it has not changed.</summary>
    public void Order(int setpointW, bool isSample, long nowMs)
    {
        var changed = setpointW != TargetW;
        TargetW = setpointW;
        if (isSample)
        {
            SamplePeriodMs = nowMs - sampleMs;
            sampleMs = nowMs;
        }

        if ((changed || isSample) && writer.State == WriteState.Running)
        {
            SetpointWaits = true;
            refreshIsDue |= nowMs - refreshedMs >= RefreshMs;
        }
    }

    /// <summary>The setpoint's registers no longer mean what they did, or it has a step more to go.</summary>
    public void Repeat() => SetpointWaits |= writer.Session != null && WritesSetpoint(writer.Session);

    /// <summary>Call before each turn on the line.</summary>
    public void Review(WriteSession session, long nowMs)
    {
        var entered = transitions != writer.Transitions;
        if (entered || nowMs >= RefreshAtMs)
        {
            // A state that has just confirmed a zero need not write it again at once.
            var hasItsZero = entered && writer.State != WriteState.Running && writer.Evidence.ZeroIsConfirmed;
            transitions = writer.Transitions;
            session.ReadsBackAtOnce = writer.State is WriteState.Zeroing or WriteState.Configuring or WriteState.Enabling && entered;
            SetpointWaits = WritesSetpoint(session) && !hasItsZero;
            refreshIsDue = true;
            NoteRefresh(nowMs);
        }
    }

    /// <summary>Call after each reply that bears on the setpoint.</summary>
    public void FollowUp()
    {
        var evidence = writer.Evidence;
        var failedOnce = evidence.Delivery == Delivery.Failed && evidence.FailuresInARow == 1;
        if (failedOnce || (evidence.ZeroIsConfirmed && NextW != 0))
        {
            Repeat();
        }
    }

    public bool PrepareSetpoint(WriteSession session, Transaction transaction, long nowMs)
    {
        if (!session.InRound && SetpointWaits)
        {
            SetpointWaits = false;
            session.BeginRound(NextW, nowMs);
            if (!Refresh(session, nowMs))
            {
                session.Upkeep.MakeDue(UpkeepIsSafe ? Step : UpkeepStep.Nothing, onlyRiders: true, battery.Points, nowMs);
            }
        }

        return session.InRound && Feeds(session.PrepareSetpoint(transaction), writer.Evidence.SentW != 0, nowMs);
    }

    public bool PrepareUpkeep(WriteSession session, Transaction transaction, long nowMs)
    {
        if (writer.State == WriteState.Releasing)
        {
            return session.PrepareRelease(transaction);
        }

        if (refreshIsDue && !SetpointWaits)
        {
            Refresh(session, nowMs);
        }

        return session.Upkeep.MayHaveDue && !session.InRound && Feeds(session.PrepareUpkeep(transaction), true, nowMs);
    }

    /// <summary>While a setpoint fails, any other write could feed the timer of a power that we cannot change.</summary>
    private bool UpkeepIsSafe => writer.Evidence.FailuresInARow == 0 || writer.Standing.IsZero;

    private void NoteRefresh(long nowMs)
    {
        var sampleIsComing = SamplePeriodMs < SecondWithJitterMs && nowMs - sampleMs < SecondWithJitterMs;
        refreshedMs = nowMs;
        RefreshAtMs = nowMs + (sampleIsComing && writer.State == WriteState.Running ? SecondWithJitterMs : RefreshMs);
    }

    private bool WritesSetpoint(WriteSession session) => writer.State switch
    {
        WriteState.Withdrawing or WriteState.Zeroing or WriteState.Parked or WriteState.Running or WriteState.Refused => true,

        // Some devices take no setpoint before they are enabled. One that shows its zero need not be told again.
        WriteState.Configuring or WriteState.Enabling => !session.Registers.CanShow,
        _ => false,
    };

    /// <summary>Makes all the upkeep due, if it is time and the last of it has left. True if it did.</summary>
    private bool Refresh(WriteSession session, long nowMs)
    {
        if (!refreshIsDue || !UpkeepIsSafe || (session.Upkeep.MayHaveDue && session.Upkeep.NextDue != null))
        {
            return false;
        }

        refreshIsDue = false;
        NoteRefresh(nowMs);
        session.Upkeep.MakeDue(Step, onlyRiders: false, battery.Points, nowMs);
        if (writer.Standing.ObeysAnotherRegister && WritesSetpoint(session))
        {
            session.Upkeep.MakePaddingDue();
        }

        return true;
    }

    /// <summary>A write can restart the timer although its reply is lost. A zero that does so has also ended the power.</summary>
    private bool Feeds(bool prepared, bool keepsPowerAlive, long nowMs)
    {
        if (prepared && keepsPowerAlive)
        {
            writer.Standing.Feed(nowMs);
        }

        return prepared;
    }
}
