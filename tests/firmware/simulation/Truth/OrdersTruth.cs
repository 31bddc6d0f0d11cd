using FcrController.Core;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>
/// What the site was told and has accepted, as the provider knows it. Quarter-hours are numbered by the site's wall clock.
/// </summary>
internal sealed class OrdersTruth
{
    public const int QuarterHourMs = 900_000;

    private readonly SimulatedSite world;
    private readonly ControllerSettings site;
    private (long Quarter, double HighestW) inForce;
    private double previousHighestW;
    private long? previousUtcMs;
    private bool wasTrusted;

    public OrdersTruth(SimulatedSite world)
    {
        this.world = world;
        site = world.Settings.Controller;
        world.Witness.BlockWasOrdered += (startUtcMs, powerW) =>
            Blocks[startUtcMs / QuarterHourMs] = Blocks.GetValueOrDefault(startUtcMs / QuarterHourMs).With(powerW);
    }

    /// <summary>The volume in each quarter-hour that has one.</summary>
    public Dictionary<long, int> Schedule { get; } = [];

    /// <summary>The blocks that were sent to the site or that it ordered. One that it ordered twice may have either power.</summary>
    public Dictionary<long, Interval> Blocks { get; } = [];

    public (int PowerW, long UntilMs) Outside { get; set; }

    /// <summary>Energy management may take its place at the next Time Step, so that no record shows the gap between the two.</summary>
    public bool OutsideHasJustEnded => world.NowMs - Outside.UntilMs is >= 0 and <= Contract.TimeStepMs + 1_000;

    public bool InService { get; set; } = true;

    public TestTruth? Test { get; set; }

    /// <summary>P: the volume of the contract.</summary>
    public int VolumeW { get; private set; }

    /// <summary>The volume with which droop may be answered: beside a quarter-hour with a larger one, up to that.</summary>
    public Interval AnsweredW { get; private set; }

    /// <summary>DP_CH-DCH: energy management and the outside setpoint, within the power that P leaves free.</summary>
    public Interval BaselineW { get; private set; }

    /// <param name="limitMayBind">Energy management may then give way, and leave the outside setpoint that had offset it.</param>
    public void Follow(bool limitMayBind)
    {
        var quarter = world.UtcMs / QuarterHourMs;
        var followsUp = Test is { IsPrequalification: true } && Test.SecondsAt(world.NowMs) >= Test.ProfileEndSeconds;
        var scheduledW = ScheduledW(quarter);
        if (quarter != inForce.Quarter)
        {
            (previousHighestW, inForce) = (inForce.HighestW, (quarter, 0));
        }

        inForce.HighestW = Math.Max(inForce.HighestW, scheduledW);
        var volumeBeforeW = VolumeW;
        VolumeW = followsUp ? Test!.Request.VolumeW : scheduledW;
        var besideW = Math.Max(previousHighestW, Math.Max(ScheduledW(quarter - 1), ScheduledW(quarter + 1)));
        AnsweredW = followsUp || VolumeW == 0 ? Interval.Of(VolumeW) : new Interval(VolumeW, Math.Max(VolumeW, besideW));

        // A quarter-hour may have ended within the second, and the next may have begun just before the clock stepped.
        var unstepped = ((previousUtcMs + 1_000) ?? world.UtcMs) / QuarterHourMs;
        previousUtcMs = world.UtcMs;
        if (unstepped != quarter)
        {
            AnsweredW = AnsweredW.With(ScheduledW(unstepped));
        }

        var blockW = Blocks.GetValueOrDefault(quarter).With(Blocks.GetValueOrDefault((world.UtcMs - 1_000) / QuarterHourMs))
            .With(Blocks.GetValueOrDefault(unstepped));
        var managementW = site.Strategy == EnergyStrategy.Immediate ? Interval.Around(site.RatedW)
            : world.UtcTrusted || wasTrusted ? blockW
            : default;
        wasTrusted = world.UtcTrusted;
        var outsideW = Interval.Of(world.NowMs - 1_000 <= Outside.UntilMs ? Outside.PowerW : 0);
        var headroomW = site.RatedW - Math.Min(volumeBeforeW, VolumeW);
        BaselineW = (managementW.With(0) + outsideW.With(0)).Within(headroomW * (limitMayBind ? 2 : 1));
    }

    private int ScheduledW(long quarter) => !site.FollowsSchedule ? site.FcrW : world.UtcTrusted ? Schedule.GetValueOrDefault(quarter) : 0;
}
