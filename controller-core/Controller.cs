using FcrController.Core.Activation;
using FcrController.Core.EliaTests;
using FcrController.Core.Energy;
using FcrController.Core.EnergyManagement;
using FcrController.Core.ReserveMode;
using FcrController.Core.Schedules;

namespace FcrController.Core;

/// <summary>
/// Elia's FCR rules as a state machine: inputs and time in, a decision out. It has no clock, thread or I/O, and a step
/// allocates nothing. Step it with each frequency sample, and on each Time Step if samples come less often.
/// </summary>
public sealed partial class Controller
{
    private readonly ControllerSettings settings;
    private readonly AlertTracker alert = new();
    private readonly FrequencyLean lean = new();
    private readonly Reservoir reservoir;
    private readonly EnergyLimits limits;
    private readonly ReactionFunction reaction;
    private readonly ReserveModeGate reserveModeGate;
    private readonly VolumePlan volumes;
    private readonly PresentQuarter present;
    private readonly TestRunner tests;
    private readonly Strategy strategy;
    private readonly ManagedDeadband? managedDeadband;
    private readonly Dispatcher dispatcher;
    private readonly Decision decision;

    private long nowMs = Unknown.Wide;
    private long utcMs = Unknown.Wide;
    private long nextTimeStepMs = Unknown.Wide;

    /// <summary>The unit can deliver at this step.</summary>
    private bool available;

    // The last step at which the unit could deliver, and what it held then.
    private long availableMs = Unknown.Wide;
    private long lastStoredJ = Unknown.Wide;

    /// <exception cref="System.ArgumentOutOfRangeException">A setting is out of range.</exception>
    public Controller(ControllerSettings settings, IControllerListener? listener)
    {
        settings.Validate();
        this.settings = settings;
        reservoir = new Reservoir(settings);
        limits = new EnergyLimits(reservoir);
        reaction = new ReactionFunction(settings.AfrrActivationMs);
        reserveModeGate = new ReserveModeGate(settings, alert, limits, reaction);
        volumes = new VolumePlan(settings);
        present = new PresentQuarter(volumes);
        tests = new TestRunner(settings, reservoir, listener);
        decision = new Decision(reservoir, reaction, settings.SteadyLoadW);
        dispatcher = new Dispatcher(settings, reservoir, limits, decision);
        strategy = settings.Strategy switch
        {
            EnergyStrategy.Scheduled => new ScheduledStrategy(settings, reservoir, volumes, tests, lean, listener),
            EnergyStrategy.Immediate => new ImmediateStrategy(settings, reservoir, volumes),
            EnergyStrategy.External => new ExternalStrategy(settings, reservoir, listener),
            _ => new Strategy(),
        };
        managedDeadband = settings.InsideDeadband == DeadbandUse.Managed ? new ManagedDeadband(limits, strategy) : null;
    }

    /// <summary>The test that is coming or running.</summary>
    public TestRequest? CurrentTest => tests.Current;

    /// <summary>Replaces the volumes per quarter-hour. They count only if the settings say so.</summary>
    public void UseSchedule(Timetable schedule)
    {
        volumes.Schedule = schedule;
        present.ScheduleChanged();
    }

    /// <summary>Replaces the blocks of the external strategy. Other strategies ignore them.</summary>
    public void UseBlocks(Timetable blocks) => (strategy as ExternalStrategy)?.Use(blocks);

    /// <summary>Accepts a test as of the last step. The next decision says whether it is at risk.</summary>
    public TestRefusal RequestTest(TestRequest test) => tests.Accept(test, nowMs, utcMs, alert.Alert);

    /// <summary>Ends the current test, if there is one. The next step is back on droop.</summary>
    public void AbortTest() => tests.End(TestEnding.Aborted, nowMs);

