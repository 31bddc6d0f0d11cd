using FcrController.Core;
using FcrController.Core.Energy;
using FcrController.Site;

namespace FcrController.Telemetry.Live;

/// <summary>How long the volume in force could be held each way, and its energy band. Unknown while no volume is in force.</summary>
internal readonly record struct Reserves(long UpwardSeconds, long DownwardSeconds, long BandLowPpm, long BandHighPpm)
{
    public static Reserves Of(SiteRecord? current, ControllerSettings settings)
    {
        if (current is not { VolumeW: > 0 } record)
        {
            return new Reserves(Unknown.Wide, Unknown.Wide, Unknown.Wide, Unknown.Wide);
        }

        var reservoir = new Reservoir(settings);
        long Seconds(long energyJ) => energyJ == Unknown.Wide ? Unknown.Wide : energyJ / record.VolumeW;
        return new Reserves(
            Seconds(record.UpwardJ),
            Seconds(record.DownwardJ),
            Ppm(reservoir.BandLowJ(record.VolumeW), settings),
            Ppm(reservoir.BandHighJ(record.VolumeW), settings));
    }

    public static long Ppm(long storedJ, ControllerSettings settings) => (long)Math.Round(1e6 * storedJ / settings.CapacityJ);
}
