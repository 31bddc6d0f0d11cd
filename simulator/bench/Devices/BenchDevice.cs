using FcrController.Bench.Faults;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices;

/// <summary>Something that the bench plays. Devices know no clock or socket, so a simulation can play them too.</summary>
internal abstract class BenchDevice(string subject, LinkSettings link, Grid grid)
{
    /// <summary>What any device that measures frequency can get wrong.</summary>
    protected static readonly FaultSet FrequencyFaults = FaultSet.Of(Fault.OutOfRange, Fault.StuckAtNominal, Fault.ReadsHigh);

    private const int FortyHertzMhz = -10_000;
    private const int TooHighMhz = 540;

    /// <summary>meter1, inverter2, bms1 or power-meter.</summary>
    public string Subject => subject;

    public LinkSettings Link => link;

    public FaultSet Faults { get; private set; }

    public bool Unplugged => Has(Fault.Unplugged) || Has(Fault.Reboot);

    /// <summary>A healthy device's steady error in measuring frequency.</summary>
    public int ErrorMhz { get; set; }

    /// <summary>The most by which each of its frequency readings scatters.</summary>
    public int ScatterMhz { get; set; }

    /// <summary>The faults that this kind of device can show.</summary>
    public abstract FaultSet Repertoire { get; }

    protected Grid Grid => grid;

    protected FaultSet LinkFaults =>
        FaultSet.Of(Fault.Silent, Fault.Unplugged, Fault.Frozen) | (link.IsSerial ? FaultSet.Of(Fault.StrictBaud) : default);

    /// <summary>Units behind one TCP port are in one box, which reboots as a whole.</summary>
    public static bool PortIsDown(BenchDevice[] devices) =>
        Array.TrueForAll(devices, device => device.Unplugged)
        || Array.Exists(devices, device => device.Has(Fault.Reboot) && !device.Link.IsSerial);

    public bool Has(Fault fault) => Faults.Has(fault);

    public void Set(Fault fault, bool active)
    {
        if (Has(fault) != active)
        {
            Faults = active ? Faults | FaultSet.Of(fault) : Faults - FaultSet.Of(fault);
            FaultChanged(fault);
        }
    }

    protected abstract void FaultChanged(Fault fault);

    /// <summary>f − 50 Hz as this device measures it.</summary>
    protected int MeasureMhz()
    {
        if (Has(Fault.OutOfRange))
        {
            return FortyHertzMhz;
        }

        if (Has(Fault.StuckAtNominal))
        {
            return 0;
        }

        var scatterMhz = ScatterMhz == 0 ? 0 : grid.Random.Next(-ScatterMhz, ScatterMhz + 1);
        return grid.DeviationMhz + ErrorMhz + scatterMhz + (Has(Fault.ReadsHigh) ? TooHighMhz : 0);
    }
}
