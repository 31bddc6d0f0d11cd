using FcrController.Core.Energy;
using FcrController.Core.SavedState;

namespace FcrController.Core.EliaTests;

/// <summary>Takes one test from its request to its end. Once accepted it runs on the monotonic clock.</summary>
internal sealed class TestRunner(ControllerSettings settings, Reservoir reservoir, IControllerListener? listener)
{
    private const int FurthestStartMs = 48 * 3_600_000;
    private const int LongestRestMs = 2 * 3_600_000;

    /// <summary>Time for the slowest unit to come to rest, and then for a baseline's worth of readings.</summary>
    private const int SettledMs = TestProfile.EasyRunUpMs + Contract.BaselineMs;

    private readonly TestBaseline baseline = new(settings.FcrW);
    private long startMs;
    private long holdSinceMs;
    private long energyTestEndedMs = Unknown.Wide;
    private int runUpMs;
    private bool baselineCaptured;

    public TestRequest? Current { get; private set; }

    public TestPhase Phase { get; private set; }

    public bool ReplacesDroop => Phase is TestPhase.Baseline or TestPhase.Profile;

    public int PrequalificationW => Current != null && Current.Kind == TestKind.Prequalification ? Current.VolumeW : 0;

    /// <summary>What the profile asks now, positive to inject.</summary>
    public int RequestedW { get; private set; }

    /// <summary>What we give for it: the pass marks have no tolerance, so a margin more, counted from the baseline.</summary>
    public int ResponseW => WithMargin(RequestedW) - baseline.OffsetW;

    public TestRefusal Accept(TestRequest test, long nowMs, long utcMs, bool alert)
    {
        var refusal =
            Current != null ? TestRefusal.AnotherTest
            : utcMs == Unknown.Wide ? TestRefusal.UntrustedClock
            : test.VolumeW <= 0 || test.VolumeW > settings.FcrW ? TestRefusal.VolumeOutOfRange
            : test.RestMs is < 0 or > LongestRestMs ? TestRefusal.RestOutOfRange
            : test.StartUtcMs < utcMs ? TestRefusal.StartPassed
            : test.StartUtcMs - utcMs > FurthestStartMs ? TestRefusal.StartTooFarAhead
            : TooLittleNotice(test, utcMs) ? TestRefusal.NoticeTooShort
            : alert ? TestRefusal.AlertState
            : TestRefusal.None;
        if (refusal == TestRefusal.None)
        {
            Current = test;
            Phase = TestPhase.Waiting;
            startMs = nowMs + test.StartUtcMs - utcMs;
            baselineCaptured = test.Kind == TestKind.Prequalification; // Annex 7.C takes the plain power just before the start.
            baseline.Clear();
        }

        return refusal;
    }

    public void End(TestEnding ending, long nowMs)
    {
        var test = Current;
        if (test == null)
        {
            return;
        }

        if (test.Kind == TestKind.Energy && Phase == TestPhase.Profile)
        {
            energyTestEndedMs = Whole.Min(nowMs, startMs + TestProfile.DurationMs(test));
        }

        Current = null;
        Phase = TestPhase.None;
        listener?.TestEnded(test, ending);
    }

    public void RememberTimeStep(Decision decision, int measuredW) => baseline.Remember(decision, measuredW);

    public void Advance(TestRequest test, long nowMs, long lastRememberedMs, long storedJ, bool alert)
    {
        var signalMs = startMs - (test.StartUtcMs - test.SignalUtcMs);
        if (!baselineCaptured && nowMs > signalMs)
        {
            baselineCaptured = true;
            var lateMs = Whole.Clamp(lastRememberedMs - signalMs, 0, FurthestStartMs);
            baseline.Capture((int)(Whole.RoundUp(lateMs, Contract.TimeStepMs) / Contract.TimeStepMs));
        }

        var elapsedMs = nowMs - startMs;
        var phase = PhaseAt(test, elapsedMs);
        if (phase == TestPhase.None)
        {
            End(TestEnding.Completed, nowMs);
        }
        else if (alert && phase is TestPhase.Baseline or TestPhase.Profile)
        {
            End(TestEnding.AlertState, nowMs);
        }
        else
        {
            Enter(test, phase, nowMs, storedJ);
            RequestedW = phase == TestPhase.Profile ? TestProfile.RequestedW(test, elapsedMs, runUpMs) : 0;
        }
    }

    /// <summary>Art. II.13.4.</summary>
    public bool Recovering(long nowMs) => energyTestEndedMs != Unknown.Wide && nowMs - energyTestEndedMs < Contract.RecoveryMs;

