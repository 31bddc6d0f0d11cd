using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site.Alarms;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using FcrController.Site.SavedState;
using FcrController.Site.Settings;

namespace FcrController.Site;

/// <summary>
/// Read, decide, command. One thread calls <see cref="Poll"/> whenever a link has bytes, and at the latest at the time that
/// it last returned. Nothing in here waits, so a sample becomes a write within one call.
/// </summary>
internal sealed class SiteLoop : IControllerListener
{
    /// <summary>The pace of all that no byte triggers: polls, retries, pins, and the review of evidence and alarms.</summary>
    public const int TickMs = 250;

    private const int FrugalReviewMs = 1_000;
    private const int SettleMs = 4_000;

    private readonly SiteSettings settings;
    private readonly IClock clock;
    private readonly ISitePins? pins;
    private readonly ISiteListener listener;
    private readonly ControllerInputs inputs = new();
    private readonly Controller controller;
    private readonly CommandDesk desk;
    private readonly StateKeeper keeper;
    private readonly WallClock wall;
    private readonly DeviceSupervisor deviceAlarms;
    private readonly SiteSupervisor siteAlarms;
    private readonly long startedMs;

    private ISampleListener? sampleListener;
    private Decision decision;
    private SiteRecord record;
    private long nextTickMs;
    private long nextReviewMs;
    private bool alarmStands;
    private bool enabled;
    private bool recording;
    private bool stopping;
    private bool heartbeat;

    public SiteLoop(SiteSettings settings, IClock clock, ILinkFactory links, IStateStore store, ISitePins? pins, ISiteListener listener)
    {
        this.settings = settings;
        this.clock = clock;
        this.pins = pins;
        this.listener = listener;
        Devices = new SiteDevices(settings, links, readOnly: false);
        controller = new Controller(settings.Controller, this);
        desk = new CommandDesk(settings.Controller, controller, Instructions);
        keeper = new StateKeeper(store, controller, Instructions);
        deviceAlarms = new DeviceSupervisor(Devices, listener);

        startedMs = clock.MonotonicMs;
        wall = new WallClock(clock, startedMs);
        siteAlarms = new SiteSupervisor(settings.Controller, Instructions, wall, keeper, listener);
        keeper.Restore(startedMs, wall.TrustedAt(startedMs));
        Devices.Fleet.Inherit(keeper.LiveInverters, startedMs);
        decision = Decide(startedMs);

        // Well before the first write, the disk says that any inverter may have had one.
        SaveNow();
    }

    public readonly SiteDevices Devices;

    public Instructions Instructions { get; } = new();

    public TestRequest? CurrentTest => controller.CurrentTest;

    /// <summary>Samples acted on so far. With <see cref="Inverters.InverterFleet.SetpointWaits"/> a host can time the reaction.</summary>
    public int Samples;

    public ISampleListener? SampleListener
    {
        get => sampleListener;
        set
        {
            sampleListener = value;
            Devices.ReportSamplesTo(value);
        }
    }

    public DeviceReading[] ReadDevices() => DeviceReadings.Of(Devices, clock.MonotonicMs);

    /// <summary>The block that stands for a quarter-hour, positive to charge.</summary>
    public int BlockW(int quarter) => controller.BlockW(quarter);

    /// <summary>Returns the monotonic time at which to call again at the latest.</summary>
    public long Poll()
    {
        var nowMs = clock.MonotonicMs;
        if (nowMs >= wall.NextRecordMs)
        {
            Record(nowMs);
        }

        var tick = nowMs >= nextTickMs;
        var review = nowMs >= nextReviewMs;
        var switched = tick && Tick(review, nowMs);
        Devices.Receive(nowMs);
        if (tick)
        {
            Devices.Meters.Compare(nowMs);
        }

        var siteErrorW = review ? Devices.WeighPower(decision, nowMs) : Unknown.Value;
        var sample = Devices.Meters.Choose(nowMs);
        if (Devices.Fleet.Refresh(review, nowMs, siteErrorW) || sample || review || switched)
        {
            Control(resend: sample, nowMs);
        }

        var sendMs = Devices.Send(nowMs);
        if (tick || stopping)
        {
            Report(tick, review, nowMs);
        }

        var wakeMs = sendMs < nextTickMs ? sendMs : nextTickMs;
        var meter = Devices.Meters.Chosen;
        if (meter != null)
        {
            Samples += sample ? 1 : 0;
            wakeMs = Whole.Min(wakeMs, meter.StaleAtMs);
        }

        return Whole.Min(wakeMs, wall.NextRecordMs);
    }

