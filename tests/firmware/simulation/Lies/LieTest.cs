using FcrController.Simulation.Tests.World;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

/// <summary>
/// Devices that mislead. Each fault is ordered as on the bench's command line. At −100 mHz the reference site injects 0.5 MW.
/// </summary>
public abstract class LieTest
{
    private protected const double HalfPowerW = -500_000;
    private protected const double FullPowerW = -1_000_000;

    private protected static SimulatedSite Delivering(string siteFile = Reference, int deviationMhz = -100) =>
        new SimulatedSite(siteFile).Run(10, deviationMhz);

    /// <param name="subject">As an alarm names it, such as "inverter 2".</param>
    private protected static void AssertAlarmAbout(string subject, SimulatedSite site) =>
        Assert.Contains(site.Witness.Alarms, alarm => alarm.Subject == subject);
}
