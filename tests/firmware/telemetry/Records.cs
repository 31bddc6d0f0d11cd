using FcrController.Core;
using FcrController.Site;

namespace FcrController.Telemetry.Tests;

internal static class Records
{
    /// <summary>2026-03-01T13:00:00Z.</summary>
    public const long StartMs = 1_772_370_000_000;

    public static SiteRecord Step(int step) => At(StartMs + (2000L * step));

    /// <summary>The reference site at 49.9 Hz and 45 % SoC, charging 0.1 MW beside its response.</summary>
    public static SiteRecord At(long utcMs) => new()
    {
        TimeUtcMs = utcMs,
        DeviationMhz = -100,
        ZeroMeanMhz = -12,
        ReactionMhz = -100,
        VolumeW = 1_000_000,
        RequestedW = 500_000,
        SetpointW = -400_000,
        MeasuredW = -399_123,
        ChargeDischargeW = 100_000,
        MarginJ = 3_078_000_000,
        DeliversFcr = true,
        SocPpm = 450_000,
        Mode = OperatingMode.Normal,
        UpwardJ = 3_078_000_000,
        DownwardJ = 4_168_421_053,
        AvailableW = 1_250_000,
        BaselineW = 100_000,
        MeterNumber = 1,
        ClockTrusted = true,
        InService = true,
    };

    /// <summary>No device answers.</summary>
    public static SiteRecord Blind(long utcMs) => new()
    {
        TimeUtcMs = utcMs,
        DeviationMhz = Unknown.Value,
        ZeroMeanMhz = Unknown.Value,
        ReactionMhz = Unknown.Value,
        VolumeW = 1_000_000,
        RequestedW = Unknown.Value,
        MeasuredW = Unknown.Value,
        MarginJ = Unknown.Wide,
        SocPpm = Unknown.Value,
        UpwardJ = Unknown.Wide,
        DownwardJ = Unknown.Wide,
        ClockTrusted = true,
        InService = true,
    };
}
