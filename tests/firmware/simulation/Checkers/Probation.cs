using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.Truth;
using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Checkers;

/// <summary>
/// After a device has shown false power, only power that follows can clear it, and that has to wait until the grid asks for enough.
/// So the controller may hold an inverter back for as long as its alarm says so, but only if there really was such a lie.
/// </summary>
internal sealed class Probation(SimulatedSite world, SiteTruth truth)
{
    private static readonly FaultSet CuttingPower = FaultKinds.Stopping | FaultSet.Of(Fault.LocalControl, Fault.Derate);

    /// <summary>A battery that is full or empty behind a SoC that stands still gives no power, too.</summary>
    private static readonly FaultSet Causes = FaultKinds.FalsePower | FaultSet.Of(Fault.SocFrozen);

    private int secondsSinceCause = int.MaxValue / 2;

    public bool Stands { get; private set; }

    public void EndSecond()
    {
        secondsSinceCause++;
        foreach (var device in truth.Devices)
        {
            if (device.Seen.HasAny(Causes) || (device.Flickers && device.Seen.HasAny(CuttingPower)))
            {
                secondsSinceCause = 0;
            }
        }

        Stands = (Stands || secondsSinceCause < DeviceTruth.DistrustSeconds)
            && world.Witness.HasAny("power_wrong_way", "power_not_following", "setpoint_overwritten", "write_refused");
    }
}
