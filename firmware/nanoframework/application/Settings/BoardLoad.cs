using FcrController.Core;
using FcrController.Site.Settings;

namespace FcrController.Board.Settings;

/// <summary>Estimates the IL instructions that a site costs a board each second. A test holds the figures against the benchmark.</summary>
internal static class BoardLoad
{
    /// <summary>What a board executes in a second, at an estimated 4.5 µs each.</summary>
    public const int WholeProcessor = 222_222;

    /// <summary>70 %. The rest is for commands, the network stack, the flash and garbage collection.</summary>
    public const int Most = 155_000;

    /// <summary>The controller, its records and the threads' own turns.</summary>
    private const int Base = 32_000;
    private const int Inverter = 25_000;
    private const int Bms = 12_000;
    private const int Meter = 7_000;

    /// <summary>The figures are for maps up to SunSpec's size, and a larger one costs in proportion.</summary>
    private const int UsualEntries = 60;

    public static long Of(SiteSettings site)
    {
        var load = Base + Of(site.PowerMeter?.Device, Meter);
        foreach (var meter in site.Meters)
        {
            load += meter.Link != null ? Meter : Of(meter.Device, 2 * Meter);
        }

        foreach (var inverter in site.Inverters)
        {
            load += Of(inverter.Device, Inverter) + Of(inverter.Bms, Bms);
        }

        return load;
    }

    public static int Percent(long load) => (int)Whole.DivideRounded(100 * load, WholeProcessor);

    private static long Of(DeviceSettings? device, int usual) =>
        device == null ? 0 : (long)usual * Whole.Max(device.Map.Entries.Length, UsualEntries) / UsualEntries;
}
