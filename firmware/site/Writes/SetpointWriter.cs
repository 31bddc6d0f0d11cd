using FcrController.Core;
using FcrController.Site.Evidence;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Writes;

/// <summary>
/// The state machine of the write path to one inverter. Each state's handler says what has happened, and
/// <see cref="WriteTransitions"/> says what follows. <see cref="WritePace"/> then writes what that state allows.
/// </summary>
internal sealed class SetpointWriter
{
    /// <summary>After a refusal it rests at zero, so that one that takes only some setpoints does not chatter.</summary>
    private const int RestAfterRefusalMs = 2_000;

    /// <summary>Where the timer has stopped the power but the setpoint may still be there, our next write could revive it.</summary>
    private const int RestAfterStarvingMs = 60_000;

    /// <summary>An outage that is over by then costs no silence, which would delay the return.</summary>
    private const int SilenceAfterMs = 5_000;

    private const int MostTransitionsInARow = 12;
    private const int NoConnection = -1;

    private readonly InverterSettings settings;
    private readonly MappedDevice device;
    private readonly TakeOverWatch takeOver = new();
    private WriteAccess access;
    private Flow flow;
    private int toleranceW;
    private int connection;
    private int sessions;
    private long enteredMs;

    /// <summary>When the timer must have run out, if nothing has fed it since this state was entered.</summary>
    private long runsOutMs;

    /// <summary>A setpoint is taken back only once, since the inverter may be somebody else's by now.</summary>
    private bool hasWithdrawn;

    /// <summary>Power that a silence has not ended is not ended by another, which would only cost delivery.</summary>
    private bool hasStarved;

    // A power that we have lost gets one silence, from this time on, until a zero has been confirmed again.
    private long silenceAtMs = long.MaxValue;
    private bool hasBeenSilent;

    public SetpointWriter(InverterSettings settings, MappedDevice device)
    {
        this.settings = settings;
        this.device = device;
        Standing = new StandingPower(settings.RevertMs) { TimerRuns = settings.RequireRevertTimer };
        Evidence = new SetpointEvidence(Standing, settings.Device.SlownessMs);
    }

    public WriteState State;

    /// <summary>Counts the transitions.</summary>
    public int Transitions;

    public readonly StandingPower Standing;

    public readonly SetpointEvidence Evidence;

    /// <summary>Null while it is detached.</summary>
    public WriteSession? Session;

    public bool Exiting;

    /// <summary>Somebody has changed a start-up value of ours.</summary>
    public bool TakenOver => takeOver.TakenOver;

    /// <summary>No setpoint of ours or of an earlier run stands, and none that we could have ended.</summary>
    public bool HoldsZero =>
        Standing.IsZero && !Standing.ObeysAnotherRegister
        && (Evidence.HasSeenZero || State is WriteState.Detached or WriteState.HandsOff);

    /// <summary>
    /// It holds zero and its power agrees. When we are exiting, it has also been handed back if that can be done.
    /// We try to reach it first, because a power cut may have kept the last run's power from the disk.
    /// </summary>
    public bool AtZero =>
        State == WriteState.Released
        || (HoldsZero && !device.IsUntried && flow is not (Flow.Flowing or Flow.Stuck)
            && (!Exiting || State is WriteState.Detached or WriteState.HandsOff or WriteState.Refused));

    /// <summary>It is running and has confirmed its setpoint, so a reply that changes nothing needs no look.</summary>
    public bool IsAtRest => State == WriteState.Running && Evidence.Delivery == Delivery.Confirmed && Session is { HasMissedSetUp: false };

    /// <summary>The device has gone, or come back, since the last transition.</summary>
    public bool LinkHasChanged => device.Connection != connection;

    /// <summary>Where any request feeds the watchdog, even reading would keep a wrong setpoint alive.</summary>
    public bool MustBeSilent(long nowMs) =>
        State is WriteState.Starving or WriteState.Silent && device.Map.ReadsFeedWatchdog && nowMs < runsOutMs;

    /// <summary>Call when any of these may have changed, and on each tick.</summary>
    public void Permit(WriteAccess newAccess, Flow newFlow, int ratedW, long nowMs)
    {
        access = newAccess;
        flow = newFlow;
        hasStarved &= flow != Flow.Gone || State != WriteState.Running;

        // A device may round a setpoint to its own steps.
        toleranceW = ratedW / 200;
        Advance(nowMs);
        if (State == WriteState.HandsOff && device.Online && HasLetOursGo(nowMs))
        {
            // It is somebody else's, and our setpoint has been taken back or has run out. What it holds now is theirs.
            Standing.Confirm(0);
            Standing.ObeysAnotherRegister = false;
            Session?.ForgetSetpoint();
        }
    }

    /// <summary>From now on, control is handed back as soon as the inverter is at zero.</summary>
    public void BeginExit() => Exiting = true;

