using FcrController.Core.Energy;

namespace FcrController.Core.EnergyManagement;

/// <summary>FCR comes first in energy too: a block that would spend the reserves is cut for the rest of its quarter-hour.</summary>
internal sealed class BlockGuard(EnergyLimits limits)
{
    /// <summary>In Normal State a block may go on until a tenth of t_FAT is left: time enough for a slow inverter to stop.</summary>
    private const int CalmShareOfCritical = 10;

    private int watchedW;
    private int watchedQuarter;

    public bool IsCut { get; private set; }

    /// <summary>Like T, the cut moves on Time Steps, so that a meter's rate cannot matter.</summary>
    public void Watch(int blockW, int quarter, bool onTimeStep, int deviationMhz, long storedJ)
    {
        var isNew = blockW != watchedW || quarter != watchedQuarter;
        if (isNew)
        {
            watchedW = blockW;
            watchedQuarter = quarter;
            IsCut = false;
        }

        if (!IsCut && (isNew || onTimeStep))
        {
            // In a deviation that drains the same way, the transition into Reserve Mode needs its energy as well.
            var drained = blockW > 0 ? deviationMhz >= Contract.StandardRangeMhz : deviationMhz <= -Contract.StandardRangeMhz;
            IsCut = limits.UntilReservesJ(storedJ, blockW) <= limits.CriticalJ / (drained ? 1 : CalmShareOfCritical);
        }
    }
}
