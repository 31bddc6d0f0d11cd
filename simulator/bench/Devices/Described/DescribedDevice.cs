using FcrController.Bench.Faults;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Bench.Devices.Described;

/// <summary>
/// Plays any meter, BMS or inverter from its profile, a user's own too. It believes the profile, so it cannot show that one is wrong.
/// </summary>
internal sealed class DescribedDevice : RegisterDevice
{
    private readonly Plant? plant;
    private readonly Func<double> powerW;
    private readonly Func<Role, bool> holds;
    private readonly Slot[] slots;
    private readonly Slot[] quantities;
    private readonly Slot[] powers;
    private readonly StatusRegister[] statuses;
    private readonly DescribedControls? controls;
    private readonly Queue<(long ShowsAtMs, double PowerW)> lagging = new();
    private readonly bool signIsInStatus;

    /// <summary>Lower where the profile's register could not hold the usual one.</summary>
    private readonly double busVolts = Plant.BusVolts;
    private double shownW;

    /// <param name="plant">The battery behind an inverter or a BMS.</param>
    /// <param name="powerW">What its power registers show.</param>
    public DescribedDevice(string subject, DeviceSettings settings, Plant? plant, Grid grid, Func<double> powerW)
        : base(subject, settings, grid)
    {
        this.plant = plant;
        this.powerW = powerW;
        holds = Holds;
        slots = LayOut(settings.Map.Entries);
        quantities = Array.FindAll(slots, slot => slot.Role.IsQuantity());
        powers = Array.FindAll(slots, slot => slot.Role == Role.Power);
        signIsInStatus = Describes(Role.PowerReversed) && powers.Length > 0;
        statuses = [.. slots.Where(slot => slot.Role.IsCondition()).GroupBy(slot => (slot.Table, slot.Address))
            .Select(register => new StatusRegister([.. register]))];
        if (Array.Find(slots, slot => slot.Role == Role.Voltage) is { HasScaleFactor: false } volts)
        {
            busVolts = Math.Min(busVolts, volts.Entry.Scale * RegisterCodec.Largest(volts.Entry.Type) / 1.25);
        }

        PutScaleFactors();
        PutSerialNumber();
        if (slots.Any(slot => slot.Entry.IsSetpoint))
        {
            controls = new DescribedControls(slots, settings.Map, plant!);
            controls.PutDefaults(keepFlash: false);
        }
    }

    /// <summary>Writes that wore its flash memory.</summary>
    public int FlashWrites { get; private set; }

    public override FaultSet Repertoire => ModbusFaults
        | (controls == null ? default : InverterFaults)
        | (Describes(Role.Frequency) ? FrequencyFaults : default)
        | (Describes(Role.Soc) || Describes(Role.Energy) ? SocFaults : default)
        | When(powers.Length > 0, Fault.PowerUnknown, Fault.WrongSign)
        | When(slots.Any(slot => (slot.Role == Role.Power || slot.Entry.IsSetpoint) && slot.Entry.Registers == 2), Fault.WordOrder)
        | When(slots.Any(slot => slot.Role.IsLiveLimit()), Fault.LimitsUnknown)
        | When(slots.Any(slot => slot.Role.IsLiveLimit() && !slot.HasScaleFactor), Fault.LimitsZero)
        | When(Describes(Role.RevertTimer), Fault.RevertTimerStuck)
        | When(Describes(Role.StopRequest), Fault.StopRequest)
        | When(controls != null && (Describes(Role.LocalControl) || Describes(Role.StartUp)), Fault.LocalControl);

    public override void Revert() => controls!.Revert();

    public override void TakeForeignSetpoint(double setpointW) => controls!.TakeForeignSetpoint(setpointW);

    protected override void FaultChanged(Fault fault)
    {
        base.FaultChanged(fault);
        if (fault == Fault.Reboot && Has(fault))
        {
            controls?.PutDefaults(keepFlash: true);
        }
        else if (fault == Fault.LocalControl)
        {
            controls?.ShowLocalControl(Has(fault));
        }

        plant?.FaultChanged(fault);
    }

    protected override void WasRead() => controls?.WasRead();

    protected override void Refresh(int address, int count)
    {
        FollowPower();
        foreach (var slot in quantities)
        {
            if (slot.IsWithin(address, count))
            {
                var value = slot.Role == Role.Power ? PowerIn(slot) : Reading(slot.Role);
                var hasSignToIgnore = slot.Entry.Magnitude && !slot.IsUnsigned && slot.Role != Role.Power;
                slot.Put(
                    double.IsNaN(value) && slot.Entry.ZeroIsUnknown ? 0 : hasSignToIgnore ? -value : value,
                    swapWords: slot.Role == Role.Power && Has(Fault.WordOrder));
            }
        }

        foreach (var status in statuses)
        {
            if (status.IsWithin(address, count))
            {
                status.Show(holds);
            }
        }
    }

    protected override bool TouchesSetpoint(int address, int count) => controls?.TouchesSetpoint(address, count) == true;

    protected override void Written(int unit, int address, int count)
    {
        foreach (var slot in slots)
        {
            FlashWrites += slot.Entry.InFlash && slot.Table.Unit == unit && slot.IsWithin(address, count) ? 1 : 0;
        }

        controls?.Written(address, count);
    }

    private static FaultSet When(bool able, params ReadOnlySpan<Fault> faults) => able ? FaultSet.Of(faults) : default;

    private bool Describes(Role role) => Settings.Map.Has(role);

