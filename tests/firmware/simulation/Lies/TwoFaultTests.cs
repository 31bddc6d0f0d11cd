using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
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

    /// <summary>The first keeps the whole 1 MW, so the second may add only 0.25 MW, whatever it shows that it has.</summary>
    [Fact]
    public void A_setpoint_that_an_inverter_merely_shows_does_not_let_it_pass_the_sites_rating()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var site = new SimulatedSite(Megawatt + Meinberg + TwoStrongSunSpecs, seed: seed).Inject("trip:inverter2+10").Run(10, -200);
            var watch = new SetpointWatch(site);
            site.Inject("ignore-writes:inverter1").Inject("glitch:inverter2~0.1/0.2").Run(10);
            watch.AssertStayedWithin(-1_251_000, 0);
        }
    }

    /// <summary>Each return from local control would otherwise bring a new zero, and each zero restarts the timer of 10 s.</summary>
    [Theory]
    [InlineData("local-control~2.7/10")]
    [InlineData("local-control~1.5/5")]
    [InlineData("local-control~1/2.5")]
    public void Local_control_that_comes_and_goes_does_not_keep_an_ignored_zero_alive(string visits) =>
        Assert.Equal(0, Delivering().Inject("ignore-writes").Inject(visits).Run(StoppedWithinSeconds).Bench.SetpointW);

    [Fact]
    public void The_setpoint_of_a_crashed_run_is_not_gone_because_a_technician_is_there()
    {
        var site = Delivering().Inject("local-control+2").Boot().Run(1.9);
        Assert.False(site.Stop() && site.Run(1).Bench.SetpointW != 0);
        Assert.True(site.Inject("local-control").Boot().Run(15).Stop());
    }

    [Fact]
    public void A_stop_straight_after_a_start_looks_at_the_inverter_even_if_the_disk_knows_of_no_power()
    {
        // The seed says whether the power cut loses the write, tears it or lets it arrive.
        for (var seed = 0; seed < 12; seed++)
        {
            var site = new SimulatedSite(Reference, seed: seed).Run(10, deviationMhz: -100);
            site.Stop();
            site.Disk.WriteMs = 60_000;
            site.Boot().Run(3).Kill();
            Assert.Equal(HalfPowerW, site.Bench.SetpointW);
            Assert.Equal((true, 0), (site.Boot().Stop(), site.Bench.SetpointW));
        }
    }

    [Fact]
    public void A_return_to_service_gives_no_power_if_the_enable_input_has_only_just_opened()
    {
        var site = Delivering();
        site.Execute(new SiteCommand(CommandKind.TakeOutOfService));
        var watch = new SetpointWatch(site.Run(5.05));
        site.Witness.Enabled = false;
        site.Execute(new SiteCommand(CommandKind.ReturnToService));
        site.Run(5);
        watch.AssertStayedWithin(0, 0);
    }

    /// <summary>The timer is stuck, so the power outlasts our silence. Seeing that, we need not rest for another minute.</summary>
    [Fact]
    public void Power_that_stays_is_noticed_through_readings_that_come_and_go()
    {
        var site = Delivering().Inject("power-unknown~0.5/2").Inject("ignore-writes+8").Inject("revert-timer-stuck+8");
        Assert.Equal(0, site.Run(StoppedWithinSeconds, deviationMhz: 0).Bench.SetpointW);
    }

    /// <summary>The other client feeds the watchdog all through our silence, and our reads feed it afterwards.</summary>
    [Fact]
    public void What_a_second_master_leaves_on_a_tripped_Sinexcel_is_zeroed_when_our_silence_ends()
    {
        var site = Delivering(SinexcelSite + NoManagement).Inject("ignore-writes:inverter1+8").Run(8, deviationMhz: 0);
        Assert.Equal(0, site.Inject("trip").Inject("second-master:inverter1+4").Run(StoppedWithinSeconds).Bench.SetpointW);
    }

    [Fact]
    public void New_firmware_that_starts_behind_blank_replies_gets_its_setpoint_in_per_cent()
    {
        var site = Delivering(Reference + NoManagement).Inject("blank+40").Run(10).Inject("reboot+1").Inject("percent-only");
        Assert.Equal(HalfPowerW, site.Run(60).Bench.SetpointW, tolerance: 1_000);
    }
}
