using FcrController.Bench.Devices;
using FcrController.Site.Modbus;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Bench.Tests;

/// <summary>A bench with an instant battery of 1.25 MW, and requests to its first inverter without a wire.</summary>
internal static class Benches
{
    /// <param name="inverter">The keys of [[inverter]].</param>
    public static BenchSite Make(string inverter = "", string? dump = null)
    {
        using var folder = new ScratchFolder();
        var site = SiteDescription.Load(folder.Write("site.toml", $$"""
            delivery_point.fcr_mw = 1.0
            battery = { power_mw = 1.25, energy_mwh = 2.0 }
            model.lag_seconds = 0
            [[meter]]
            port = '/dev/meter'
            [[inverter]]
            {{inverter}}
            """));
        var dumps = dump == null ? null : new Dictionary<string, string> { ["inverter1"] = folder.Write("dump.txt", dump) };
        return new BenchSite(site.Site, site.Model, socPercent: 50, seed: 1, dumps);
    }

    /// <summary>Returns the outcome.</summary>
    public static int Write(this BenchSite bench, int address, params int[] values) =>
        Inverter(bench).Write(Inverter(bench).Settings.Unit, Pdu.WriteMultiple, address, values.Length, values);

    /// <summary>Null for an exception.</summary>
    public static int[]? Read(this BenchSite bench, int address, int count)
    {
        var values = new int[count];
        return Inverter(bench).Read(Inverter(bench).Settings.Unit, Pdu.ReadHolding, address, count, values) == Outcome.Done ? values : null;
    }

    public static RegisterDevice Inverter(this BenchSite bench) => bench.Plants[0].Inverter!;
}
