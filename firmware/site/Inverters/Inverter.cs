using FcrController.Core;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;
using FcrController.Site.Writes;

namespace FcrController.Site.Inverters;

/// <summary>One inverter with its battery: whether it is ready and what it can do, weighed from all that is known of it.</summary>
internal sealed class Inverter
{
    /// <summary>The first two of these replies come back to back, so this is about a second.</summary>
    private const int DoubtsUntilUnsuitable = 4;

    private readonly SiteSettings site;
    private readonly BatteryStatus own;
    private readonly BatteryStatus battery;
    private readonly SetpointWriter writer;
    private readonly WritePace pace;
    private readonly StopCheck stop;

    // What follows from the devices' status, and is worked out only when that changes.
    private InverterState reported;
    private int transitions = -1;
    private int exponent;

    /// <param name="number">Its place in the site file, from 1.</param>
    public Inverter(SiteSettings site, int number, MappedDevice device, MappedDevice? bms)
    {
        this.site = site;
        Settings = site.Inverters[number - 1];
        Device = device;
        Bms = bms;
        own = new BatteryStatus(device, site.Controller.DischargeEfficiencyBp);
        battery = bms == null ? own : new BatteryStatus(bms, site.Controller.DischargeEfficiencyBp);
        writer = new SetpointWriter(Settings, device);
        pace = new WritePace(writer, bms ?? device);
        Line = new InverterLine(device, writer, pace) { Number = number };
        Gauge = new ChargeGauge(site, bms != null && (bms.Map.Has(Role.Soc) || bms.Map.Has(Role.Energy)) ? bms : device);
        Tracking = new TrackingCheck(site.Controller, device.Settings.SlownessMs, readsOnlyTheBattery: true);
        Reliance = new Reliance(Tracking, writer.Evidence);
        stop = new StopCheck(device.Settings.SlownessMs);
        RatedW = WorkOutRatedW();
    }

    public readonly InverterSettings Settings;

    public readonly MappedDevice Device;

    public readonly MappedDevice? Bms;

    /// <summary>Its reads and writes, for a Modbus channel to drive.</summary>
    public readonly InverterLine Line;

    public readonly ChargeGauge Gauge;

    public readonly TrackingCheck Tracking;

    public readonly Reliance Reliance;

    public InverterState State;

    /// <summary>The first reason not to use it that reading alone shows; ready if there is none.</summary>
    public InverterState Obstacle;

    public bool Ready;

    /// <summary>It is ready, and its power and its setpoint have been doing as told.</summary>
    public bool Dependable;

    /// <summary>The inverter of this site that is the same device; null if none is.</summary>
    public Inverter? Twin;

    /// <summary>Its serial number, as last compared with those of the others.</summary>
    public string SerialNumber { get; set; } = "";

    /// <summary>A status or the write path has changed since <see cref="TakeNews"/>.</summary>
    public bool HasNews => own.HasNews || transitions != writer.Transitions || (Bms != null && battery.HasNews);

    /// <summary>What the device said, where <see cref="State"/> alone does not explain it.</summary>
    public string Problem => State switch
    {
        InverterState.Unreachable => Device.Problem,
        InverterState.Unsuitable => !Device.Online || ScaleIsInDoubt ? Device.Problem
            : "its setpoint is unusable: it has no scale factor, or it is in per cent and power_mw is not given",
        InverterState.Duplicate => "inverter " + Twin?.Line.Number.ToString() + " has the same serial number, " + Device.SerialNumber,
        InverterState.Refusing => writer.Evidence.IsRefused ? Outcome.Describe(writer.Evidence.Refusal)
            : "it acknowledges a setpoint and does not take it over",
        InverterState.Arming => ArmingProblem,
        _ => "",
    };

    public int RatedW;

    /// <summary>Its rating and live limits, whatever its state.</summary>
    public int OfferedChargeW;

    public int OfferedDischargeW;

    /// <summary>0 unless it is ready, like <see cref="DischargeLimitW"/>.</summary>
    public int ChargeLimitW;

    public int DischargeLimitW;

    /// <summary>What its devices say that the battery holds; 0 if they do not.</summary>
    public double ReportedCapacityWh;

    /// <summary>Its part of the effective reservoir.</summary>
    public long CapacityJ;

    /// <summary>What we ask of it, positive to charge.</summary>
    public int SetpointW => pace.TargetW;

    /// <summary>The setpoint that its registers show, whoever wrote it; unknown if they are not read.</summary>
    public int ShownSetpointW =>
        Device.Online && writer.Session is { Registers.CanShow: true } shown ? shown.Registers.ShownW() : Unknown.Value;

    /// <summary>The device has a timer that we can set, or one of its own.</summary>
    public bool HasRevertTimer =>
        Device.Map.FixedRevertSeconds > 0 || (Device.Points.First(Role.RevertTimer) is { } timer && (timer.Known || !timer.ValueIsRead));

    public StandingPower Standing => writer.Standing;

