using FcrController.Core;

namespace FcrController.Site.Writes;

/// <summary>
/// The range of setpoints that an inverter may be holding. A setpoint joins it as it leaves, since its reply may be lost,
/// and the others leave it only when one is confirmed.
/// </summary>
internal sealed class StandingPower(int revertMs)
{
    /// <summary>A request may reach the device this much later than it left, and a timer may count whole seconds.</summary>
    private const int TimerMarginMs = 1_500;

    private long fedMs;

    /// <summary>The most discharge that may stand; never above 0.</summary>
    public int LowestW;

    /// <summary>The most charge that may stand; never below 0.</summary>
    public int HighestW;

    public bool IsZero => LowestW == 0 && HighestW == 0;

    /// <summary>It was last seen enabled in another mode than ours, so our zero stops nothing and any power may stand.</summary>
    public bool ObeysAnotherRegister;

    /// <summary>It is what an earlier run may have left, and nothing that we wrote.</summary>
    public bool IsInherited { get; private set; }

    /// <summary>The device's revert timer was last seen to be as we want it.</summary>
    public bool TimerRuns { get; set; }

    /// <summary>From then on the timer must have run out, if there is one.</summary>
    public long RunsOutMs => fedMs + revertMs + TimerMarginMs;

    public bool MayFlow(long nowMs) => (!IsZero || ObeysAnotherRegister) && (!TimerRuns || nowMs < RunsOutMs);

    /// <summary>The most that may stand one way, as a size.</summary>
    public int WorstW(bool charging, int ratedW) => ObeysAnotherRegister ? ratedW : Whole.Min(charging ? HighestW : -LowestW, ratedW);

    /// <summary>The last run did not end with a confirmed zero, so anything may stand.</summary>
    public void Inherit(long nowMs)
    {
        LowestW = -ControllerSettings.LargestPowerW;
        HighestW = ControllerSettings.LargestPowerW;
        IsInherited = true;
        fedMs = nowMs;
    }

    public void Include(int powerW)
    {
        if (powerW < LowestW)
        {
            LowestW = powerW;
        }
        else if (powerW > HighestW)
        {
            HighestW = powerW;
        }
    }

    /// <summary>This, and nothing else, stands.</summary>
    public void Confirm(int powerW)
    {
        LowestW = HighestW = 0;
        IsInherited = false;
        Include(powerW);
    }

    /// <summary>A request has left that may restart the timer.</summary>
    public void Feed(long nowMs) => fedMs = nowMs;
}