    private Slot[] LayOut(MapEntry[] entries)
    {
        var models = entries.Where(entry => entry.Model > 1).GroupBy(entry => entry.Model).SelectMany(model => Enumerable.Repeat(
            (model.Key, model.Max(entry => Math.Max(entry.Address + entry.Registers, entry.ScaleFactorAddress))),
            model.Max(entry => entry.Instance) + 1));
        var modelAt =
            Settings.Map.UsesSunSpec() ? Table(Settings.Unit).LaySunSpec(Settings.BaseAddress, "Bench device", Subject, models) : [];
        return [.. entries.Select(entry =>
        {
            var table = Table(entry.Unit == MapEntry.NotGiven ? Settings.Unit : entry.Unit);
            var slot = new Slot(entry, table, modelAt.GetValueOrDefault((entry.Model, entry.Instance)));
            table.Declare(slot.Address, entry.Registers, entry.IsWrite);
            return slot;
        })];
    }

    private void FollowPower()
    {
        if (powers.Length > 0)
        {
            var nowW = Has(Fault.WrongSign) && controls == null ? -powerW() : powerW();
            lagging.Enqueue((Grid.NowMs + Settings.Map.ReadingLagMs, nowW));
            while (lagging.TryPeek(out var next) && next.ShowsAtMs <= Grid.NowMs)
            {
                shownW = lagging.Dequeue().PowerW;
            }
        }
    }

    /// <summary>Phases share the power equally. A register without a sign, for import or for export, stops at 0.</summary>
    private double PowerIn(Slot slot)
    {
        var parts = 0;
        foreach (var other in powers)
        {
            parts += !slot.IsUnsigned || Math.Sign(other.Entry.Scale) == Math.Sign(slot.Entry.Scale) ? 1 : 0;
        }

        return Has(Fault.PowerUnknown) ? double.NaN : (Holds(Role.PowerReversed) ? -shownW : shownW) / parts;
    }

    private bool Holds(Role condition) => condition switch
    {
        Role.PowerReversed => signIsInStatus && shownW * powers[0].Entry.Scale < 0,
        _ when plant == null => false,
        Role.Fault => plant.Has(Fault.Trip),
        Role.Stopped => plant.Has(Fault.LocalStop),
        Role.LocalControl => plant.Has(Fault.LocalControl),
        Role.StopRequest => Has(Fault.StopRequest),
        _ => false,
    };

    private double Reading(Role role) => role switch
    {
        Role.Frequency => 50 + ((MeasureMhz() + Ripple()) / 1_000),
        _ when plant == null => double.NaN,
        _ when Has(Fault.LimitsUnknown) && role.IsLiveLimit() => double.NaN,
        _ when Has(Fault.LimitsZero) && role.IsLiveLimit() => 0,
        Role.Soc => plant.SocShownBy(this),
        Role.Capacity => plant.Battery.CapacityJ / 3_600,
        Role.Energy => plant.SocShownBy(this) / 100 * plant.Battery.CapacityJ / 3_600,
        Role.Rating or Role.ChargeRating or Role.DischargeRating => plant.Battery.RatedW,
        Role.ChargeLimit or Role.DischargeLimit => plant.LimitW,
        Role.ChargeCurrentLimit => plant.LimitW / busVolts,
        Role.DischargeCurrentLimit => plant.LimitW * plant.Battery.DrawPerDischarge / busVolts,
        Role.Voltage => busVolts,
        Role.HighestVoltage => busVolts * 1.1,
        Role.LowestVoltage => busVolts * 0.9,
        Role.Health => 100,
        _ => 25,
    };

    /// <summary>Under half a mHz, so that a steady test frequency in a float does not look like a dead meter's.</summary>
    private double Ripple() => (Grid.NowMs / 200 % 3 * 0.1) - 0.1;

    private void PutScaleFactors()
    {
        foreach (var group in slots.Where(slot => slot.HasScaleFactor).GroupBy(slot => (slot.Table, slot.ScaleFactorAddress)))
        {
            group.Key.Table.Declare(group.Key.ScaleFactorAddress, 1);
            group.Key.Table.Put(group.Key.ScaleFactorAddress, group.Max(ScaleFactorFor), RegisterType.Int16);
        }
    }

    private int ScaleFactorFor(Slot slot)
    {
        // 50,000 mHz do not fit a signed register.
        if (slot.Role == Role.Frequency)
        {
            return slot.Entry.Type == RegisterType.Int16 ? -2 : -3;
        }

        var largest = slot.Role switch
        {
            Role.SetpointPercent => 100,
            _ when slot.Role == Role.Power || slot.Entry.IsSetpoint => plant?.Battery.RatedW ?? 5e6,
            Role.Forwarded => Reading(slot.Entry.Source),
            Role.Energy => Reading(Role.Capacity),
            _ when slot.Role.IsQuantity() && plant != null => Math.Max(Reading(slot.Role), 100),
            _ => 100,
        };
        return SunSpecBattery.ScaleFor(largest / Math.Abs(slot.Entry.Scale));
    }

    /// <summary>The end of its subject, as much as fits, since that is where two inverters differ.</summary>
    private void PutSerialNumber()
    {
        foreach (var slot in slots.Where(slot => slot.Role == Role.SerialNumber))
        {
            slot.Table.PutText(slot.Address, slot.Entry.Registers, Subject[Math.Max(Subject.Length - (2 * slot.Entry.Registers), 0)..]);
        }
    }
}
