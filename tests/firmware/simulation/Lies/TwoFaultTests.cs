using FcrController.Simulation.Tests.World;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

/// <summary>A setpoint that one fault keeps in force, while another hides it.</summary>
public class TwoFaultTests : LieTest
{
    private const string SinexcelSite = Small + Meinberg + Sinexcel;

    /// <summary>2 s to lose it, 5 s for the zero to be confirmed after all, its timer of 10 s, and a margin.</summary>
    private const int StoppedWithinSeconds = 20;

    [Theory]
    [InlineData("refuse-writes")]
    [InlineData("refuse-setpoint")]
    [InlineData("ignore-writes")]
    [InlineData("function-16-only")]
    public void Our_polls_do_not_keep_an_inverter_running_that_neither_answers_nor_takes_a_zero(string fault)
    {
        var site = Delivering(SinexcelSite).Inject(fault + ":inverter1+60").Inject("half-header:inverter1+60");
        Assert.Equal(0, site.Run(StoppedWithinSeconds).Bench.SetpointW);
        Assert.Contains("stop_unconfirmed", site.Run(30).Witness.Active);
        Assert.Equal(-12_000, site.Run(15).Bench.SetpointW);
    }

    [Theory]
    [InlineData("half-header")]
    [InlineData("late-reply")]
    public void Our_polls_do_not_keep_the_setpoint_of_an_earlier_run_alive(string fault)
    {
        var site = Delivering(SinexcelSite).Inject(fault + ":inverter1").Boot();
        Assert.Equal(0, site.Run(StoppedWithinSeconds).Bench.SetpointW);
    }

    [Fact]
    public void A_short_outage_costs_no_silence() =>
        Assert.Equal(-12_000, Delivering(SinexcelSite).Inject("silent:inverter1+3").Run(8).Bench.SetpointW);

    /// <summary>The second keeps its 0.5 MW through a visit by a technician, so the first may take only 0.75 of the site's 1.25.</summary>
    [Theory]
    [InlineData("local-control:inverter2+0.7")]
    [InlineData("local-control:inverter2+2")]
    [InlineData("local-control:inverter2+6")]
    [InlineData("local-control:inverter2+60~1/4")]
    public void A_setpoint_that_could_not_be_taken_back_still_counts_under_local_control(string visit)
    {
        for (var tenths = 0; tenths < 50; tenths++)
        {
            var site = Delivering(Megawatt + Meinberg + TwoStrongSunSpecs, deviationMhz: -200);
            var watch = new SetpointWatch(site);
            site.Inject("ignore-writes:inverter2").Run(tenths / 10.0).Inject(visit).Run(70);
            watch.AssertStayedWithin(-1_251_000, 0);
        }
    }
}