    /// <summary>On the loop's thread, between polls. Poll again straight afterwards.</summary>
    public CommandResult Execute(SiteCommand command)
    {
        Poll();
        var nowMs = Whole.Min(clock.MonotonicMs, wall.NextRecordMs);
        decision = Decide(nowMs);
        var result = desk.Apply(command, nowMs, inputs.UtcMs);
        if (result.Status != CommandStatus.Accepted)
        {
            return result;
        }

        var kind = command.Kind;
        var switchesService = kind is CommandKind.TakeOutOfService or CommandKind.ReturnToService;
        if (kind == CommandKind.ReturnToService)
        {
            // The enable input may have opened since the last tick.
            enabled &= EnableInputIsClosed;
            Devices.EndPauses(nowMs);
        }

        if (switchesService || kind is CommandKind.Schedule or CommandKind.Blocks)
        {
            keeper.SaveInstructions(nowMs);
        }

        // The controller's state says whether there should be a schedule, so it must not be left saying so wrongly.
        var endsNeedForSchedule = kind == CommandKind.Schedule && (keeper.ScheduleIsLost || Instructions.Schedule.Count == 0);
        if (endsNeedForSchedule)
        {
            keeper.NoteNewSchedule();
        }

        Control(resend: false, nowMs);
        if (switchesService || endsNeedForSchedule || kind is CommandKind.StartTest or CommandKind.AbortTest)
        {
            SaveNow();
        }

        return kind == CommandKind.StartTest && decision.TestAtRisk ? result.Adding(AlarmCatalog.Advice(AlarmKind.TestAtRisk)) : result;
    }

    /// <summary>Takes the power to zero for good. Keep polling until the fleet is at zero, or for as long as can be spared.</summary>
    public void BeginShutdown()
    {
        stopping = true;
        var nowMs = clock.MonotonicMs;
        Control(resend: false, nowMs);
        Devices.Fleet.HandBack(nowMs);
        SaveNow();
    }

    void IControllerListener.BlockOrdered(long startUtcMs, int powerW)
    {
        keeper.MakeDue();
        listener.BlockOrdered(startUtcMs, powerW);
    }

    void IControllerListener.BlockUndelivered(long startUtcMs, int powerW, long missingJ)
    {
        keeper.MakeDue();
        listener.BlockUndelivered(startUtcMs, powerW, missingJ);
    }

    void IControllerListener.TestEnded(TestRequest test, TestEnding ending)
    {
        keeper.MakeDue();
        listener.TestEnded(test, ending);
    }

    private Decision Decide(long atMs)
    {
        var meter = Devices.Meters.Chosen;
        var measuring = meter != null && meter.IsHealthy(atMs);
        inputs.MonotonicMs = atMs;
        inputs.UtcMs = wall.TrustedAt(atMs);
        inputs.DeviationMhz = meter != null && measuring ? Devices.Meters.DeviationMhz : Unknown.Value;
        inputs.SampleAgeMs = meter != null && measuring ? (int)Whole.Max(atMs - meter.SampleMs, 0) : 0;
        inputs.MeasuredW = Devices.MeasuredW(atMs);
        inputs.OutsideW = desk.OutsideW(atMs);
        Devices.Fleet.Describe(inputs);

        var ratedW = settings.Controller.RatedW;
        var allowedW = Devices.PowerMeter == null ? ratedW : Devices.PowerMeter.Tracking.AllowedW(ratedW, atMs);
        inputs.ChargeLimitW = Whole.Min(inputs.ChargeLimitW, allowedW);
        inputs.DischargeLimitW = Whole.Min(inputs.DischargeLimitW, allowedW);
        inputs.Ready &= allowedW > 0 && enabled && Instructions.InService && !stopping && KnowsWhatItOwes;
        keeper.ReviewGuessedStop(inputs);
        return controller.Step(inputs);
    }

    private bool EnableInputIsClosed => pins == null || pins.Enabled;

    /// <summary>Looks at the clock and the enable input. True if that has been switched.</summary>
    private bool Tick(bool review, long nowMs)
    {
        nextTickMs = Whole.RoundUp(nowMs + 1, TickMs);
        if (review)
        {
            nextReviewMs = settings.IsFrugal && !stopping ? Whole.RoundUp(nowMs + 1, FrugalReviewMs) : nextTickMs;
            wall.Follow(nowMs);
        }

        var wasEnabled = enabled;
        enabled = EnableInputIsClosed;
        return enabled != wasEnabled;
    }

