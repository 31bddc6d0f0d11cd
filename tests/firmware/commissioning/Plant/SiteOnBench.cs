using FcrController.Bench;
using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Commissioning.Commission;
using FcrController.Commissioning.Probe;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Commissioning.Tests.Plant;

/// <summary>A site file in a folder of its own, and the bench's devices for it on a simulated network.</summary>
internal sealed class SiteOnBench : IDisposable
{
    public const string Megawatt = "[delivery_point]|fcr_mw = 1.0|[battery]|power_mw = 1.25|energy_mwh = 2.0|";
    public const string Small = "[delivery_point]|fcr_mw = 0.008|[battery]|power_mw = 0.01|energy_mwh = 0.02|";
    public const string Meter = "[[meter]]|protocol = 'modbus'|profile = 'janitza-umg604'|host = 'meter'|[storage]|directory = 'state'|";
    public const string Inverter = "[[inverter]]|host = 'inverter'|";
    public const string PowerMeter = "[power_meter]|profile = 'janitza-umg604'|host = 'power-meter'|";
    public const string Reference = Megawatt + Meter + PowerMeter + Inverter;

    /// <param name="text">A bar stands for a line break.</param>
    /// <param name="flaws">Keys of the bench's [model], which the site file does not get to see.</param>
    /// <param name="truth">The site that the bench plays, if the site file is wrong about it.</param>
    public SiteOnBench(string text, string flaws = "", Dictionary<string, string>? dumps = null, string? truth = null)
    {
        SiteFile = Folder.Write("site.toml", text.Replace('|', '\n'));
        var played = SiteDescription.Parse($"{truth ?? text}|[model]|{flaws}".Replace('|', '\n'), SiteFile);
        Bench = new BenchSite(played.Site, played.Model, 50, seed: 1, dumps);
        Network = new SimulatedNetwork(ServerAt, nowMs =>
        {
            Bench.AdvanceTo(nowMs);
            HighestPowerW = Math.Max(HighestPowerW, Math.Abs(Bench.PowerW));
            TimePassed?.Invoke();
        });
    }

    public ScratchFolder Folder { get; } = new();

    public string SiteFile { get; }

    public BenchSite Bench { get; }

    public SimulatedNetwork Network { get; }

    public double HighestPowerW { get; private set; }

    public Action? TimePassed { get; set; }

    public SiteOnBench With(Fault fault, string subject = "inverter1")
    {
        Bench.Find(subject, fault).Set(fault, true);
        return this;
    }

    public Task<CommandOutcome> ProbeAsync(params string[] args) =>
        CommandOutcome.OfAsync(ProbeCommand.Create(Network), ["probe", "--site", SiteFile, .. args]);

    public Task<CommandOutcome> CommissionAsync(string typed = "yes\n", params string[] args) => CommandOutcome.OfAsync(
        CommissionCommand.Create(new StringReader(typed), Network),
        ["commission", "--site", SiteFile, "--report", Folder.PathOf("report.html"), "--json", .. args]);

    public void Dispose() => Folder.Dispose();

    private ModbusEndpoint? ServerAt(string host) =>
        Bench.Devices.OfType<RegisterDevice>().Where(device => device.Link.Address == host).ToArray() is { Length: > 0 } devices
            ? new ModbusEndpoint(devices)
            : null;
}
