using FcrController.Core.Energy;
using FcrController.Core.Schedules;

namespace FcrController.Core.EnergyManagement;

/// <summary>The least and the most energy that a strategy wants in the reservoir at the end of a quarter-hour.</summary>
internal sealed class EnergyAim(ControllerSettings settings, Reservoir reservoir, VolumePlan volumes, int noticeMs)
{
    /// <summary>Enough to fill the band from empty at the headroom of a quarter-hour without volume.</summary>
    private const int QuartersAhead = 8;

    public long LowJ { get; private set; }

    public long HighJ { get; private set; }

    /// <summary>The most that Normal State can ask for without end: the droop at 50 mHz.</summary>
    public static int EndlessResponseW(int volumeW) => volumeW / (Contract.FullActivationMhz / Contract.StandardRangeMhz);

    /// <summary>Works back from the volumes that follow, so that each finds its band ready.</summary>
    public void WorkOutFor(int quarter)
    {
        LowJ = 0;
        HighJ = reservoir.CapacityJ;
        for (var ahead = QuartersAhead; ahead > 0; ahead--)
        {
            var later = quarter == Unknown.Value ? quarter : quarter + ahead;
            var driftW = EndlessResponseW(volumes.ExpectedW(later));
            LowJ -= reservoir.ChangeJ(Whole.Max(volumes.ChargeHeadroomW(later) - driftW, 0), Contract.QuarterHourMs);
            HighJ -= reservoir.ChangeJ(-Whole.Max(volumes.DischargeHeadroomW(later) - driftW, 0), Contract.QuarterHourMs);
            MakeRoomFor(later);
        }

        MakeRoomFor(quarter);
    }

    /// <summary>
    /// The band and aFRR's energy, plus t_FAT each way, which lets a transition into Reserve Mode finish. A small reservoir gets less
    /// than t_FAT: half of what those and the drift during the notice leave over stays free, or the strategy would trade without pause.
    /// </summary>
    private void MakeRoomFor(int quarter)
    {
        var volumeW = volumes.ExpectedW(quarter);
        var afrr = volumes.Afrr(quarter);
        var bandLowJ = reservoir.BandLowJ(volumeW) + reservoir.StoredForUpJ(afrr);
        var bandHighJ = reservoir.BandHighJ(volumeW) - reservoir.RoomForDownJ(afrr);
        var driftW = EndlessResponseW(volumeW);
        var leftOverJ = bandHighJ - bandLowJ - reservoir.ChangeJ(driftW, noticeMs) + reservoir.ChangeJ(-driftW, noticeMs);
        var affordableJ = Whole.Max(leftOverJ / 4, 0);
        LowJ = Whole.Max(LowJ, bandLowJ + Whole.Min(-reservoir.ChangeJ(-volumeW, settings.AfrrActivationMs), affordableJ));
        HighJ = Whole.Min(HighJ, bandHighJ - Whole.Min(reservoir.ChangeJ(volumeW, settings.AfrrActivationMs), affordableJ));
    }
}