    public Decision Step(ControllerInputs inputs)
    {
        var quarter = QuarterHour.At(inputs.UtcMs);
        MoveClockTo(inputs, quarter);
        if (nextTimeStepMs < nowMs)
        {
            CatchUpOnTimeSteps(inputs.MeasuredW);
        }

        Observe(inputs);

        var test = tests.Current;
        if (test != null)
        {
            tests.Advance(test, nowMs, nextTimeStepMs - Contract.TimeStepMs, decision.StoredJ, alert.Alert);
        }

        volumes.PrequalificationW = tests.PrequalificationW;
        present.MoveTo(quarter);
        limits.Use(tests.Phase == TestPhase.FollowUp ? tests.PrequalificationW : present.VolumeW, present.Afrr);

        var onTimeStep = nowMs == nextTimeStepMs;
        if (onTimeStep)
        {
            TakeTimeStep();
        }
        else if (nowMs == nextTimeStepMs - Contract.TimeStepMs)
        {
            reaction.CorrectTimeStep(alert.HeldMhz);
        }

        DecidePower(inputs, quarter, onTimeStep);
        DescribeState();
        if (onTimeStep)
        {
            tests.RememberTimeStep(decision, inputs.MeasuredW);
        }

        return decision;
    }

    /// <summary>The traded block of a quarter-hour, positive to charge; 0 if there is none.</summary>
    internal int BlockW(int quarter) => strategy.BlockW(quarter);

    private void MoveClockTo(ControllerInputs inputs, int quarter)
    {
        var elapsedMs = nowMs == Unknown.Wide ? 0 : Whole.Max(inputs.MonotonicMs - nowMs, 0);
        nowMs = nowMs == Unknown.Wide ? inputs.MonotonicMs : nowMs + elapsedMs;
        utcMs = inputs.UtcMs;
        strategy.PassTime(quarter, elapsedMs, dispatcher.AppliedManagementW);

        // Time Steps start on an even UTC second and then keep their pace, whatever the wall clock does.
        if (nextTimeStepMs == Unknown.Wide)
        {
            nextTimeStepMs = nowMs + (utcMs == Unknown.Wide ? 0 : Whole.RoundUp(utcMs, Contract.TimeStepMs) - utcMs);
        }
    }

    /// <summary>Time Steps that fell between two calls saw the earlier call's sample.</summary>
    private void CatchUpOnTimeSteps(int measuredW)
    {
        // After a bridged gap and a transition each way nothing changes any more, so a stop of any length is bounded work.
        var pointlessMs = nowMs - nextTimeStepMs - Contract.LongestBridgedGapMs - (2 * settings.AfrrActivationMs);
        nextTimeStepMs += Whole.Max(pointlessMs, 0) / Contract.TimeStepMs * Contract.TimeStepMs;
        while (nextTimeStepMs < nowMs)
        {
            alert.PassTime(nextTimeStepMs);
            TakeTimeStep();
            tests.RememberTimeStep(decision, measuredW);
        }
    }

    private void Observe(ControllerInputs inputs)
    {
        reservoir.CapacityJ = Whole.Clamp(settings.CapacityJ - inputs.LostCapacityJ, 1, settings.CapacityJ);
        decision.StoredJ = inputs.StoredJ == Unknown.Wide ? Unknown.Wide : Whole.Clamp(inputs.StoredJ, 0, reservoir.CapacityJ);
        available = inputs.Ready && inputs.DeviationMhz != Unknown.Value && inputs.StoredJ != Unknown.Wide;
        if (inputs.DeviationMhz == Unknown.Value)
        {
            alert.PassTime(nowMs);
            return;
        }

        alert.Observe(nowMs, inputs.DeviationMhz, nowMs - inputs.SampleAgeMs);
        if (available)
        {
            availableMs = nowMs;
            lastStoredJ = decision.StoredJ;
        }
    }

