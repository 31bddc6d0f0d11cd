using FcrController.Bench.Battery;
using FcrController.Bench.Devices;
using FcrController.Bench.Devices.Described;
using FcrController.Bench.Faults;
using FcrController.CommandLine;
using FcrController.Site.Settings;
using FcrController.SiteFile.Sections;

namespace FcrController.Bench;

/// <summary>Every device that a site file names, on one grid. Whoever owns it moves its time and carries its bytes.</summary>
internal sealed class BenchSite
{
    /// <summary>A real inverter is never instant, so the bench's lags unless [model] says otherwise.</summary>
    private const double UsualLagSeconds = 0.3;

    private readonly SiteSettings site;
    private readonly ModelSettings flaws;
    private readonly IReadOnlyDictionary<string, string> dumps;
    private readonly Gaussian noise;
    private readonly List<BenchDevice> devices = [];

    /// <param name="socPercent">Of the effective reservoir.</param>
    /// <param name="dumps">Register dumps to play in place of devices: the path of each, by subject.</param>
    public BenchSite(SiteSettings site, ModelSettings model, double socPercent, int seed, IReadOnlyDictionary<string, string>? dumps = null)
    {
        this.site = site;
        flaws = model with { LagSeconds = model.LagSeconds ?? UsualLagSeconds };
        this.dumps = dumps ?? new Dictionary<string, string>();
        Grid = new Grid(seed);
        noise = new Gaussian(seed);
        Plants = [.. site.Inverters.Select((inverter, index) => AddInverter(inverter, index + 1))];
        SetSoc(socPercent);
        foreach (var plant in Plants.Skip(1))
        {
            plant.Inverter!.Original = Plants[0].Inverter;
        }

        // First, so that a meter that gives both power and frequency is played with the power meter's sign.
        if (site.PowerMeter != null)
        {
            devices.Add(Play("power-meter", site.PowerMeter.Device, null));
        }

        // A meter without a port of its own is an inverter, or another site's.
        foreach (var (index, meter) in site.Meters.Index().Where(meter => meter.Item.Link != null || meter.Item.Device != null))
        {
            devices.Add(meter.Device == null
                ? new TelegramSender($"meter{index + 1}", meter, Grid)
                : Play($"meter{index + 1}", meter.Device, null));
        }

        if (this.dumps.Keys.FirstOrDefault(subject => Find(subject) is not DumpedDevice) is { } telegramMeter)
        {
            throw new BadInputException($"{telegramMeter} sends telegrams, so it has no registers to play from a dump.");
        }
    }

    public Grid Grid { get; }

    public Plant[] Plants { get; }

    public IReadOnlyList<BenchDevice> Devices => devices;

    public double SetpointW => Plants is [var only] ? only.SetpointW : Plants.Sum(plant => plant.SetpointW);

    public double PowerW => Plants is [var only] ? only.Battery.PowerW : Plants.Sum(plant => plant.Battery.PowerW);

    /// <summary>As the devices read it.</summary>
    public double SocPercent => 100 * Plants.Sum(plant => plant.Battery.StoredJ) / Plants.Sum(plant => plant.Battery.CapacityJ);

    /// <summary>The devices grouped by the port that they share.</summary>
    public IEnumerable<BenchDevice[]> Ports =>
        devices.GroupBy(device => (device.Link.Address, device.Link.TcpPort)).Select(port => port.ToArray());

    public void AdvanceTo(long nowMs)
    {
        if (nowMs == Grid.NowMs)
        {
            return;
        }

        Grid.TimeDeviationMs += (nowMs - Grid.NowMs) * (Grid.DeviationMhz / 50_000.0);
        Grid.NowMs = nowMs;
        foreach (var plant in Plants)
        {
            plant.AdvanceTo(nowMs);
        }
    }

    public void SetSoc(double percent)
    {
        var readingBp = site.SocEmptyBp + (percent / 100 * (site.SocFullBp - site.SocEmptyBp));
        Array.ForEach(Plants, plant => plant.Battery.StoredJ = plant.Battery.CapacityJ * readingBp / 10_000);
    }

    public BenchDevice Find(string subject) => devices.Find(device => device.Subject == subject)
        ?? throw new BadInputException(
            $"The bench has no '{subject}'; it has {string.Join(", ", devices.Select(device => device.Subject))}.");

    public BenchDevice Find(string subject, Fault fault)
    {
        var device = Find(subject);
        return device.Repertoire.Has(fault)
            ? device
            : throw new BadInputException($"{subject} cannot show the fault '{FaultCatalog.Name(fault)}'.");
    }

    private double DeliveryPointW() => PowerW + (1e6 * (flaws.AuxiliaryMw + (flaws.NoiseMw * noise.Next())));

    /// <param name="plant">The battery behind an inverter or a BMS; null for a meter.</param>
    private RegisterDevice Play(string subject, DeviceSettings device, Plant? plant)
    {
        if (dumps.TryGetValue(subject, out var path))
        {
            return new DumpedDevice(subject, device, plant, Grid, RegisterDump.Read(path));
        }

        return plant != null && SunSpecBattery.Suits(device.Map)
            ? new SunSpecBattery(subject, device, plant, Grid)
            : new DescribedDevice(subject, device, plant, Grid, plant == null ? DeliveryPointW : () => plant.Battery.PowerW);
    }

    private Plant AddInverter(InverterSettings inverter, int number)
    {
        var equalShare = 1.0 / site.Inverters.Length;
        var energyShare = inverter.CapacityJ > 0 ? (double)inverter.CapacityJ / site.Inverters.Sum(other => other.CapacityJ) : equalShare;

        // The whole battery is larger than the effective reservoir by what lies outside the two SoC readings.
        var plant = new Plant(new BatteryModel(
            site.Controller,
            flaws,
            socPercent: 0,
            powerShare: inverter.RatedW > 0 ? (double)inverter.RatedW / site.Controller.RatedW : equalShare,
            energyShare: energyShare * 10_000 / (site.SocFullBp - site.SocEmptyBp)));
        plant.Inverter = Play($"inverter{number}", inverter.Device, plant);
        devices.Add(plant.Inverter);
        if (inverter.Bms != null)
        {
            devices.Add(Play($"bms{number}", inverter.Bms, plant));
        }

        return plant;
    }
}
