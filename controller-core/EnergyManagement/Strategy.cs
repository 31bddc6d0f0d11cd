using FcrController.Core.SavedState;

namespace FcrController.Core.EnergyManagement;

/// <summary>One way to keep the reservoir in its band. As it stands it is the strategy "off".</summary>
internal class Strategy
{
    /// <summary>The power wanted now, positive to charge.</summary>
    public virtual int PowerW => 0;

    /// <summary>Called on each Time Step at which the unit can be expected to deliver. The time may be unknown.</summary>
    public virtual void Plan(long utcMs, long storedJ)
    {
    }

    /// <summary>Called at each step, with the power that was really applied since the step before.</summary>
    public virtual void PassTime(int quarter, long elapsedMs, int appliedW)
    {
    }

    /// <summary>The traded block of a quarter-hour, positive to charge; 0 if there is none.</summary>
    public virtual int BlockW(int quarter) => 0;

    /// <summary>What the blocks still to come will do to the stored energy.</summary>
    public virtual long OrderedJ() => 0;

    /// <summary>Whether power in this direction flows now or is on order.</summary>
    public virtual bool WillMove(bool charging) => charging ? PowerW > 0 : PowerW < 0;

    public virtual void Save(StateWriter state)
    {
    }

    public virtual void Restore(StateReader state)
    {
    }
}
