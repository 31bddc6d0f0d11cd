using FcrController.Core.Energy;

namespace FcrController.Core.EnergyManagement;

/// <summary>
/// Keeps an outside setpoint away from the energy of FCR: the band, and the t_FAT beside it. The share that is reserved for aFRR may
/// use the energy kept for aFRR; the rest may not.
/// </summary>
internal sealed class OutsideSetpointGuard(Reservoir reservoir, EnergyLimits limits)
{
    /// <summary>Once stopped, a share waits for 2 % of the reservoir, so that it does not chatter at the edge.</summary>
    private readonly long resumeJ = reservoir.CapacityJ / 50;
    private bool reservedStopped;
    private bool restStopped;

    /// <summary>What FCR has done to the stored energy in the present event. That came out of FCR's own reserve, not aFRR's.</summary>
    private long eventChangeJ;

    /// <summary>The part of the setpoint that aFRR is guaranteed, positive to charge.</summary>
    public int ReservedW { get; private set; }

    /// <summary>The part beyond it, as far as the energy allows.</summary>
    public int RestW { get; private set; }

    /// <summary>Neither part is held back, so without a setpoint there is nothing to work out.</summary>
    public bool IsIdle => !reservedStopped && !restStopped;

    /// <param name="inEvent">In a deviation of 50 mHz or more, or in the recovery after an Alert State.</param>
    public void TakeTimeStep(bool inEvent, int responseW) =>
        eventChangeJ = inEvent ? eventChangeJ + reservoir.ChangeJ(-responseW, Contract.TimeStepMs) : 0;

    public void Divide(int outsideW, long storedJ)
    {
        var reservedW = Whole.Clamp(outsideW, -limits.Afrr.UpW, limits.Afrr.DownW);
        var restW = outsideW - reservedW;
        reservedStopped = reservedW != 0 && Stops(reservedStopped, ReservedRoomJ(reservedW, storedJ));
        restStopped = restW != 0 && Stops(restStopped, limits.UntilReservesJ(storedJ, restW));
        ReservedW = reservedStopped ? 0 : reservedW;
        RestW = restStopped ? 0 : restW;
    }

    /// <summary>FCR is owed its band, less what it has used of it in this event.</summary>
    private long ReservedRoomJ(int powerW, long storedJ)
    {
        var usedJ = Whole.Max(powerW > 0 ? eventChangeJ : -eventChangeJ, 0);
        return Whole.Min(limits.UntilBandEdgeJ(storedJ, powerW) + usedJ, limits.UntilEndJ(storedJ, powerW));
    }

    private bool Stops(bool stopped, long roomJ) => roomJ - limits.CriticalJ <= (stopped ? resumeJ : 0);
}
