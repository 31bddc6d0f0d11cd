using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
using FcrController.Site.Modbus;
using FcrController.TestSupport;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

/// <summary>Inverters whose word, if believed, gives power that nobody asked for.</summary>
public class UnaskedPowerTests : LieTest
{
    private const string LongTimer = Reference + "revert_seconds = 60\n";

    [Theory]
    [InlineData("bare-controls")]
    [InlineData("no-revert-timer")]
    public void An_inverter_without_a_timer_is_never_enabled(string fault)
    {
        var site = new SimulatedSite(Reference).Inject(fault);
        var watch = new SetpointWatch(site);
        Assert.False(site.Run(60, deviationMhz: -100).Witness.Last.DeliversFcr);
        AssertAlarmAbout("inverter 1", site);
        site.Stop();
        watch.AssertStayedWithin(0, 0);
    }

    [Fact]
    public void A_setpoint_left_in_a_disabled_inverter_is_zeroed_before_it_is_enabled_and_per_cent_stands_in_for_watts()
    {
        var site = new SimulatedSite(Reference + "require_revert_timer = false\n").Inject("bare-controls");
        var watch = new SetpointWatch(site);
        Assert.Equal(HalfPowerW, site.Run(20, deviationMhz: -100).Bench.SetpointW);
        Assert.Equal((true, 0), (site.Stop(), site.Bench.SetpointW));
        watch.AssertStayedWithin(HalfPowerW, 0);
    }

    [Fact]
    public void A_real_OutBacks_registers_are_never_set_charging()
    {
        // It was not connected when it was dumped. Model 701 is at 40177; St, InvSt and ConnSt are set to on, running and connected.
        var registers = RegisterDump.Read(Repository.Dump("outback-oghi8048a.txt"));
        Assert.Equal(701, registers[40_177]);
        (registers[40_180], registers[40_181], registers[40_182]) = (1, 3, 1);
        using var folder = new ScratchFolder();
        var connected = folder.Write("dump.txt", string.Join('\n', registers.Select(one => $"[{one.Key}]: 0x{one.Value:X4}")));

        var site = new SimulatedSite(Small + Meinberg + SunSpec, dumps: new Dictionary<string, string> { ["inverter1"] = connected });
        var watch = new SetpointWatch(site);
        AssertAlarmAbout("inverter 1", site.Run(60, deviationMhz: -100));
        site.Stop();
        watch.AssertStayedWithin(0, 0);
    }

    /// <summary>From the first reading of the controls on, and at every phase of the second.</summary>
    [Theory]
    [InlineData("blank-controls")]
    [InlineData("blank+0.7")]
    public void One_blank_reply_does_not_change_the_scale_of_the_setpoint(string fault)
    {
        for (var tenths = 0; tenths < 80; tenths++)
        {
            var site = new SimulatedSite(Reference, seed: tenths);
            var watch = new SetpointWatch(site);
            site.Run(tenths / 10.0, deviationMhz: -100).Inject(fault).Run(20);
            watch.AssertStayedWithin(HalfPowerW, 0);
            Assert.Equal(HalfPowerW, site.Bench.SetpointW);
        }
    }

    [Fact]
    public void Minutes_of_blank_replies_do_not_change_the_scale_of_the_setpoint_either()
    {
        var site = Delivering(Reference + NoManagement).Inject("blank+200");
        var watch = new SetpointWatch(site);
        Assert.Equal(HalfPowerW, site.Run(260).Bench.SetpointW);
        watch.AssertStayedWithin(HalfPowerW, 0);
    }

    [Fact]
    public void A_zero_in_watts_is_no_clean_exit_while_a_setpoint_in_per_cent_is_in_force()
    {
        var site = new SimulatedSite(Reference);
        site.Kill();

        // From WSetEna on: enabled, in per cent, no watts, and 40.0 % of injection.
        site.Bench.Plants[0].Inverter!.Write(1, Pdu.WriteMultiple, 40_306, 7, [1, 0, 0, 0, 0, 0, 400]);
        Assert.Equal(HalfPowerW, site.Bench.SetpointW, tolerance: 1);
        var clean = site.Boot().Run(0.3).Stop();
        Assert.Equal(site.Bench.SetpointW == 0, clean);
    }