    /// <summary>A block in this time could not be delivered (Annex 12.B), so none should be traded.</summary>
    public bool StopsEnergyManagement(long fromUtcMs, long untilUtcMs) => Current != null
        && untilUtcMs > Current.StartUtcMs - TestProfile.HoldMs(Current)
        && fromUtcMs < Current.StartUtcMs + TestProfile.DurationMs(Current);

    public bool AtRisk(long storedJ, int chargeLimitW, int dischargeLimitW)
    {
        var test = Current;
        if (test == null || Phase is not (TestPhase.Waiting or TestPhase.Baseline))
        {
            return false;
        }

        // Elia counts from its baseline, which takes power from one direction. With nothing to spare, the least error fails the test.
        return storedJ == Unknown.Wide
            || !TestProfile.Fits(test, WithMargin(test.VolumeW), TestProfile.SparingRunUpMs, reservoir, storedJ)
            || (TestProfile.GoesUp(test) && dischargeLimitW <= test.VolumeW - baseline.OffsetW)
            || (TestProfile.GoesDown(test) && chargeLimitW <= test.VolumeW + baseline.OffsetW);
    }

    public void Save(StateWriter state)
    {
        state.WriteInstant(energyTestEndedMs);
        state.Write(Current != null);
        if (Current != null)
        {
            state.Write((int)Current.Kind);
            state.Write(Current.SignalUtcMs);
            state.Write(Current.StartUtcMs);
            state.Write(Current.VolumeW);
            state.Write(Current.Upward);
            state.Write(Current.RestMs);
            state.Write((int)Phase);
            state.WriteInstant(startMs);
            state.Write(runUpMs);
            state.Write(baselineCaptured);
            baseline.Save(state);
        }
    }

    public void Restore(StateReader state, long nowMs)
    {
        energyTestEndedMs = state.ReadInstant();
        if (state.ReadBool())
        {
            Current = new TestRequest
            {
                Kind = (TestKind)state.ReadInt(),
                SignalUtcMs = state.ReadLong(),
                StartUtcMs = state.ReadLong(),
                VolumeW = Whole.Min(state.ReadInt(), settings.FcrW),
                Upward = state.ReadBool(),
                RestMs = state.ReadInt(),
            };
            Phase = (TestPhase)state.ReadInt();
            startMs = state.ReadInstant();
            runUpMs = state.ReadInt();
            baselineCaptured = state.ReadBool();
            baseline.Restore(state);
            holdSinceMs = nowMs;
            if (PhaseAt(Current, nowMs - startMs) == TestPhase.None)
            {
                End(TestEnding.Aborted, nowMs);
            }
        }
    }

    private static bool TooLittleNotice(TestRequest test, long utcMs) => test.Kind == TestKind.Prequalification
        ? test.StartUtcMs - utcMs < Contract.BaselineMs
        : test.SignalUtcMs > test.StartUtcMs - Contract.TestNoticeMs;

    /// <summary>The hold begins just after its 120 s do, because the baseline includes the instant of the signal.</summary>
    private static TestPhase PhaseAt(TestRequest test, long elapsedMs) =>
        elapsedMs <= -TestProfile.HoldMs(test) ? TestPhase.Waiting
        : elapsedMs < 0 ? TestPhase.Baseline
        : elapsedMs < TestProfile.DurationMs(test) ? TestPhase.Profile
        : test.Kind == TestKind.Prequalification && elapsedMs < TestProfile.DurationMs(test) + Contract.FollowUpMs ? TestPhase.FollowUp
        : TestPhase.None;

    private void Enter(TestRequest test, TestPhase phase, long nowMs, long storedJ)
    {
        if (phase == TestPhase.Baseline && Phase != phase)
        {
            holdSinceMs = nowMs;
        }
        else if (phase == TestPhase.Profile && Phase != phase)
        {
            if (Phase == TestPhase.Baseline && nowMs - holdSinceMs >= SettledMs)
            {
                baseline.Correct();
            }

            var ample = storedJ != Unknown.Wide
                && TestProfile.Fits(test, WithMargin(test.VolumeW), TestProfile.EasyRunUpMs, reservoir, storedJ);
            runUpMs = ample ? TestProfile.EasyRunUpMs : TestProfile.SparingRunUpMs;
        }

        Phase = phase;
    }

    private int WithMargin(int powerW) => powerW + (int)((long)powerW * settings.TestMarginBp / Whole.BasisPoints);
}
