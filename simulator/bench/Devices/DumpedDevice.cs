using FcrController.Bench.Faults;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices;

/// <summary>
/// A real device's registers, as a dump has them. They stand still, and those that hold a value can be written. An inverter with SunSpec
/// model 704 does more: its setpoint drives the bench's battery, and model 701 shows the power.
/// </summary>
internal sealed class DumpedDevice : RegisterDevice
{
    private const int Measurements = 701;
    private const int PowerOffset = 10;
    private const int PowerScaleOffset = 116;

    private readonly RegisterTable table;
    private readonly Plant? plant;
    private readonly SunSpecControls? controls;
    private readonly int? measurements;

    /// <param name="plant">The battery behind an inverter or a BMS.</param>
    public DumpedDevice(string subject, DeviceSettings settings, Plant? plant, Grid grid, Dictionary<int, int> registers)
        : base(subject, settings, grid)
    {
        table = Table(settings.Unit);
        var models = FindModels(registers);
        foreach (var (address, value) in registers)
        {
            var notImplemented = models.Count > 0 && value is 0xFFFF or 0x8000;
            var holder = Table(UnitOf(address));
            holder.Declare(address, 1, canWrite: !notImplemented);
            holder.CopyFrom(address, 1, [value]);
        }

        if (plant is { Inverter: null } && models.TryGetValue(SunSpecControls.Model, out var at)
            && registers.ContainsKey(at + SunSpecControls.Length + 1))
        {
            this.plant = plant;
            controls = new SunSpecControls(table, at, plant);
            controls.Adopt();
            measurements = models.TryGetValue(Measurements, out at) && registers.ContainsKey(at + PowerScaleOffset) ? at : null;
        }
    }

    public override FaultSet Repertoire => ModbusFaults | (controls == null ? default : InverterFaults);

    public override void Revert() => controls?.Revert();

    public override void TakeForeignSetpoint(double setpointW) => controls?.TakeForeignSetpoint(setpointW);

    protected override void FaultChanged(Fault fault)
    {
        base.FaultChanged(fault);
        plant?.FaultChanged(fault);
    }

    protected override void Refresh(int address, int count)
    {
        controls?.Refresh(Grid.NowMs);
        if (measurements is { } at)
        {
            var wattsPerCount = Math.Pow(10, table.Get(at + PowerScaleOffset, RegisterType.Int16));
            table.Put(at + PowerOffset, -plant!.Battery.PowerW / wattsPerCount, RegisterType.Int16);
        }
    }

    protected override bool TouchesSetpoint(int address, int count) => controls?.TouchesSetpoint(address, count) == true;

    protected override int Vet(int address, ReadOnlySpan<int> values) => controls?.Vet(address, values) ?? Outcome.Done;

    protected override void Written(int unit, int address, int count) => controls?.Written(address, count);

    /// <summary>A dump names no units, so the profile says which registers belong to another.</summary>
    private int UnitOf(int address) => Array.Find(
        Settings.Map.Entries,
        entry => entry.Unit != MapEntry.NotGiven && address >= entry.Address && address < entry.Address + entry.Registers)?.Unit
        ?? Settings.Unit;

    /// <summary>The address of each SunSpec model behind the first "SunS"; empty if there is none.</summary>
    private static Dictionary<int, int> FindModels(Dictionary<int, int> registers)
    {
        var models = new Dictionary<int, int>();
        var at = 2 + registers.Keys.Where(address => registers[address] == 0x5375 && registers.GetValueOrDefault(address + 1) == 0x6E53)
            .DefaultIfEmpty(Pdu.AddressSpace).Min();
        while (registers.TryGetValue(at, out var model) && model != 0xFFFF && registers.TryGetValue(at + 1, out var length))
        {
            models.TryAdd(model, at);
            at += 2 + length;
        }

        return models;
    }
}