    /// <summary>Tells the alarms, the pins and the disk, after the setpoint has left.</summary>
    private void Report(bool tick, bool review, long nowMs)
    {
        if (review)
        {
            Supervise(nowMs);
        }

        if (tick)
        {
            heartbeat = !heartbeat;
            pins?.Show(decision.DeliversFcr && Responds, decision.WeightPpm > 0, alarmStands, heartbeat);
        }

        if (stopping ? LiveInverters(nowMs) != keeper.LiveInverters : review && (LiveInverters(nowMs) & ~keeper.LiveInverters) != 0)
        {
            SaveNow();
        }
    }

    /// <summary>Without its schedule, or a clock to read it by, a site is not idle but unavailable.</summary>
    private bool KnowsWhatItOwes =>
        !settings.Controller.FollowsSchedule || (!keeper.ScheduleIsLost && (wall.Trusted || Instructions.Schedule.Count == 0));

    /// <summary>
    /// What the site can be counted on to give both ways: nothing while the evidence says that its response is not the right one.
    /// </summary>
    private int AvailableW =>
        decision.Mode == OperatingMode.Unavailable || !Responds
            ? 0
            : Whole.Min(Devices.Fleet.AvailableW, Whole.Min(inputs.ChargeLimitW, inputs.DischargeLimitW));

    private bool Responds => Devices.Fleet.AnyDependable && !Devices.Meters.InDispute && Devices.PowerMeter is not { ShowsFailure: true };

    /// <summary>While the devices settle, any of them may come online before a save would reach the disk.</summary>
    private long LiveInverters(long nowMs) =>
        !stopping && nowMs - startedMs < SettleMs ? StateKeeper.AllInverters : Devices.Fleet.LiveInverters;

    private void Control(bool resend, long nowMs)
    {
        decision = Decide(nowMs);
        Devices.PowerMeter?.Tracking.NoteSetpoint(decision.SetpointW + TrimW, nowMs);
        Devices.Fleet.Command(Whole.Clamp(decision.SetpointW + TrimW, -inputs.DischargeLimitW, inputs.ChargeLimitW), resend, nowMs);
    }

    private int TrimW =>
        Devices.PowerMeter == null || decision.Mode is OperatingMode.Unavailable or OperatingMode.Idle ? 0 : Devices.PowerMeter.TrimW;

    /// <summary>
    /// Steps the controller at the even second itself, before any newer byte is read. A step that we slept through is missing.
    /// </summary>
    private void Record(long nowMs)
    {
        var atMs = wall.NextRecordMs;
        wall.AimAtRecordAfter(nowMs);
        if (nowMs - atMs >= Contract.TimeStepMs || stopping)
        {
            return;
        }

        if (Devices.Meters.Chosen is { } meter && !meter.IsHealthy(atMs))
        {
            Devices.Meters.Choose(atMs);
        }

        Control(resend: false, atMs);

        // A run's records begin once its devices have answered, or have had the time: an empty first row would read as a gap.
        recording |= atMs - startedMs >= SettleMs || (inputs.DeviationMhz != Unknown.Value && inputs.MeasuredW != Unknown.Value);
        if (!recording)
        {
            return;
        }

        record.Fill(wall.LabelAt(atMs), inputs, decision, Devices.Fleet.SocMeasured);
        record.DeliversFcr &= Responds;
        record.AvailableW = AvailableW;
        record.TrimW = TrimW;
        record.MeterNumber = inputs.DeviationMhz == Unknown.Value ? 0 : Devices.Meters.ChosenNumber;
        record.MeasuredIsSubstitute = Devices.PowerMeter == null;
        record.InService = Instructions.InService;
        listener.Recorded(ref record);
        keeper.SaveIfDue(decision, LiveInverters(atMs), atMs, inputs.UtcMs);
    }

    private void SaveNow()
    {
        keeper.MakeDue();
        keeper.SaveIfDue(decision, LiveInverters(inputs.MonotonicMs), inputs.MonotonicMs, inputs.UtcMs);
    }

    private void Supervise(long nowMs)
    {
        var settled = nowMs - startedMs >= SettleMs;
        var frequencyIsMissing = inputs.DeviationMhz == Unknown.Value && (settled || Samples > 0);
        siteAlarms.SuperviseDelivery(decision, frequencyIsMissing, AvailableW, settled, nowMs);
        siteAlarms.SuperviseHost(enabled, startedMs, nowMs);
        alarmStands = deviceAlarms.Supervise(settled, nowMs) || siteAlarms.AnyActive;
    }
}