    /// <summary>We want zero, and it has had the time to confirm that and has not; or its power goes on.</summary>
    public bool StopUnconfirmed => stop.IsUnconfirmed;

    public bool AtZero => writer.AtZero;

    /// <summary>It holds a power, or could get one at any moment.</summary>
    public bool IsLive => (Device.Online && !writer.Exiting) || !AtZero;

    /// <summary>It is in use on the last limits that it, or its BMS, gave.</summary>
    public bool LimitsAreHeld => own.LimitsAreHeld || battery.LimitsAreHeld;

    public bool SetpointWaits => pace.SetpointWaits;

    /// <summary>Its own reading at the last tick, if that was fresh, within reason and not refuted by the power meter.</summary>
    public int BelievedW = Unknown.Value;

    /// <summary>The inverter's own rating, never the site's; 0 if nobody has said.</summary>
    private int HundredPercentW => own.RatingW > 0 ? own.RatingW : Device.Map.RatedW > 0 ? Device.Map.RatedW : Settings.RatedW;

    private bool ScaleIsInDoubt => Device.Points.ScaledSetpoint is { Block.DoubtsInARow: >= DoubtsUntilUnsuitable };

    private string ArmingProblem => writer.Session?.Upkeep.FirstUnconfirmed(UpkeepStep.Enable)?.Write switch
    {
        null => "it has not shown a zero setpoint",
        { Role: Role.RevertTimer } => "the revert timer does not read back as written",
        var write => "register " + write.Point.Address.ToString() + " does not take its value",
    };

    /// <summary>It or its BMS has just failed to answer, given a reply that is not believed, or been late to show a setpoint.</summary>
    public bool HasJustFaltered(long nowMs) =>
        Device.HasJustFaltered(nowMs) || (Bms != null && Bms.HasJustFaltered(nowMs)) || nowMs < writer.Evidence.LateUntilMs;

    /// <summary>Its own reading, if that is fresh and within reason.</summary>
    public int MeasuredW(long nowMs) => WithinReason(Device.PowerW(nowMs));

    /// <summary>It counts as news.</summary>
    public void SetTwin(Inverter? twin)
    {
        Twin = twin;
        transitions = -1;
    }

    /// <summary>Takes in what its devices have newly said. False if that changes nothing, as with most readings of a voltage.</summary>
    public bool TakeNews(long nowMs)
    {
        var limitsWereHeld = LimitsAreHeld;
        if ((own.Update(nowMs) | battery.Update(nowMs)) || transitions != writer.Transitions)
        {
            TakeStatus(nowMs);
            return true;
        }

        return TakeLimits() || limitsWereHeld != LimitsAreHeld;
    }

    /// <summary>Weighs its power, its setpoint and its SoC against each other. Call on each tick.</summary>
    /// <param name="siteErrorW">How far the whole site is from its setpoints by the power meter, or unknown.</param>
    public void Weigh(int siteErrorW, long nowMs)
    {
        if (Device.Points.ScaledSetpoint is { } setpoint && setpoint.ScaleFactor != exponent)
        {
            TakeStatus(nowMs);
        }

        var targetW = pace.TargetW;
        var readingW = Device.PowerW(nowMs);
        if (Ready)
        {
            Tracking.Observe(targetW, readingW, siteErrorW, RatedW, nowMs);
        }
        else
        {
            Tracking.Suspend();
        }

        Reliance.Review(nowMs);
        BelievedW = Tracking.ReadingIsRefuted ? Unknown.Value : WithinReason(readingW);
        var countedW = BelievedW != Unknown.Value ? BelievedW
            : Ready ? targetW
            : Standing.MayFlow(nowMs) && !Standing.IsInherited ? Standing.LowestW + Standing.HighestW
            : 0;
        Gauge.Update(countedW, Dependable && Whole.Abs(countedW) > RatedW / 50, CapacityJ, nowMs);
        WatchZero(nowMs);
    }

    /// <summary>Works out its state and limits. True if they changed.</summary>
    public bool Conclude(long nowMs)
    {
        var allowedW = Tracking.AllowedW(RatedW, nowMs);
        Obstacle = FindObstacle(nowMs);
        var state = WorkOutState(allowedW);
        var ready = state == InverterState.Ready;
        var chargeW = !ready || Gauge.Fraction >= 1 ? 0 : Allow(OfferedChargeW, allowedW);
        var dischargeW = !ready || Gauge.Fraction <= 0 ? 0 : Allow(OfferedDischargeW, allowedW);
        var dependable = ready && Reliance.IsDependable;
        var changed = state != State || chargeW != ChargeLimitW || dischargeW != DischargeLimitW || dependable != Dependable;
        State = state;
        Ready = ready;
        Dependable = dependable;
        ChargeLimitW = chargeW;
        DischargeLimitW = dischargeW;
        return changed;
    }

