using FcrController.Core;
using FcrController.Core.SavedState;
using FcrController.Site.Commands;
using FcrController.Site.Ports;

namespace FcrController.Site.SavedState;

/// <summary>Brings the controller and the provider's instructions across a restart, with as few writes as that takes.</summary>
internal sealed class StateKeeper(IStateStore store, Controller controller, Instructions instructions)
{
    public const long AllInverters = -1;
    public const int InstructionsVersion = 1;

    /// <summary>Version 2 added which inverters may hold a power, and whether there should be a schedule.</summary>
    private const int ControllerVersion = 2;

    /// <summary>Two flags, the inverters and the time.</summary>
    private const int OwnBytes = 18;
    private const string Outdated = "the controller's saved state is outdated; only what was traded or agreed was kept";

    // In a quiet hour nothing is lost with the state, and flash wears. While a block runs, its account must stay close.
    private const int QuietPeriodMs = 60_000;
    private const int BlockPeriodMs = 10_000;

    private readonly StateWriter writer = new(controller.LargestStateBytes + StateFile.OverheadBytes + OwnBytes);
    private long savedMs = Unknown.Wide;
    private bool wasInEvent;

    // After a start without a clock: when the state was saved, as an offset from the monotonic clock if no time had passed.
    private long guessedOffsetMs = Unknown.Wide;
    private bool awaitsFirstSample;

    /// <summary>What was set aside at the start, and why; empty if nothing.</summary>
    public string Warning { get; private set; } = "";

    public string? Failure => store.Failure;

    /// <summary>A bit for each inverter that the saved state says may hold a power.</summary>
    public long LiveInverters { get; private set; }

    /// <summary>There was a schedule, or may have been, and it could not be read. This lasts until a new one comes.</summary>
    public bool ScheduleIsLost { get; private set; }

    public void Restore(long nowMs, long trustedUtcMs)
    {
        var state = Load(StateSlot.Instructions, out _, out var instructionsWereSaved);
        var instructed = state != null;
        if (state != null)
        {
            instructions.Restore(state);
            controller.UseSchedule(instructions.Schedule);
            controller.UseBlocks(instructions.Blocks);
        }

        ScheduleIsLost = instructionsWereSaved && !instructed;
        state = Load(StateSlot.Controller, out var version, out var controllerWasSaved);

        // Only a first start, or a run that says how it ended, rules out a power that was left standing.
        LiveInverters = controllerWasSaved || instructionsWereSaved ? AllInverters : 0;
        if (state == null)
        {
            return;
        }

        // A second copy, so that one damaged file cannot start a site that somebody took out of service.
        var inService = state.ReadBool();
        if (!instructed)
        {
            instructions.InService = inService;
        }

        if (version >= 2)
        {
            LiveInverters = state.ReadLong();
            ScheduleIsLost |= state.ReadBool() && instructions.Schedule.Count == 0;
        }

        RestoreController(state, nowMs, trustedUtcMs);
    }

    public void NoteNewSchedule() => ScheduleIsLost = false;

    /// <summary>Call before each step. Takes back a guess that the stop was short, once the grid or the clock says otherwise.</summary>
    public void ReviewGuessedStop(ControllerInputs inputs)
    {
        if (awaitsFirstSample && inputs.DeviationMhz != Unknown.Value)
        {
            awaitsFirstSample = false;
            if (Whole.Abs(inputs.DeviationMhz) < Contract.StandardRangeMhz)
            {
                controller.ForgetEvent();
            }
        }

        if (guessedOffsetMs != Unknown.Wide && inputs.UtcMs != Unknown.Wide)
        {
            if (inputs.UtcMs - inputs.MonotonicMs - guessedOffsetMs > Controller.OutdatedAfterMs)
            {
                controller.ForgetEvent();
                Warning = Outdated;
            }

            guessedOffsetMs = Unknown.Wide;
        }
    }

    /// <summary>Makes the next <see cref="SaveIfDue"/> save.</summary>
    public void MakeDue() => savedMs = Unknown.Wide;

    /// <summary>Call straight after a step, with that step's times.</summary>
    /// <param name="liveInverters">A bit for each inverter that holds a power or may get one.</param>
    public void SaveIfDue(Decision decision, long liveInverters, long nowMs, long trustedUtcMs)
    {
        var inEvent = controller.InEvent || wasInEvent;
        var periodMs = store is ISavingPace pace ? pace.PeriodMs(inEvent)
            : inEvent ? Contract.TimeStepMs
            : decision.ChargeDischargeW != decision.OutsideW ? BlockPeriodMs
            : QuietPeriodMs;
        if (savedMs == Unknown.Wide || nowMs - savedMs >= periodMs)
        {
            savedMs = nowMs;
            wasInEvent = controller.InEvent;
            LiveInverters = liveInverters;
            StateFile.Begin(writer, ControllerVersion, nowMs);
            writer.Write(instructions.InService);
            writer.Write(liveInverters);
            writer.Write(ScheduleIsLost || instructions.Schedule.Count > 0);
            writer.Write(trustedUtcMs);
            controller.Save(writer);
            StateFile.Seal(writer);
            store.Save(StateSlot.Controller, writer.Bytes, writer.Length);
        }
    }

    public void SaveInstructions(long nowMs)
    {
        var standing = instructions.Copy();
        StateEncoder encode = () =>
        {
            var state = new StateWriter(standing.SavedBytes + StateFile.OverheadBytes);
            StateFile.Begin(state, InstructionsVersion, nowMs);
            standing.Save(state);
            StateFile.Seal(state);
            return state;
        };
        if (store is ISlowStore slow)
        {
            slow.SaveInstructionsLater(encode);
        }
        else
        {
            var state = encode();
            store.Save(StateSlot.Instructions, state.Bytes, state.Length);
        }
    }

    private StateReader? Load(StateSlot slot, out int version, out bool wasSaved)
    {
        var bytes = store.Load(slot);
        wasSaved = bytes != null;
        version = 0;
        if (bytes == null)
        {
            return null;
        }

        var ofController = slot == StateSlot.Controller;
        var state = StateFile.Open(bytes, ofController ? ControllerVersion : InstructionsVersion, out version, out var problem);
        if (state == null)
        {
            SetAside(slot, (ofController ? "the controller's saved state " : "the saved schedule and service state ") + problem);
        }

        return state;
    }

    private void RestoreController(StateReader state, long nowMs, long trustedUtcMs)
    {
        // Without a clock we take the stop to have been short: that is the case in which the timers matter.
        // A test, though, must not run at a guessed time.
        var savedUtcMs = state.ReadLong();
        var timed = savedUtcMs != Unknown.Wide && trustedUtcMs != Unknown.Wide && trustedUtcMs >= savedUtcMs;
        var stoppedMs = timed ? trustedUtcMs - savedUtcMs : 0;
        state.SavedAtMs = nowMs - stoppedMs;
        controller.Restore(state, nowMs);
        if (!timed)
        {
            controller.AbortTest();
            awaitsFirstSample = true;
            guessedOffsetMs = savedUtcMs == Unknown.Wide ? Unknown.Wide : savedUtcMs - nowMs;
        }

        if (stoppedMs > Controller.OutdatedAfterMs)
        {
            controller.ForgetEvent();
            SetAside(StateSlot.Controller, Outdated);
        }
    }

    private void SetAside(StateSlot slot, string why)
    {
        store.SetAside(slot);
        Warning = Warning.Length == 0 ? why : Warning + "; " + why;
    }
}
