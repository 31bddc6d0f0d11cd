using FcrController.Core;
using FcrController.Site.Evidence;

namespace FcrController.Site.Inverters;

/// <summary>
/// Compares power with the range that the slowest unit that Elia allows could be in, and counts the share of time outside it.
/// Power that goes the wrong way, or far beyond the setpoint, stops the unit. After a pause it may try again at a tenth of its rating,
/// and gets the rest back once that has gone right.
/// </summary>
/// <param name="slownessMs">How much later than usual a change shows in the reading.</param>
/// <param name="readsOnlyTheBattery">False for a meter behind which other loads may be: they can look like too much power.</param>
internal sealed class TrackingCheck(ControllerSettings site, int slownessMs, bool readsOnlyTheBattery)
{
    public const int PauseMs = 10 * 60_000;

    private const int PauseAfterExcessMs = 60_000;
    private const int VerdictMs = 5_000;

    /// <summary>The 2 s that the contract allows before the first response, and the age of a reading.</summary>
    private const int DelayMs = 2_500;

    /// <summary>The contract's 30 s to full activation, with room to spare.</summary>
    private const int SlowestFullActivationMs = 40_000;

    private readonly RecentRange asked = new(DelayMs + slownessMs);
    private readonly FaultShare astray = new(VerdictMs, VerdictMs);

    // Stopping a unit takes more than raising an alarm does: the fault has to be there most of the time.
    private readonly FaultShare opposite = new(VerdictMs, 0, forgiveness: 1);
    private readonly FaultShare excess = new(VerdictMs, 0, forgiveness: 1);

    private long lowestW;
    private long highestW;
    private long observedMs = Unknown.Wide;
    private long pausedUntilMs;
    private int provingW;
    private int provenMs;
    private bool stoppedForExcess;

    /// <summary>From the stop until a trial has shown the right direction.</summary>
    public bool WrongWay;

    public bool NotFollowing => astray.Stands || stoppedForExcess;

    public bool IsInDoubt => WrongWay || stoppedForExcess || astray.Stands;

    /// <summary>The newest reading was off its setpoint, but a meter of the whole site shows that the power was not.</summary>
    public bool ReadingIsRefuted;

    public int AllowedW(int ratedW, long nowMs) => !WrongWay && !stoppedForExcess ? ratedW : nowMs < pausedUntilMs ? 0 : ratedW / 10;

    /// <summary>An engineer has been there: the trial need not wait.</summary>
    public void EndPause() => pausedUntilMs = 0;

    /// <summary>Call with every setpoint.</summary>
    public void NoteSetpoint(int setpointW, long nowMs) => asked.Hold(setpointW, nowMs);

    /// <summary>While the unit is not being controlled.</summary>
    public void Suspend()
    {
        observedMs = Unknown.Wide;
        ReadingIsRefuted = false;
    }

    /// <summary>A missing reading only pauses the check, or a slow link would switch it off.</summary>
    /// <param name="siteErrorW">How far the whole site is from its setpoint by another meter, or unknown.</param>
    public void Observe(int setpointW, int measuredW, int siteErrorW, int ratedW, long nowMs)
    {
        if (measuredW == Unknown.Value)
        {
            return;
        }

        if (observedMs == Unknown.Wide)
        {
            lowestW = highestW = Whole.Clamp(measuredW, -ratedW, ratedW);
            observedMs = nowMs;
        }

        var elapsedMs = (int)Whole.Min(nowMs - observedMs, Contract.TimeStepMs);
        observedMs = nowMs;
        asked.Hold(setpointW, nowMs);
        Narrow(measuredW, ratedW, elapsedMs);

        var outside = measuredW < lowestW - (ratedW / 20) || measuredW > highestW + (ratedW / 20);
        var errorW = Whole.Abs((long)measuredW - setpointW);
        ReadingIsRefuted = outside && siteErrorW != Unknown.Value && Whole.Abs(siteErrorW) < errorW / 2;
        if (ReadingIsRefuted)
        {
            // The other meter stands in for this one.
            Judge(setpointW, (long)setpointW + siteErrorW, outside: false, ratedW, elapsedMs, nowMs);
        }
        else
        {
            Judge(setpointW, measuredW, outside, ratedW, elapsedMs, nowMs);
        }
    }

    /// <summary>
    /// The range takes in every recent setpoint. Behind them it closes at the slowest ramp, or as far as the power has come.
    /// </summary>
    private void Narrow(int measuredW, int ratedW, int elapsedMs)
    {
        var rampW = (long)ratedW * site.FcrW / site.RatedW * elapsedMs / SlowestFullActivationMs;
        lowestW = Whole.Min(asked.Lowest, Whole.Max(lowestW + rampW, measuredW));
        highestW = Whole.Max(asked.Highest, Whole.Min(highestW - rampW, measuredW));
    }

    private void Judge(int setpointW, long measuredW, bool outside, int ratedW, int elapsedMs, long nowMs)
    {
        var sizeW = Whole.Abs(setpointW);
        var alongW = setpointW < 0 ? -measuredW : measuredW;
        var noiseW = ratedW / 50;
        var toleranceW = ratedW / 20;

        // Power that no recent setpoint explains, not even in part.
        var unaskedW = measuredW < 0 ? Whole.Min(lowestW, 0) - measuredW : measuredW - Whole.Max(highestW, 0);
        if (opposite.Follow(sizeW > noiseW && alongW < 0 && unaskedW > Whole.Max(noiseW, sizeW / 3), elapsedMs))
        {
            WrongWay = true;
            Pause(PauseMs, nowMs);
        }
        else if (excess.Follow(readsOnlyTheBattery && outside && unaskedW > Whole.Max(sizeW / 2, 3 * toleranceW), elapsedMs))
        {
            stoppedForExcess = true;
            Pause(PauseAfterExcessMs, nowMs);
        }

        // A dead inverter follows a setpoint of zero perfectly, so only a real setpoint proves anything.
        var follows = Whole.Abs(measuredW - setpointW) <= toleranceW;
        if (!astray.Stands)
        {
            provingW = Whole.Min(sizeW, toleranceW + noiseW);
            astray.Follow(outside, elapsedMs);
        }
        else if (outside || (follows && sizeW >= provingW))
        {
            astray.Follow(outside, elapsedMs);
        }

        var proves = follows && sizeW > noiseW && alongW > sizeW / 2;
        provenMs = proves ? Whole.Min(provenMs + elapsedMs, VerdictMs) : 0;
        if (provenMs == VerdictMs)
        {
            WrongWay = stoppedForExcess = false;
        }
    }

    private void Pause(int durationMs, long nowMs)
    {
        pausedUntilMs = nowMs + durationMs;
        opposite.Forget();
        excess.Forget();
    }
}
