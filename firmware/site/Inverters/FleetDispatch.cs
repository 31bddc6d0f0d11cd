using FcrController.Core;

namespace FcrController.Site.Inverters;

/// <summary>
/// Shares the site's setpoint among its inverters. Each gives in proportion to its energy and takes in proportion to its room,
/// so all reach empty and full together. Those that cannot be counted on get only what the others cannot take.
/// </summary>
internal sealed class FleetDispatch(Inverter[] inverters)
{
    private readonly PowerSharing sharing = new(inverters.Length);
    private readonly int[] sizesW = new int[inverters.Length];
    private int commandedW;
    private bool isSettled;

    /// <summary>The sum of the inverters' setpoints, with any trial.</summary>
    public int TotalW { get; private set; }

    /// <summary>An inverter waits for another to confirm a smaller setpoint, so any reply may let it have its share.</summary>
    public bool HoldsBack;

    /// <summary>A state or a limit has changed, so the same setpoint may be shared differently.</summary>
    public void Reconsider() => isSettled = false;

    /// <param name="freeW">The most that all together may take in the setpoint's direction.</param>
    public void Command(int setpointW, int freeW, bool resend, long nowMs)
    {
        if (isSettled && !resend && setpointW == commandedW)
        {
            return;
        }

        isSettled = true;
        HoldsBack = false;
        commandedW = setpointW;
        var charging = setpointW > 0;
        var sizeW = Whole.Abs(setpointW);
        var leftW = sizeW - Share(sizeW, charging, dependable: true);
        if (!AllAreDependable)
        {
            Share(leftW, charging, dependable: false);
            AddTrials(sizeW, freeW - sizeW);
        }

        HoldBackRaises(charging, freeW);
        TotalW = 0;
        for (var i = 0; i < inverters.Length; i++)
        {
            inverters[i].Command(charging ? sizesW[i] : -sizesW[i], resend, nowMs);
            TotalW += inverters[i].SetpointW;
        }
    }

    private bool AllAreDependable
    {
        get
        {
            var all = true;
            foreach (var inverter in inverters)
            {
                all &= inverter.Dependable;
            }

            return all;
        }
    }

    /// <summary>Among the dependable inverters, or among the others. Returns how much of it they take.</summary>
    private int Share(int sizeW, bool charging, bool dependable)
    {
        for (var i = 0; i < inverters.Length; i++)
        {
            var inverter = inverters[i];
            sharing.LimitsW[i] = inverter.Dependable != dependable ? 0 : charging ? inverter.ChargeLimitW : inverter.DischargeLimitW;
            sharing.Weights[i] = (charging ? 1 - inverter.Gauge.Fraction : inverter.Gauge.Fraction) * inverter.CapacityJ;
        }

        sharing.Share(sizeW);
        var takenW = 0;
        for (var i = 0; i < inverters.Length; i++)
        {
            if (inverters[i].Dependable == dependable)
            {
                sizesW[i] = sharing.SharesW[i];
                takenW += sizesW[i];
            }
        }

        return takenW;
    }

    /// <summary>
    /// Until one inverter has confirmed a smaller setpoint its larger one may stand, so another gets more only as far as the site's
    /// rating allows beside that.
    /// </summary>
    private void HoldBackRaises(bool charging, int freeW)
    {
        var excessW = -(long)freeW;
        for (var i = 0; i < inverters.Length; i++)
        {
            excessW += Whole.Max(sizesW[i], StandingW(inverters[i], charging));
        }

        for (var i = 0; excessW > 0 && i < inverters.Length; i++)
        {
            // A raise counts from what we asked. What it shows may be a glitch, and must not earn it more.
            var askedW = Whole.Max(charging ? inverters[i].SetpointW : -inverters[i].SetpointW, 0);
            var heldW = (int)Whole.Clamp(sizesW[i] - askedW, 0, excessW);
            excessW -= Whole.Clamp(sizesW[i] - StandingW(inverters[i], charging), 0, heldW);
            sizesW[i] -= heldW;
            HoldsBack |= heldW > 0;
        }
    }

    /// <summary>What stands on one that is not ready has already been taken off the free power.</summary>
    private static int StandingW(Inverter inverter, bool charging) =>
        inverter.Ready ? inverter.Standing.WorstW(charging, inverter.RatedW) : 0;

    /// <summary>A trial is a tenth of the inverter's rating, in the setpoint's direction and never more than the setpoint.</summary>
    private void AddTrials(int sizeW, int spareW)
    {
        for (var i = 0; i < inverters.Length; i++)
        {
            var extraW = Whole.Min(Whole.Min(inverters[i].RatedW / 10, sizeW) - sizesW[i], spareW);
            if (inverters[i].Ready && inverters[i].Reliance.IsOnTrial && extraW > 0)
            {
                sizesW[i] += extraW;
                spareW -= extraW;
            }
        }
    }
}
