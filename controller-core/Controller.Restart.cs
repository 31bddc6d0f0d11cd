using FcrController.Core.SavedState;

namespace FcrController.Core;

// How the controller comes through a restart.
public sealed partial class Controller
{
    /// <summary>Longer than a gap and a transition each way, after which the saved weight means nothing.</summary>
    internal const int OutdatedAfterMs = 15 * 60_000;

    private const int StateVersion = 1;

    /// <summary>The most that <see cref="Save"/> writes: the window, the order book, and some fields.</summary>
    internal int LargestStateBytes =>
        (4 * settings.AfrrActivationMs / Contract.TimeStepMs) + (16 * settings.LeadTimeMs / Contract.QuarterHourMs) + 256;

    /// <summary>Timers are running that a restart should find up to date.</summary>
    internal bool InEvent => alert.BeyondStandardRange || reaction.WeightPpm > 0 || tests.ReplacesDroop;

    /// <summary>
    /// All that a restart must not lose, as of the last step: the Alert State and its timers, T, a test, and the blocks on order.
    /// The timetables are the caller's to keep. Later releases read what this one saves.
    /// </summary>
    public byte[] SaveState()
    {
        var state = new StateWriter(LargestStateBytes + StateFile.OverheadBytes + sizeof(long));
        StateFile.Begin(state, StateVersion, nowMs, StateFile.OfCore);
        state.Write(utcMs);
        Save(state);
        StateFile.Seal(state);
        var saved = new byte[state.Length];
        System.Array.Copy(state.Bytes, saved, state.Length);
        return saved;
    }

    /// <summary>
    /// Takes up what <see cref="SaveState"/> gave, before the first step. After a stop of over 15 minutes only the blocks on order and
    /// a coming test are kept. If the length of the stop is unknown, a test is aborted too, since it must not run at a guessed time.
    /// </summary>
    /// <param name="monotonicMs">Now, on the clock of the steps to come.</param>
    /// <param name="nowUtcMs">Now as Unix time, or <see cref="Unknown.Wide"/>.</param>
    /// <returns>False, with nothing changed, if the bytes are damaged or from a later release.</returns>
    /// <exception cref="System.InvalidOperationException">The controller has already been stepped or restored.</exception>
    public bool RestoreState(byte[] saved, long monotonicMs, long nowUtcMs)
    {
        if (nowMs != Unknown.Wide)
        {
            throw new System.InvalidOperationException("Restore the state once, before the first step.");
        }

        var state = StateFile.Open(saved, StateVersion, out _, out _, StateFile.OfCore);
        if (state == null)
        {
            return false;
        }

        var savedUtcMs = state.ReadLong();
        var timed = savedUtcMs != Unknown.Wide && nowUtcMs != Unknown.Wide && nowUtcMs >= savedUtcMs;
        state.SavedAtMs = timed ? monotonicMs - (nowUtcMs - savedUtcMs) : monotonicMs;
        Restore(state, monotonicMs);
        if (!timed)
        {
            AbortTest();
        }

        if (!timed || nowUtcMs - savedUtcMs > OutdatedAfterMs)
        {
            ForgetEvent();
        }

        return true;
    }

    /// <summary>What follows the strategy was added after the first release. A state without it reads as zeros there.</summary>
    internal void Save(StateWriter state)
    {
        state.WriteInstant(nextTimeStepMs);
        alert.Save(state);
        reaction.Save(state);
        tests.Save(state);
        state.Write((int)settings.Strategy);
        strategy.Save(state);
        reserveModeGate.Save(state);
        lean.Save(state);
    }

    /// <summary>Before the first step. That step then treats the time since saving as a gap in the measurements.</summary>
    internal void Restore(StateReader state, long monotonicMs)
    {
        nowMs = monotonicMs;
        nextTimeStepMs = state.ReadInstant();
        alert.Restore(state);
        reaction.Restore(state);
        tests.Restore(state, monotonicMs);
        if (state.ReadInt() == (int)settings.Strategy)
        {
            strategy.Restore(state);
            reserveModeGate.Restore(state);
            lean.Restore(state);
        }
    }

    /// <summary>After a long stop timers and weight say nothing about the grid. Traded blocks and a test still stand.</summary>
    internal void ForgetEvent()
    {
        alert.BreakRuns();
        reaction.Reset();
        lean.Reset();
    }
}
