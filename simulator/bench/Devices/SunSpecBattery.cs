using FcrController.Bench.Faults;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices;

/// <summary>
/// A SunSpec inverter with its battery: models 1, 701, 702, 704, 713, 715 and 802, and one that nobody knows. It is written from
/// the models and not from the controller's map. Its serial number is its subject.
/// </summary>
internal sealed class SunSpecBattery : RegisterDevice
{
    private const RegisterType Signed = RegisterType.Int16;
    private const RegisterType Wide = RegisterType.UInt32;

    private static readonly (int Id, int Length)[] Models = [(701, 153), (702, 50), (64_999, 5), (704, 65), (713, 7), (715, 7), (802, 62)];
    private static readonly FaultSet OwnFaults = FaultSet.Of(
        Fault.BlankControls, Fault.BlankFrom713, Fault.BlankFrom802, Fault.ScaleFactorChange, Fault.IgnoreScaleFactor, Fault.PowerUnknown,
        Fault.LimitsUnknown, Fault.PercentOnly, Fault.NoRevertTimer, Fault.BareControls, Fault.RevertTimerStuck, Fault.WordOrder,
        Fault.LocalControl, Fault.StopRequest);

    private readonly Plant plant;
    private readonly RegisterTable table;
    private readonly SunSpecControls controls;
    private readonly int measurements;
    private readonly int ratings;
    private readonly int storage;
    private readonly int operation;
    private readonly int battery;
    private readonly int powerScale;
    private readonly int currentScale;
    private readonly double wattsPerCount;
    private readonly double amperesPerCount;
    private bool owesBlankControls;

    public SunSpecBattery(string subject, DeviceSettings settings, Plant plant, Grid grid)
        : base(subject, settings, grid)
    {
        this.plant = plant;
        table = Table(settings.Unit);
        var at = table.LaySunSpec(settings.BaseAddress, "Bench battery", subject, Models);
        (measurements, ratings, storage, operation, battery) = (at[(701, 0)], at[(702, 0)], at[(713, 0)], at[(715, 0)], at[(802, 0)]);
        controls = new SunSpecControls(table, at[(SunSpecControls.Model, 0)], plant);
        table.Declare(operation + 5, 2, canWrite: true); // ControllerHb
        table.Declare(battery + 19, 1, canWrite: true); // CtrlHb
        powerScale = ScaleFor(plant.Battery.RatedW);
        currentScale = ScaleFor(plant.Battery.RatedW / Plant.BusVolts);
        (wattsPerCount, amperesPerCount) = (Math.Pow(10, powerScale), Math.Pow(10, currentScale));
        PutNameplate();
        controls.PutDefaults(Faults);
    }

    public override FaultSet Repertoire => ModbusFaults | InverterFaults | FrequencyFaults | SocFaults | OwnFaults;

    /// <summary>The map takes its setpoint from model 704, and needs nothing that this device lacks.</summary>
    public static bool Suits(DeviceMap map) => map.Entries.Any(entry => entry is { IsSetpoint: true, Model: SunSpecControls.Model })
        && map.Entries.All(entry => entry.Optional || entry.Model == 1 || Models.Any(model => model.Id == entry.Model));

    /// <summary>The smallest power of ten at which a value, with some room, fits 15 bits.</summary>
    public static int ScaleFor(double largest) => Math.Max((int)Math.Ceiling(Math.Log10(1.2 * largest / short.MaxValue)), -2);

    public override void Revert() => controls.Revert();

    public override void TakeForeignSetpoint(double setpointW) => controls.TakeForeignSetpoint(setpointW);

    protected override void FaultChanged(Fault fault)
    {
        base.FaultChanged(fault);
        switch (fault)
        {
            // What a device implements changes only with its firmware, which starts from the defaults.
            case Fault.Reboot when Has(fault):
            case Fault.PercentOnly or Fault.NoRevertTimer or Fault.BareControls:
                controls.PutDefaults(Faults);
                break;
            case Fault.ScaleFactorChange:
                controls.Rescale(Faults, Has(fault) ? 0.1 : 10);
                break;
            case Fault.IgnoreScaleFactor:
                controls.Rescale(Faults, 1);
                break;
            case Fault.BlankControls:
                owesBlankControls = Has(fault);
                break;
        }

        plant.FaultChanged(fault);
    }

