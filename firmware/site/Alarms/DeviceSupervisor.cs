using FcrController.Core;
using FcrController.Site.DeliveryPoint;
using FcrController.Site.Inverters;
using FcrController.Site.Meters;
using FcrController.Site.Ports;
using FcrController.Site.Registers;

namespace FcrController.Site.Alarms;

/// <summary>Raises and clears the alarms of the meters and inverters.</summary>
internal sealed class DeviceSupervisor
{
    private readonly SiteDevices devices;
    private readonly AlarmBoard[] meters;
    private readonly AlarmBoard[] inverters;
    private readonly AlarmBoard powerMeter;

    public DeviceSupervisor(SiteDevices devices, ISiteListener listener)
    {
        this.devices = devices;
        meters = Boards("meter ", devices.Meters.Meters.Length, listener);
        inverters = Boards("inverter ", devices.Fleet.Inverters.Length, listener);
        powerMeter = new AlarmBoard("power meter", listener);
    }

    /// <summary>Returns whether any alarm is active.</summary>
    /// <param name="settled">The devices have had time to answer since the start.</param>
    public bool Supervise(bool settled, long nowMs)
    {
        var anyActive = false;
        for (var i = 0; i < meters.Length; i++)
        {
            Supervise(devices.Meters.Sources[i], meters[i], settled, nowMs);
            anyActive |= meters[i].AnyActive;
        }

        for (var i = 0; i < inverters.Length; i++)
        {
            Supervise(devices.Fleet.Inverters[i], inverters[i], settled, nowMs);
            anyActive |= inverters[i].AnyActive;
        }

        if (devices.PowerMeter != null)
        {
            Supervise(devices.PowerMeter, powerMeter, settled, nowMs);
        }

        return anyActive || powerMeter.AnyActive;
    }

    private static AlarmBoard[] Boards(string kind, int count, ISiteListener listener)
    {
        var boards = new AlarmBoard[count];
        for (var i = 0; i < count; i++)
        {
            boards[i] = new AlarmBoard(kind + (i + 1).ToString(), listener);
        }

        return boards;
    }

    private static void Supervise(FrequencySource source, AlarmBoard board, bool settled, long nowMs)
    {
        var meter = source.Meter;
        var failed = !meter.IsHealthy(nowMs) && (settled || meter.Samples > 0);
        board.Set(AlarmKind.MeterFailed, failed, nowMs, failed ? meter.Problem : "");
        board.Set(AlarmKind.DeviceUnsteady, !failed && meter.HasJustFaltered(nowMs), nowMs);
        var disagrees = source.Disagrees;
        board.Set(AlarmKind.MeterDisagrees, disagrees, nowMs, disagrees ? Disagreement(source) : "");
    }

    private static string Disagreement(FrequencySource source)
    {
        var consequence = source.Outvoted.Stands ? "it is outvoted and not used"
            : source.Disputed.Stands ? "nothing tells which is right, so only what both ask for is delivered"
            : "that source's accuracy is unknown, so delivery goes on";
        return "it differs from " + source.Dissenter?.Name + "; " + consequence;
    }

    private static void Supervise(PowerMeter meter, AlarmBoard board, bool settled, long nowMs)
    {
        var missing = settled && meter.ObservedW == Unknown.Value;
        var problem = meter.Device.Online ? "its power is missing or frozen" : meter.Device.Problem;
        board.Set(AlarmKind.PowerMeterFailed, missing, nowMs, problem);
        board.Set(AlarmKind.DeviceUnsteady, meter.Device.HasJustFaltered(nowMs), nowMs);
        board.Set(AlarmKind.PowerNotFollowing, meter.Tracking.NotFollowing, nowMs);
        board.Set(AlarmKind.PowerWrongWay, meter.Tracking.WrongWay, nowMs);
    }

    private static void Supervise(Inverter inverter, AlarmBoard board, bool settled, long nowMs)
    {
        var chainIsOpen = MayLackModels(inverter.Device, nowMs) || MayLackModels(inverter.Bms, nowMs);
        var powerIsUnknown = inverter.Ready && inverter.BelievedW == Unknown.Value && inverter.Device.Points.First(Role.Power) != null;
        var faltered = inverter.HasJustFaltered(nowMs);
        var allIsWell = inverter.Dependable && inverter.Gauge.Measured && !inverter.LimitsAreHeld && !inverter.StopUnconfirmed;
        if (board.IsClean && allIsWell && !chainIsOpen && !powerIsUnknown && !faltered)
        {
            return;
        }

        var state = inverter.State;
        var problem = inverter.Problem;
        board.Set(AlarmKind.InverterUnreachable, state == InverterState.Unreachable && settled, nowMs, problem);
        board.Set(AlarmKind.DeviceUnsteady, faltered, nowMs);
        board.Set(AlarmKind.InverterUnsuitable, state == InverterState.Unsuitable, nowMs, problem);
        board.Set(AlarmKind.InverterDuplicate, state == InverterState.Duplicate, nowMs, problem);
        board.Set(AlarmKind.ModelChainOpen, chainIsOpen, nowMs);
        board.Set(AlarmKind.InverterLocalControl, state == InverterState.LocalControl, nowMs);
        board.Set(AlarmKind.InverterFault, state == InverterState.Faulted, nowMs);
        board.Set(AlarmKind.InverterStopped, state == InverterState.Stopped, nowMs);
        board.Set(AlarmKind.BatteryAsksStop, state == InverterState.AskedToStop, nowMs);
        board.Set(AlarmKind.WriteRefused, state == InverterState.Refusing || inverter.Reliance.IgnoresSetpoints, nowMs, problem);
        board.Set(AlarmKind.SetpointOverwritten, inverter.Reliance.IsOverwritten, nowMs);
        board.Set(AlarmKind.RevertTimerUnarmed, state == InverterState.Arming, nowMs, problem);
        board.Set(AlarmKind.StopUnconfirmed, inverter.StopUnconfirmed && settled, nowMs, problem);

        var bmsProblem = inverter.Bms == null || inverter.Bms.Online ? "" : inverter.Bms.Problem;
        var soc = inverter.Gauge.Reading;
        board.Set(AlarmKind.SocCounted, inverter.Ready && soc == SocReading.Missing, nowMs, bmsProblem);
        var stuck = soc == SocReading.Stuck;
        board.Set(AlarmKind.SocImplausible, stuck || soc == SocReading.Jumped, nowMs, stuck ? "it stands still" : "it jumps");
        board.Set(AlarmKind.SocUnknown, state == InverterState.SocUnknown, nowMs, bmsProblem);
        var limitsHeld = state == InverterState.LimitsUnknown || (inverter.Ready && inverter.LimitsAreHeld);
        board.Set(AlarmKind.LimitsUnknown, limitsHeld, nowMs, bmsProblem);
        board.Set(AlarmKind.PowerUnknown, powerIsUnknown, nowMs, inverter.Tracking.ReadingIsRefuted ? "the power meter refutes it" : "");
        board.Set(AlarmKind.PowerNotFollowing, inverter.Tracking.NotFollowing, nowMs);
        board.Set(AlarmKind.PowerWrongWay, inverter.Tracking.WrongWay, nowMs);
    }

    private static bool MayLackModels(MappedDevice? device, long nowMs) => device != null && device.MayLackModels(nowMs);
}