    public void CompleteWrite(Transaction transaction, int outcome, long nowMs)
    {
        if (outcome == Outcome.Done)
        {
            Standing.Feed(nowMs);
        }

        Session?.CompleteWrite(transaction, outcome, nowMs);
        if (outcome != Outcome.Done || State != WriteState.Running || Exiting)
        {
            Advance(nowMs);
        }
    }

    /// <summary>Call after a read that brought registers that we write.</summary>
    public void CompleteRead(ReadBlock block, long nowMs)
    {
        if (Session != null && !LinkHasChanged)
        {
            var running = State == WriteState.Running;
            var setUpMayDiffer = (block.ChangedRoles & RoleKinds.SetUpBits) != 0 || Session.HasMissedSetUp || !running;
            Session.CompleteRead(toleranceW, checksSetUp: running && setUpMayDiffer, nowMs);
            if (setUpMayDiffer)
            {
                takeOver.Review(device.Points, Session.HasWrittenStartUp, nowMs);
                ReviewTimer();
            }

            if (setUpMayDiffer && access != WriteAccess.None)
            {
                Standing.ObeysAnotherRegister = Session.Upkeep.IsEnabledInAnotherMode;
            }
        }

        Advance(nowMs);
    }

    /// <summary>Takes every transition that is due.</summary>
    public void Advance(long nowMs)
    {
        var before = Transitions;
        for (var happened = Handle(nowMs); happened != WriteEvent.None; happened = Handle(nowMs))
        {
            var next = WriteTransitions.Next(State, happened);
            Invariant.Assert(next != State, "a handler reports only what its state's row of the table lists");
            Invariant.Assert(Transitions - before < MostTransitionsInARow, "the write path comes to rest");
            Enter(next, nowMs);
        }
    }

    private WriteEvent Handle(long nowMs)
    {
        if (State == WriteState.Released)
        {
            return WriteEvent.None;
        }

        if (LinkHasChanged)
        {
            return Session != null ? WriteEvent.LinkLost : WhenWithoutSession(nowMs);
        }

        return Session == null ? WriteEvent.None : State switch
        {
            WriteState.Running => WhenRunning(Session),
            WriteState.HandsOff => WhenHandsOff(nowMs),
            WriteState.Withdrawing => WhenWithdrawing(),
            WriteState.Zeroing => WhenZeroing(),
            WriteState.Parked => WhenAtZero(access == WriteAccess.Control),
            WriteState.Configuring => WhenAtZero(Session.Upkeep.FirstUnconfirmed(UpkeepStep.Mode) == null),
            WriteState.Enabling => WhenEnabling(Session.Upkeep),
            WriteState.Refused => WhenRefused(nowMs),
            WriteState.Starving => WhenStarving(nowMs),
            _ => When(!Session.IsReleasing),
        };
    }

    /// <summary>What an earlier run left is not taken back from a technician, so it has to run out too.</summary>
    private bool HasLetOursGo(long nowMs) =>
        Evidence.Delivery != Delivery.Failed
        && (nowMs >= Standing.RunsOutMs || (Standing.IsZero && Evidence.Delivery != Delivery.Acknowledged));

    private static WriteEvent When(bool done) => done ? WriteEvent.Confirmed : WriteEvent.None;

    private bool PollsFeedLostPower(long nowMs) =>
        device.Map.ReadsFeedWatchdog && !device.Online && !Standing.IsZero && !hasBeenSilent && nowMs >= silenceAtMs;

    private WriteEvent WhenWithoutSession(long nowMs) =>
        State == WriteState.Silent ? When(nowMs >= runsOutMs)
        : PollsFeedLostPower(nowMs) ? WriteEvent.PollsFeedIt
        : device.Located != null ? WriteEvent.Located
        : WriteEvent.None;

    private WriteEvent WhenHandsOff(long nowMs) =>
        access != WriteAccess.None && device.Online ? WriteEvent.Ours
        : !Standing.IsZero && !Standing.IsInherited && !hasWithdrawn ? WriteEvent.OurPowerStands
        : PollsFeedLostPower(nowMs) ? WriteEvent.PollsFeedIt
        : WriteEvent.None;

    private WriteEvent WhenWithdrawing() =>
        access != WriteAccess.None && device.Online
            ? WriteEvent.Ours
            : When(Evidence.Delivery is Delivery.Acknowledged or Delivery.Confirmed || Evidence.HasJustBeenRefused);

    private WriteEvent WhenZeroing()
    {
        var trouble = Trouble();
        return trouble != WriteEvent.None ? trouble : When(Evidence.ZeroIsConfirmed);
    }

    /// <param name="done">The step that this state is there for has been confirmed.</param>
    private WriteEvent WhenAtZero(bool done)
    {
        var trouble = Trouble();
        return trouble != WriteEvent.None ? trouble
            : !Standing.IsZero ? WriteEvent.Unconfirmed
            : MayExit ? WriteEvent.Exiting
            : access == WriteAccess.KeepAtZero && State != WriteState.Parked ? WriteEvent.Halted
            : When(done && (!Exiting || Standing.ObeysAnotherRegister));
    }