    protected override void Refresh(int address, int count)
    {
        bool Touches(int model, int length) => address < model + length && model < address + count;
        if (Touches(measurements, 155))
        {
            RefreshMeasurements();
        }

        if (controls.Touches(address, count))
        {
            controls.Refresh(Grid.NowMs);
        }

        if (Touches(storage, 18))
        {
            table.Put(storage + 4, plant.SocShownBy(this) * 100); // SoC
            table.Put(operation + 2, Has(Fault.LocalControl) ? 1 : 0); // LocRemCtl
        }

        if (Touches(battery, 64))
        {
            RefreshBattery();
        }
    }

    protected override bool TouchesSetpoint(int address, int count) => controls.TouchesSetpoint(address, count);

    protected override int Vet(int address, ReadOnlySpan<int> values) => controls.Vet(address, values);

    protected override void Written(int unit, int address, int count) => controls.Written(address, count);

    protected override void Spoil(RegisterTable table, int address, Span<int> values)
    {
        base.Spoil(table, address, values);

        // A request for the model's header alone has no body to lose.
        if (owesBlankControls && controls.Touches(address, values.Length) && !table.IsHeader(address + values.Length - 1))
        {
            owesBlankControls = false;
            table.BlankBodies(address, values);
        }

        var blankFrom = Has(Fault.BlankFrom713) ? storage : Has(Fault.BlankFrom802) ? battery : int.MaxValue;
        values[Math.Clamp(blankFrom - address, 0, values.Length)..].Clear();
    }

    private void RefreshMeasurements()
    {
        var rescaled = Has(Fault.ScaleFactorChange);
        var powerCounts = -plant.Battery.PowerW / wattsPerCount / (rescaled ? 10 : 1);
        table.Put(measurements + 3, Has(Fault.LocalStop) ? 0 : 1); // St
        table.Put(measurements + 4, Has(Fault.Trip) ? 6 : Has(Fault.LocalStop) ? 0 : 3); // InvSt
        table.Put(measurements + 5, Has(Fault.Trip) || Has(Fault.LocalStop) ? 0 : 1); // ConnSt
        table.Put(measurements + 10, Has(Fault.PowerUnknown) ? double.NaN : powerCounts, Signed); // W
        table.Put(measurements + 17, 50_000 + MeasureMhz(), Wide); // Hz
        table.Put(measurements + 116, powerScale + (rescaled ? 1 : 0), Signed); // W_SF
    }

    /// <summary>The battery allows the inverter's losses on top of what may reach the grid.</summary>
    private void RefreshBattery()
    {
        var amperes = Has(Fault.LimitsUnknown) ? double.NaN : plant.LimitW / Plant.BusVolts / amperesPerCount;
        table.Put(battery + 11, plant.SocShownBy(this) * 100); // SoC
        table.Put(battery + 45, Math.Ceiling(amperes)); // AChaMax
        table.Put(battery + 46, Math.Ceiling(amperes * plant.Battery.DrawPerDischarge)); // ADisChaMax
        table.Put(battery + 48, Has(Fault.StopRequest) ? 2 : 0); // ReqInvState
    }

    private void PutNameplate()
    {
        var capacityWh = plant.Battery.CapacityJ / 3_600;
        var energyScale = ScaleFor(capacityWh);
        table.Put(measurements + 2, 2); // ACType: three-phase
        table.Put(measurements + 115, -3, Signed); // Hz_SF
        foreach (var offset in (int[])[2, 10, 11, 26, 34, 35])
        {
            table.Put(ratings + offset, Math.Ceiling((plant.Battery.RatedW / wattsPerCount) - 1e-6));
        }

        table.Put(ratings + 45, powerScale, Signed); // W_SF
        table.Put(storage + 2, capacityWh / Math.Pow(10, energyScale)); // WHRtg
        table.Put(storage + 6, 0); // Sta
        table.Put(storage + 7, energyScale, Signed); // WH_SF
        table.Put(storage + 8, -2, Signed); // Pct_SF
        table.Put(operation + 5, 0, Wide); // ControllerHb
        table.Put(battery + 19, 0); // CtrlHb
        table.Put(battery + 13, 100); // SoH
        table.Put(battery + 22, 3); // State: connected
        table.Put(battery + 34, Plant.BusVolts); // V
        table.Put(battery + 35, Plant.BusVolts * 1.1); // VMax
        table.Put(battery + 36, Plant.BusVolts * 0.9); // VMin
        table.Put(battery + 56, -2, Signed); // SoC_SF
        table.Put(battery + 58, 0); // SoH_SF
        table.Put(battery + 59, 0); // V_SF
        table.Put(battery + 62, currentScale, Signed); // AMax_SF
    }
}
