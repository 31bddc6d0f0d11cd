using FcrController.Bench.Faults;
using FcrController.Core;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>
/// The right response, worked out each second from the true grid, the true battery and the provider's orders. It asks the controller
/// nothing. Powers are positive to charge.
/// </summary>
internal sealed class SiteTruth
{
    private const double TestMargin = 1.02;

    /// <summary>A test's baseline may be this share of the prequalified volume from zero.</summary>
    private const double TestBaselineShare = 0.1;

    private readonly SimulatedSite world;
    private readonly ControllerSettings site;

    /// <summary>The share of the volume that droop asks, from −1 to 1.</summary>
    private readonly History activation = new();
    private readonly History volumeW = new();
    private readonly History testW = new();
    private Interval setpointSoFarW;
    private TestTruth? running;
    private int testingSeconds;
    private int droopSeconds = History.Seconds;
    private bool restarted = true;
    private bool wasUp;
    private bool wasOn;

    public SiteTruth(SimulatedSite world)
    {
        this.world = world;
        site = world.Settings.Controller;
        Devices = [.. world.Bench.Ports.SelectMany(port => port, (port, device) => new DeviceTruth(device) { Neighbours = port })];
        DeviceTruth? Find(string subject) => Array.Find(Devices, truth => truth.Device.Subject == subject);
        PowerMeter = Find("power-meter");
        Inverters = [.. world.Bench.Plants.Select((plant, i) =>
            new InverterTruth(plant, world.Settings.Inverters[i], Find($"inverter{i + 1}")!, Find($"bms{i + 1}")))];
        Frequency = new FrequencyTruth(world, subject => Find(subject)!);
        ReserveMode = new ReserveModeTruth(site, Frequency, Inverters);
        Orders = new OrdersTruth(world);
        world.FaultsChanged += () => Array.ForEach(Devices, device => device.NoteFaults());
        world.Answered += NoteSetpoints;
        world.Booted += () => restarted = true;
    }

    public DeviceTruth[] Devices { get; }

    public DeviceTruth? PowerMeter { get; }

    public InverterTruth[] Inverters { get; }

    public FrequencyTruth Frequency { get; }

    public ReserveModeTruth ReserveMode { get; }

    public OrdersTruth Orders { get; }

    /// <summary>For how long the controller has run.</summary>
    public int RunningSeconds { get; private set; }

    /// <summary>For how long it has run, in service and with its enable input closed.</summary>
    public int OnSeconds { get; private set; }

    /// <summary>For how long it has been dead, stopping, out of service or disabled.</summary>
    public int OffSeconds { get; private set; }

    /// <summary>For how long no device has had any fault.</summary>
    public int CalmSeconds { get; private set; }

    /// <summary>DP_CH-DCH in each second.</summary>
    public History BaselineW { get; } = new();

    /// <summary>What the inverters' setpoints added up to.</summary>
    public History SetpointW { get; } = new();

    /// <summary>For how long a volume has been in force or an availability test has run, so that DP_FCR may be 1.</summary>
    public int OwedSeconds { get; private set; }

    public int NotOwedSeconds { get; private set; }

    /// <summary>An inverter that has lied may still be distrusted. It is then limited, and its battery does not count.</summary>
    public bool MayHoldOneBack { get; set; }

    public bool IsTesting => testingSeconds > 0;

    /// <summary>A site that follows a schedule cannot know what it owes without a clock.</summary>
    private bool IsOn => world.Loop != null && !world.IsStopping && Orders.InService && world.Witness.Enabled
        && (world.UtcTrusted || !site.FollowsSchedule);

    /// <summary>The FCR response, or the test's power, that was right at some time in the last seconds.</summary>
    public Interval ResponseW(int seconds)
    {
        if (testingSeconds >= seconds)
        {
            return testW.Over(seconds);
        }

        var droopW = activation.Over(seconds) * volumeW.Over(seconds);
        return droopSeconds >= seconds ? droopW : droopW.With(testW.Over(seconds));
    }

    /// <summary>Everything that the controller may have asked for in the last seconds. Zero is always among it.</summary>
    public Interval AllowedW(int seconds) =>
        OffSeconds > seconds ? default : (ResponseW(seconds).With(0) + BaselineW.Over(seconds)).Within(site.RatedW);