    /// <summary>With <paramref name="isSample"/> the setpoint goes out even if it has not changed.</summary>
    public void Command(int setpointW, bool isSample, long nowMs)
    {
        var targetW = Whole.Clamp(setpointW, -DischargeLimitW, ChargeLimitW);
        var stopsOrStarts = (targetW == 0) != (pace.TargetW == 0);
        Line.Order(targetW, isSample, nowMs);
        Tracking.NoteSetpoint(targetW, nowMs);
        if (stopsOrStarts)
        {
            WatchZero(nowMs);
        }
    }

    /// <summary>From now on it gets no power, and control is handed back as soon as it is at zero.</summary>
    public void HandBack(long nowMs)
    {
        Command(0, isSample: true, nowMs);
        writer.BeginExit();
    }

    private int WithinReason(int powerW) =>
        powerW == Unknown.Value || Whole.Abs(powerW) > 2 * Whole.Max(RatedW, site.Controller.RatedW) ? Unknown.Value : powerW;

    private int Allow(int mostW, int allowedW) =>
        mostW <= allowedW || writer.Session == null ? mostW : writer.Session.Registers.InWholeCounts(allowedW);

    private void TakeStatus(long nowMs)
    {
        reported = !Device.Online ? (Device.Unsuitable ? InverterState.Unsuitable : InverterState.Unreachable)
            : Twin != null ? InverterState.Duplicate
            : Reports(Role.LocalControl) ? InverterState.LocalControl
            : Reports(Role.Fault) ? InverterState.Faulted
            : Reports(Role.Stopped) ? InverterState.Stopped
            : Reports(Role.StopRequest) ? InverterState.AskedToStop
            : InverterState.Ready;
        RatedW = WorkOutRatedW();
        ReportedCapacityWh = battery.CapacityWh > 0 ? battery.CapacityWh : own.CapacityWh;
        Permit(nowMs);
        transitions = writer.Transitions;
        exponent = Device.Points.ScaledSetpoint is { } scaled ? scaled.ScaleFactor : 0;
        writer.Session?.Registers.Measure(HundredPercentW);
        TakeLimits();
    }

    /// <summary>True if they have changed.</summary>
    private bool TakeLimits()
    {
        var registers = writer.Session?.Registers;
        var chargeW = Whole.Min(RatedW, Whole.Min(own.ChargeLimitW, battery.ChargeLimitW));
        var dischargeW = Whole.Min(RatedW, Whole.Min(own.DischargeLimitW, battery.DischargeLimitW));
        if (registers != null)
        {
            chargeW = registers.InWholeCounts(chargeW);
            dischargeW = registers.InWholeCounts(dischargeW);
        }

        var changed = chargeW != OfferedChargeW || dischargeW != OfferedDischargeW;
        OfferedChargeW = chargeW;
        OfferedDischargeW = dischargeW;
        return changed;
    }

    private bool Reports(Role condition) => own.Is(condition) || battery.Is(condition);

    private WriteAccess Access => reported switch
    {
        _ when writer.TakenOver => WriteAccess.None,
        InverterState.Ready => WriteAccess.Control,
        InverterState.Faulted or InverterState.Stopped or InverterState.AskedToStop => WriteAccess.KeepAtZero,
        _ => WriteAccess.None,
    };

    private void Permit(long nowMs) => writer.Permit(Access, stop.Flow, RatedW, nowMs);

    private void WatchZero(long nowMs)
    {
        var wantsZero = pace.TargetW == 0;
        stop.Observe(wantsZero && Access != WriteAccess.None, BelievedW, RatedW, nowMs);
        Permit(nowMs);
        stop.Await(wantsZero && !writer.HoldsZero, isUnderWay: writer.State is WriteState.Running or WriteState.Zeroing, nowMs);
    }

    private int WorkOutRatedW()
    {
        var deviceW = own.RatingW > 0 ? own.RatingW : Device.Map.RatedW;
        var declaredW = Settings.RatedW > 0 ? Settings.RatedW : site.Controller.RatedW / (deviceW > 0 ? 1 : site.Inverters.Length);
        return deviceW > 0 ? Whole.Min(deviceW, declaredW) : declaredW;
    }

    private InverterState FindObstacle(long nowMs) =>
        Device.Online && Twin == null && writer.TakenOver ? InverterState.LocalControl
        : reported != InverterState.Ready ? reported
        : ScaleIsInDoubt || writer.Session is { Registers.RangeW: 0 } ? InverterState.Unsuitable
        : !Gauge.Known ? InverterState.SocUnknown
        : !own.LimitsAreNewerThan(site.CountedSocMs, nowMs) || !battery.LimitsAreNewerThan(site.CountedSocMs, nowMs)
            ? InverterState.LimitsUnknown
        : InverterState.Ready;

    /// <summary>What the writes have shown goes before what is only missing.</summary>
    private InverterState WorkOutState(int allowedW) =>
        Obstacle is not (InverterState.Ready or InverterState.SocUnknown or InverterState.LimitsUnknown) ? Obstacle
        : writer.State is WriteState.Refused or WriteState.Starving || writer.Evidence.IsRefused ? InverterState.Refusing
        : writer.State != WriteState.Running ? InverterState.Arming
        : allowedW == 0 ? InverterState.WrongWay
        : Obstacle;
}
