using FcrController.Bench.Faults;
using static FcrController.Bench.Faults.Fault;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>The bench's faults, grouped by what they do to a controller.</summary>
internal static class FaultKinds
{
    /// <summary>No request gets through.</summary>
    public static readonly FaultSet Cutting = FaultSet.Of(Silent, Unplugged, DeadSocket, Reboot);

    /// <summary>No reply comes back that could be used.</summary>
    public static readonly FaultSet Muting = Cutting | FaultSet.Of(HalfHeader, LateReply);

    public static readonly FaultSet Blanking = FaultSet.Of(Blank, BlankFrom713, BlankFrom802);

    /// <summary>Whole replies are well formed and untrue.</summary>
    public static readonly FaultSet Misleading = Blanking | FaultSet.Of(Frozen, Stale, BlankControls, Glitch);

    /// <summary>A new setpoint does not take hold, or the controller cannot see that it does.</summary>
    public static readonly FaultSet Unruly =
        Muting | Misleading | FaultSet.Of(RefuseWrites, RefuseSetpoint, IgnoreWrites, SecondMaster, LocalControl, RevertTimerStuck);

    /// <summary>The inverter or its battery says that it must not run.</summary>
    public static readonly FaultSet Stopping = FaultSet.Of(Trip, LocalStop, StopRequest);

    /// <summary>Another firmware, which starts from its defaults.</summary>
    public static readonly FaultSet Firmware = FaultSet.Of(PercentOnly, NoRevertTimer, BareControls);

    public static readonly FaultSet Delaying = FaultSet.Of(LateTelegrams, FallingBehind, OldBuffer);

    public static readonly FaultSet FalseFrequency = FaultSet.Of(StuckAtNominal, ReadsHigh);

    /// <summary>The power that it shows does not answer to its setpoint.</summary>
    public static readonly FaultSet FalsePower =
        Misleading | FaultSet.Of(QuietTrip, StuckPower, SecondMaster, IgnoreWrites, ScaleFactorChange);

    /// <summary>The device says something untrue, and only other evidence can show it.</summary>
    public static readonly FaultSet Lies = FalsePower | Delaying | FalseFrequency | FaultSet.Of(SocZero, SocFrozen, LimitsZero, ClockOff);

    /// <summary>A controller must deliver right through these.</summary>
    public static readonly FaultSet Harmless = FaultSet.Of(Function16Only, RefuseLongWrites, PowerUnknown, PercentOnly, Derate);
}
