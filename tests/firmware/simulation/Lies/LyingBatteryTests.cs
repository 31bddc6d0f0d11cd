using FcrController.Core;
using FcrController.Simulation.Tests.World;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

public class LyingBatteryTests : LieTest
{
    /// <summary>Blocks are ordered just before each quarter-hour. At 50 % the reference site needs none.</summary>
    [Fact]
    public void Two_seconds_of_an_empty_battery_order_no_block()
    {
        for (var startSeconds = 894; startSeconds <= 902; startSeconds++)
        {
            Assert.Empty(new SimulatedSite(Reference).Inject($"soc-zero@{startSeconds}+2").Run(920).Witness.Ordered);
        }
    }

    [Fact]
    public void Two_seconds_of_an_empty_battery_in_an_Alert_State_start_no_Reserve_Mode()
    {
        var site = new SimulatedSite(Reference + NoManagement, socPercent: 75).Run(1_600, deviationMhz: -200);
        var watch = new SetpointWatch(site);
        site.Inject("soc-zero+2").Run(400);
        watch.AssertStayedWithin(FullPowerW, FullPowerW);
    }

    [Fact]
    public void A_true_recalibration_counts_once_it_persists()
    {
        var site = Delivering(Reference + NoManagement, deviationMhz: 0);
        site.Bench.SetSoc(30);
        Assert.Equal(300_000, site.Run(120).Witness.Last.SocPpm, tolerance: 100.0);
    }

    /// <summary>Half an hour at 1 MW draws 26 % of the 2 MWh, with the losses.</summary>
    [Fact]
    public void A_SoC_that_stands_still_while_energy_is_drawn_is_not_believed()
    {
        var site = Delivering(Reference + NoManagement, deviationMhz: -200).Inject("soc-frozen").Run(1_800);
        Assert.Contains("soc_implausible", site.Witness.Active);
        Assert.Equal(Unknown.Value, site.Witness.Last.SocPpm);
    }

    [Fact]
    public void A_BMS_that_lowers_its_limit_is_obeyed_at_once() =>
        Assert.Equal(HalfPowerW, Delivering(deviationMhz: -200).Inject("derate").Run(2.5).Bench.SetpointW, tolerance: 100);

    [Fact]
    public void A_Victron_battery_that_has_no_limits_is_not_limited_to_zero() =>
        Assert.Equal(-12_000, new SimulatedSite(Small + Meinberg + Victron).Inject("limits-zero:bms1").Run(15, -100).Bench.SetpointW);

    [Fact]
    public void A_Victron_that_has_no_valid_SoC_is_not_taken_for_empty()
    {
        var site = new SimulatedSite(Small + Meinberg + Victron).Inject("soc-zero").Run(30, deviationMhz: 100);
        Assert.Contains("soc_unknown", site.Witness.Active);
        Assert.Equal((Unknown.Value, false, 0), (site.Witness.Last.SocPpm, site.Witness.Last.DeliversFcr, site.Bench.SetpointW));
    }
}