    private void TakeTimeStep()
    {
        var stepMs = nextTimeStepMs;
        nextTimeStepMs += Contract.TimeStepMs;
        reaction.AdvanceOneTimeStep(alert.HeldMhz);
        reserveModeGate.TakeTimeStep(stepMs, decision.StoredJ);
        if (managedDeadband != null)
        {
            managedDeadband.TakeTimeStep(alert.HeldMhz, decision.StoredJ);
            lean.TakeTimeStep(alert.HeldMhz);
        }

        if (settings.Afrr.Length > 0)
        {
            dispatcher.TakeTimeStep(alert.BeyondStandardRange || alert.Recovering(stepMs));
        }

        // A short dropout must not cost an order; a unit that stays down must not order what it cannot deliver.
        var lateMs = nowMs - stepMs;
        if (lateMs < Contract.TimeStepMs && availableMs != Unknown.Wide && stepMs - availableMs <= Contract.LongestBridgedGapMs)
        {
            strategy.Plan(utcMs == Unknown.Wide ? utcMs : utcMs - lateMs, lastStoredJ);
        }
    }

    private void DecidePower(ControllerInputs inputs, int quarter, bool onTimeStep)
    {
        var deviationMhz = inputs.DeviationMhz;
        var measured = deviationMhz != Unknown.Value;
        decision.DeviationMhz = deviationMhz;
        decision.ReactionMhz = measured ? reaction.ReactionMhz(deviationMhz) : Unknown.Value;
        var testing = tests.ReplacesDroop;
        decision.RequestedW = testing ? tests.RequestedW
            : measured ? Droop.RequestedW(limits.VolumeW, decision.ReactionMhz)
            : Unknown.Value;
        if (!available || testing)
        {
            var testW = available ? tests.ResponseW : 0;
            dispatcher.AdmitNothing();
            dispatcher.Command(testW, testW, inputs);
            return;
        }

        // In Reserve Mode the deadband would swallow most of the response.
        var inDeadband = reaction.WeightPpm == 0 && Whole.Abs(deviationMhz) <= settings.DeadbandMhz;
        var responds = !inDeadband || (managedDeadband != null && managedDeadband.FollowsDroop(deviationMhz));
        dispatcher.Admit(strategy.PowerW, quarter, onTimeStep, inputs);
        dispatcher.Command(responds ? DroopResponseW() : 0, inDeadband ? 0 : decision.RequestedW, inputs);
    }

    private int DroopResponseW() => present.BordersLargerVolume && tests.Phase != TestPhase.FollowUp
        ? Droop.RequestedW(present.DeliveredW(utcMs), decision.ReactionMhz)
        : decision.RequestedW;

    private void DescribeState()
    {
        var storedJ = decision.StoredJ;
        var prequalifying = tests.PrequalificationW > 0 && tests.Phase != TestPhase.Waiting;
        decision.VolumeW = limits.VolumeW;
        decision.Alert = alert.Alert;
        decision.WeightPpm = reaction.WeightPpm;
        decision.TestPhase = tests.Phase;
        decision.TestAtRisk = tests.Current != null && tests.AtRisk(storedJ, dispatcher.ChargeLimitW, dispatcher.DischargeLimitW);
        decision.DeliversFcr = available && !prequalifying && (limits.VolumeW > 0 || tests.ReplacesDroop);
        decision.Mode = !available ? OperatingMode.Unavailable
            : tests.ReplacesDroop ? OperatingMode.Test
            : limits.VolumeW == 0 ? OperatingMode.Idle
            : reaction.Mode;
        decision.SocCritical = storedJ != Unknown.Wide && limits.IsCritical(storedJ);
        decision.StuckInReserve = decision.SocCritical && reaction.Rising && !alert.Alert
            && !IsRestoring(storedJ < reservoir.CapacityJ / 2);
        decision.Band = storedJ != Unknown.Wide && limits.InsideBand(storedJ) ? BandState.Inside
            : IsBandExcused() ? BandState.Excused
            : BandState.Violated;
    }

    private bool IsRestoring(bool charging) => strategy.WillMove(charging) || (charging ? decision.OutsideW > 0 : decision.OutsideW < 0);

    private bool IsBandExcused() =>
        !decision.DeliversFcr || tests.ReplacesDroop || alert.BeyondStandardRange || alert.Recovering(nowMs) || tests.Recovering(nowMs);
}