    [Fact]
    public void A_setpoint_that_is_acknowledged_but_not_taken_is_left_to_run_out()
    {
        var site = Delivering().Inject("ignore-writes");
        site.Execute(new SiteCommand(CommandKind.TakeOutOfService));
        Assert.Contains("stop_unconfirmed", site.Run(6).Witness.Active);
        Assert.Equal(0, site.Run(10).Bench.SetpointW);
    }

    [Fact]
    public void A_stop_that_is_acknowledged_but_not_taken_is_no_clean_exit()
    {
        var site = Delivering(LongTimer).Inject("ignore-writes");
        Assert.Equal((false, HalfPowerW), (site.Stop(), site.Bench.SetpointW));
    }

    [Fact]
    public void Power_behind_a_dead_link_stands_across_a_restart()
    {
        var site = Delivering(LongTimer).Inject("unplugged").Run(8).Boot().Run(8);
        Assert.Contains("stop_unconfirmed", site.Witness.Active);
        Assert.Equal((false, HalfPowerW), (site.Stop(), site.Bench.SetpointW));

        site.Boot().Set(Fault.Unplugged, false).Run(10, deviationMhz: 0);
        Assert.DoesNotContain("stop_unconfirmed", site.Witness.Active);
        Assert.Equal((true, 0), (site.Stop(), site.Bench.SetpointW));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, HalfPowerW)]
    public void A_stop_straight_after_a_crash_is_clean_only_if_it_brings_zero(bool unplugged, double setpointW)
    {
        var site = Delivering(LongTimer).Set(Fault.Unplugged, unplugged).Boot();
        Assert.Equal((!unplugged, setpointW), (site.Stop(), site.Bench.SetpointW));
    }

    [Theory]
    [InlineData("blank-from-713+10")]
    [InlineData("blank-from-802+10")]
    public void A_chain_that_was_cut_short_while_it_booted_is_walked_again(string fault)
    {
        var site = new SimulatedSite(Reference).Inject("derate").Inject(fault);
        var watch = new SetpointWatch(site);
        Assert.Equal(HalfPowerW, site.Run(25, deviationMhz: -200).Bench.SetpointW, tolerance: 100);
        watch.AssertStayedWithin(HalfPowerW - 100, 0);
    }

    /// <summary>The silent one keeps 0.5 MW, so the other may take 0.75 of the site's 1.25 until that must have run out.</summary>
    [Fact]
    public void A_smaller_setpoint_that_was_lost_frees_no_power_for_the_other_inverter()
    {
        var site = Delivering(Megawatt + Meinberg + TwoStrongSunSpecs, deviationMhz: -200);
        var watch = new SetpointWatch(site);
        site.Inject("silent:inverter2").Run(1.5, deviationMhz: -20).Run(20, deviationMhz: -200);
        watch.AssertStayedWithin(-1_251_000, 0);
        Assert.Equal(FullPowerW, site.Bench.SetpointW);
    }

    /// <summary>Inverter 1 carries the whole 1 MW and keeps it, so the one that comes back may add only 0.25 MW.</summary>
    [Fact]
    public void An_inverter_that_comes_back_waits_for_the_other_to_show_its_smaller_setpoint()
    {
        var site = Delivering(Megawatt + Meinberg + TwoStrongSunSpecs, deviationMhz: -200).Inject("trip:inverter2+10").Run(10);
        var watch = new SetpointWatch(site);
        Assert.Equal(FullPowerW, site.Inject("ignore-writes:inverter1").Run(40).Bench.SetpointW, tolerance: 125_000);
        watch.AssertStayedWithin(-1_251_000, 0);
    }

    /// <summary>Its requests arrive and feed its watchdog, but no reply can be used. The Victron has a setpoint for each phase.</summary>
    [Theory]
    [InlineData(Sinexcel, 20)]
    [InlineData(Victron, 70)]
    public void An_inverter_that_hears_us_but_cannot_answer_is_not_kept_running(string inverter, int seconds) =>
        Assert.Equal(0, Delivering(Small + Meinberg + inverter).Inject("half-header").Run(seconds).Bench.SetpointW);

    [Fact]
    public void A_battery_that_asks_its_inverter_to_stop_gets_zero_and_an_alarm()
    {
        var site = Delivering().Inject("stop-request+20").Run(4);
        Assert.Equal((0, false), (site.Bench.SetpointW, site.Run(2).Witness.Last.DeliversFcr));
        Assert.Contains("battery_asks_stop", site.Witness.Active);
        Assert.Equal(HalfPowerW, site.Run(20).Bench.SetpointW);
    }
}