    public void EndSecond()
    {
        var faults = default(FaultSet);
        foreach (var device in Devices)
        {
            device.EndSecond();
            faults |= device.Seen;
        }

        var alive = world.Loop != null && !world.IsStopping;
        var dead = world.Loop == null && !restarted && !wasUp;
        var on = IsOn;
        wasUp = world.Loop != null;
        RunningSeconds = Streak.Next(RunningSeconds, alive && !restarted);
        OnSeconds = Streak.Next(OnSeconds, on && !restarted);
        OffSeconds = Streak.Next(OffSeconds, !on && !wasOn && !restarted);
        CalmSeconds = Streak.Next(CalmSeconds, faults.IsEmpty);
        restarted = wasOn = false;

        var runs = RunningSeconds > 0;
        var limitMayBind = faults.Has(Fault.Derate) || MayHoldOneBack;
        foreach (var inverter in Inverters)
        {
            inverter.EndSecond(runs, dead);
            limitMayBind |= !inverter.IsWell || inverter.IsAtAnEnd;
        }

        Frequency.EndSecond(RunningSeconds > DeviceTruth.RecoverySeconds);
        var volumeBeforeW = Orders.VolumeW;
        Orders.Follow(limitMayBind);
        ReserveMode.EndSecond(
            RunningSeconds > DeviceTruth.RecoverySeconds, MayHoldOneBack, Interval.Between(volumeBeforeW, Orders.VolumeW));
        NotePowers();
    }

    private void NoteSetpoints()
    {
        wasOn |= IsOn;
        var setpointW = 0.0;
        foreach (var inverter in Inverters)
        {
            inverter.NoteSetpoint();
            setpointW += inverter.Plant.SetpointW;
        }

        setpointSoFarW = setpointSoFarW.With(setpointW);
    }

    private void NotePowers()
    {
        var test = Orders.Test;
        var seconds = test?.SecondsAt(world.NowMs) ?? 0;
        testingSeconds = Streak.Next(testingSeconds, test != null && seconds >= test.BaselineSeconds && seconds < test.ProfileEndSeconds);
        droopSeconds = Streak.Next(droopSeconds, !IsTesting && running == null);
        var prequalifying = test is { IsPrequalification: true } && seconds >= test.BaselineSeconds;
        var owed = !prequalifying && (IsTesting || Orders.VolumeW > 0);
        OwedSeconds = Streak.Next(OwedSeconds, owed);
        NotOwedSeconds = Streak.Next(NotOwedSeconds, !owed);

        activation.Add(Activation());
        volumeW.Add(Orders.AnsweredW);

        // A test that has ended within the second may have taken a step first, or only just have begun.
        testW.Add(IsTesting ? TestW(test!, seconds) : running == null ? default : TestW(running, running.SecondsAt(world.NowMs)));
        running = test != null && seconds >= test.BaselineSeconds - 1 && seconds < test.ProfileEndSeconds ? test : null;
        BaselineW.Add(testingSeconds > 1 ? default : Orders.BaselineW);
        SetpointW.Add(setpointSoFarW.With(world.Bench.SetpointW));
        setpointSoFarW = Interval.Of(world.Bench.SetpointW);
    }

    private Interval TestW(TestTruth test, double seconds) =>
        (test.RequestedW(seconds) * new Interval(-TestMargin, -1)).Widened(TestBaselineShare * site.FcrW);

    /// <summary>Annex 11.A. The deadband applies only while T is 0, and a site that manages it may still answer inside it.</summary>
    private Interval Activation()
    {
        var deviationMhz = Frequency.Believable[0];
        var share = ReserveMode.ReactionMhz(deviationMhz).Within(200) * Interval.Of(1 / 200.0);
        var mustIdle = ReserveMode.Weight.High == 0 && deviationMhz.Largest <= site.DeadbandMhz && site.InsideDeadband == DeadbandUse.Idle;
        var mayIdle = ReserveMode.Weight.Low == 0 && deviationMhz.Smallest <= site.DeadbandMhz;
        return mustIdle ? default : mayIdle ? share.With(0) : share;
    }
}