    private WriteEvent WhenEnabling(Upkeep upkeep)
    {
        var happened = WhenAtZero(upkeep.FirstUnconfirmed(UpkeepStep.Enable) == null);
        return happened == WriteEvent.None && upkeep.FirstUnconfirmed(UpkeepStep.Mode) != null ? WriteEvent.Unconfirmed : happened;
    }

    private WriteEvent WhenRunning(WriteSession session)
    {
        var trouble = Trouble();
        return trouble != WriteEvent.None ? trouble
            : MayExit ? WriteEvent.Exiting
            : access == WriteAccess.KeepAtZero ? WriteEvent.Halted
            : session.HasLostItsSetUp ? WriteEvent.Unconfirmed
            : WriteEvent.None;
    }

    private WriteEvent WhenRefused(long nowMs) =>
        access == WriteAccess.None ? WriteEvent.NotOurs
        : StopIsIgnored ? WriteEvent.StopIgnored
        : When(Standing.IsZero && Evidence.ZeroIsConfirmed && nowMs - enteredMs >= RestAfterRefusalMs);

    private WriteEvent WhenStarving(long nowMs)
    {
        // Nothing is written here, and a zero after each spell of local control would keep the timer from running out.
        if (access == WriteAccess.None)
        {
            return nowMs >= runsOutMs ? WriteEvent.NotOurs : WriteEvent.None;
        }

        var showsZero = Evidence.ShownW == 0 && Standing.IsZero;
        if (flow == Flow.Stuck || (Evidence.Delivery == Delivery.Failed && !showsZero))
        {
            return When(nowMs >= runsOutMs);
        }

        // Where reads feed the watchdog, a rest would only keep the setpoint alive.
        return When(showsZero || nowMs >= runsOutMs + (device.Map.ReadsFeedWatchdog ? 0 : RestAfterStarvingMs));
    }

    private bool MayExit =>
        Exiting && Evidence.ZeroIsConfirmed && !Standing.ObeysAnotherRegister && flow is not (Flow.Flowing or Flow.Stuck);

    /// <summary>
    /// It keeps its setpoint through our zero; or its power does; or it refuses the zero, and each try feeds its watchdog.
    /// </summary>
    private bool StopIsIgnored =>
        Evidence.SentW == 0 && Evidence.Delivery != Delivery.UnderWay
        && (Evidence.Ignored
            || (flow == Flow.Stuck && !hasStarved && Evidence.FailuresInARow == 0)
            || (Evidence.HasJustBeenRefused && device.Map.ReadsFeedWatchdog && !hasStarved));

    /// <summary>What ends any state in which we are in control.</summary>
    private WriteEvent Trouble() =>
        access == WriteAccess.None ? WriteEvent.NotOurs
        : StopIsIgnored ? WriteEvent.StopIgnored
        : Evidence.Ignored || Evidence.HasJustBeenRefused ? WriteEvent.SetpointRefused
        : WriteEvent.None;

    private void ReviewTimer()
    {
        if (State == WriteState.Running)
        {
            Standing.TimerRuns = device.Map.FixedRevertSeconds > 0 || Session is { Upkeep.TimerIsConfirmed: true };
        }
    }

    private void Enter(WriteState next, long nowMs)
    {
        Invariant.Assert(next is not (WriteState.Enabling or WriteState.Running) || Standing.IsZero, "only a zero is enabled");
        Session?.Cancel();
        var restedAtZero = State == WriteState.Refused;
        State = next;
        enteredMs = nowMs;
        runsOutMs = Standing.RunsOutMs;
        Transitions++;
        if (next is WriteState.Detached or WriteState.HandsOff)
        {
            silenceAtMs = Whole.Min(silenceAtMs, nowMs + SilenceAfterMs);
        }

        switch (next)
        {
            case WriteState.Detached:
                Session = null;
                break;
            case WriteState.Silent:
                Session = null;
                connection = NoConnection;
                hasBeenSilent = true;
                break;
            case WriteState.Parked:
                silenceAtMs = long.MaxValue;
                hasBeenSilent = false;
                break;
            case WriteState.HandsOff when Session == null && device.Located != null:
                Session = new WriteSession(settings, device, device.Located, Evidence, attempt: sessions++ & 0xFFFF);
                connection = device.Connection;
                hasWithdrawn = false;
                takeOver.Restart(nowMs);
                Evidence.Restart();
                break;
            case WriteState.Withdrawing or WriteState.Zeroing when !restedAtZero:
                hasWithdrawn = next == WriteState.Withdrawing;
                Session?.ForgetSetpoint();
                break;
            case WriteState.Starving:
                hasStarved = hasWithdrawn = true;
                break;
            case WriteState.Running:
                Session?.ForgetMisses();
                hasStarved &= flow == Flow.Stuck;
                ReviewTimer();
                break;
        }
    }
}
