using FcrController.Core.Schedules;

namespace FcrController.Core.Energy;

/// <summary>The band and the thresholds for what is in force, worked out only when that changes.</summary>
internal sealed class EnergyLimits(Reservoir reservoir)
{
    private long bandLowJ;
    private long bandRoomJ;
    private long afrrUpJ;
    private long afrrDownJ;

    public int VolumeW { get; private set; }

    public AfrrReservation Afrr { get; private set; } = new();

    /// <summary>SoC_min × C.</summary>
    public long CriticalJ { get; private set; }

    /// <summary>Halfway between what FCR and aFRR need upward and what they need downward.</summary>
    public long MiddleJ => (bandLowJ + afrrUpJ + reservoir.CapacityJ - bandRoomJ - afrrDownJ) / 2;

    public void Use(int volumeW, AfrrReservation afrr)
    {
        if (volumeW != VolumeW || afrr != Afrr)
        {
            VolumeW = volumeW;
            Afrr = afrr;
            bandLowJ = reservoir.BandLowJ(volumeW);
            bandRoomJ = reservoir.CapacityJ - reservoir.BandHighJ(volumeW);
            CriticalJ = reservoir.CriticalJ(volumeW);
            afrrUpJ = reservoir.StoredForUpJ(afrr);
            afrrDownJ = reservoir.RoomForDownJ(afrr);
        }
    }

    public bool InsideBand(long storedJ) => storedJ >= bandLowJ && reservoir.CapacityJ - storedJ >= bandRoomJ;

    public bool IsCritical(long storedJ) => VolumeW > 0 && (storedJ <= CriticalJ || storedJ >= reservoir.CapacityJ - CriticalJ);

    /// <summary>How much further a power of this sign may go before the battery is empty or full.</summary>
    public long UntilEndJ(long storedJ, int powerW) => powerW > 0 ? reservoir.CapacityJ - storedJ : storedJ;

    /// <summary>The same before it leaves the band.</summary>
    public long UntilBandEdgeJ(long storedJ, int powerW) => UntilEndJ(storedJ, powerW) - (powerW > 0 ? bandRoomJ : bandLowJ);

    /// <summary>The same before it eats into the energy that is kept for aFRR inside the band.</summary>
    public long UntilReservesJ(long storedJ, int powerW) => UntilBandEdgeJ(storedJ, powerW) - (powerW > 0 ? afrrDownJ : afrrUpJ);
}
