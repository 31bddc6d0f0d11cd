using FcrController.Bench.Faults;
using FcrController.Site.Registers;

namespace FcrController.Bench.Devices.Described;

/// <summary>What an inverter does with the registers that its profile writes. It obeys after every request, as a real one would.</summary>
internal sealed class DescribedControls(Slot[] slots, DeviceMap map, Plant plant)
{
    private readonly Slot[] setpoints = Array.FindAll(slots, slot => slot.Entry.IsSetpoint && slot.Role != Role.Direction);
    private readonly Slot[] switches =
        Array.FindAll(slots, slot => slot.Role is Role.Constant or Role.StartUp or Role.Enable && !slot.Entry.Optional);
    private readonly Slot? direction = Array.Find(slots, slot => slot.Role == Role.Direction);
    private readonly Slot? timer = Array.Find(slots, slot => slot.Role == Role.RevertTimer);
    private readonly Slot? heartbeat = Array.Find(slots, slot => slot.Role == Role.Heartbeat);
    private double lastHeartbeat;

    /// <summary>Settings in flash outlast a reboot.</summary>
    public void PutDefaults(bool keepFlash)
    {
        foreach (var slot in slots.Where(slot => slot.Entry.IsWrite && slot.Role != Role.Release && !(keepFlash && slot.Entry.InFlash)))
        {
            slot.Put(0);
        }

        plant.RestartTimer(0);
        plant.Command(0);
    }

    public void ShowLocalControl(bool active)
    {
        foreach (var slot in slots.Where(slot => slot.Role == Role.StartUp))
        {
            slot.Put(slot.Entry.Value + (active ? 1 : 0));
        }
    }

    public bool TouchesSetpoint(int address, int count)
    {
        foreach (var slot in setpoints)
        {
            if (slot.IsWithin(address, count))
            {
                return true;
            }
        }

        return direction?.IsWithin(address, count) == true;
    }

    public void WasRead()
    {
        if (map.ReadsFeedWatchdog && plant.RevertAtMs != long.MaxValue)
        {
            RestartTimer();
        }
    }

    /// <summary>Where there is a heartbeat, only a new value of it keeps a running timer going.</summary>
    public void Written(int address, int count)
    {
        if (plant.Has(Fault.RevertTimerStuck))
        {
            timer?.Put(3_600);
        }

        var beats = heartbeat != null && heartbeat.Get() != lastHeartbeat;
        lastHeartbeat = heartbeat?.Get() ?? 0;
        var timed = TouchesSetpoint(address, count) || timer?.IsWithin(address, count) == true;
        if (beats || (timed && (heartbeat == null || plant.RevertAtMs == long.MaxValue)))
        {
            RestartTimer();
        }

        Obey();
    }

    public void Revert() => PutSetpoint(0);

    public void TakeForeignSetpoint(double setpointW)
    {
        PutSetpoint(setpointW);
        RestartTimer();
    }

    private void RestartTimer() => plant.RestartTimer(timer?.Get() ?? map.FixedRevertSeconds);

    private void PutSetpoint(double setpointW)
    {
        direction?.Put(direction.Entry.Values![setpointW >= 0 ? 0 : 1]);
        foreach (var slot in setpoints)
        {
            var parts = slot.Entry.Mirror ? 1 : setpoints.Count(other => other.Role == slot.Role && !other.Entry.Mirror);
            slot.Put(slot.Role switch
            {
                Role.SetpointPercent => 100 * setpointW / plant.Battery.RatedW,
                Role.SetpointSize => Math.Abs(setpointW),
                Role.ChargeSetpoint => Math.Max(setpointW, 0),
                Role.DischargeSetpoint => Math.Max(-setpointW, 0),
                _ => setpointW,
            } / parts);
        }

        Obey();
    }

    private void Obey()
    {
        var setpointW = 0.0;
        foreach (var slot in setpoints)
        {
            setpointW += slot.Entry.Mirror ? 0 : PowerIn(slot);
        }

        // While a mirror still differs, the device does the lesser of the two.
        foreach (var slot in setpoints)
        {
            if (slot.Entry.Mirror)
            {
                setpointW = Math.Clamp(PowerIn(slot), Math.Min(setpointW, 0), Math.Max(setpointW, 0));
            }
        }

        plant.Command(Array.TrueForAll(switches, slot => Math.Abs(slot.Get() - slot.Entry.Value) < 0.01) ? setpointW : 0);
    }

    /// <summary>Positive to charge.</summary>
    private double PowerIn(Slot slot)
    {
        var value = slot.Get(plant.Has(Fault.WordOrder));
        var charges = direction == null || direction.Get() == direction.Entry.Values![0];
        var discharges = direction == null || direction.Get() == direction.Entry.Values![1];
        return slot.Role switch
        {
            Role.Setpoint => value,
            Role.SetpointPercent => value * plant.Battery.RatedW / 100,
            Role.SetpointSize or Role.ChargeSetpoint when charges => value,
            Role.SetpointSize or Role.DischargeSetpoint when discharges => -value,
            _ => 0,
        };
    }
}
