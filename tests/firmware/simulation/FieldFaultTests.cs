using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Core;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
using FcrController.Site.Modbus;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

/// <summary>Faults that others met in the field, each as a timeline. At −100 mHz the reference site injects 0.5 MW.</summary>
public class FieldFaultTests
{
    private const double HalfPowerW = -500_000;

    private static SimulatedSite Delivering(string siteFile = Reference) => new SimulatedSite(siteFile).Run(6, deviationMhz: -100);

    private static void AssertDelivers(SimulatedSite site)
    {
        Assert.Equal(HalfPowerW, site.Bench.SetpointW);
        Assert.True(site.Witness.Last.DeliversFcr);
    }

    private static void AssertStopped(SimulatedSite site, string alarm)
    {
        Assert.Equal(0, site.Bench.SetpointW);
        Assert.False(site.Witness.Last.DeliversFcr);
        Assert.Contains(alarm, site.Witness.Active);
    }

    [Fact]
    public void A_healthy_site_delivers_and_raises_nothing()
    {
        var site = Delivering().Run(60);
        AssertDelivers(site);
        Assert.Empty(site.Witness.Raised);
        Assert.Equal(HalfPowerW, site.Witness.Last.MeasuredW);
        Assert.True(site.Witness.Last.MeasuredIsSubstitute);
    }

    /// <summary>
    /// A factor that rises makes a write too large; one that falls makes it too small, which can wait for a second reading.
    /// </summary>
    [Theory]
    [InlineData(true, 12)]
    [InlineData(false, 2_500)]
    public void A_scale_factor_that_changes_moves_no_watts_unless_it_crosses_a_write(bool rises, int longestWrongMs)
    {
        var crossed = 0;
        for (var phaseMs = 0; phaseMs < 1_000; phaseMs += 10)
        {
            var site = new SimulatedSite(Reference) { LatencyMs = _ => 2 }.Set(Fault.ScaleFactorChange, !rises);
            site.Run(6 + (phaseMs / 1_000.0), deviationMhz: -100).Set(Fault.ScaleFactorChange, rises);
            var wrongMs = 0;
            for (var ms = 0; ms < 4_000; ms++)
            {
                wrongMs += site.Run(0.001).Bench.SetpointW == HalfPowerW ? 0 : 1;
                Assert.True(rises || site.Bench.SetpointW is >= HalfPowerW and <= 0);
            }

            Assert.InRange(wrongMs, 0, longestWrongMs);
            crossed += wrongMs > 0 ? 1 : 0;
        }

        // Only a change in the 30 ms before a sample, or between a read and its write.
        Assert.InRange(crossed, 0, 5);
    }

    [Fact]
    public void A_device_that_ignores_its_scale_factor_raises_the_tracking_alarm()
    {
        var site = Delivering().Set(Fault.IgnoreScaleFactor).Run(25);
        Assert.Contains("power_not_following", site.Witness.Active);
    }

    [Fact]
    public void Power_that_is_not_implemented_is_missing_and_the_loop_goes_on()
    {
        var site = Delivering().Set(Fault.PowerUnknown).Run(4);
        AssertDelivers(site);
        Assert.Equal(Unknown.Value, site.Witness.Last.MeasuredW);
    }

    [Fact]
    public void Without_SoC_it_counts_energy_for_ten_minutes_and_then_stops()
    {
        var site = Delivering(Reference + NoManagement).Set(Fault.SocUnknown).Run(590);
        AssertDelivers(site);
        Assert.Equal(Unknown.Value, site.Witness.Last.SocPpm);
        Assert.Contains("soc_counted", site.Witness.Active);
        Assert.Equal(site.Bench.SocPercent / 100, site.Loop!.Devices.Fleet.Inverters[0].Gauge.Fraction, tolerance: 0.0005);

        AssertStopped(site.Run(16), "soc_unknown");
        AssertDelivers(site.Set(Fault.SocUnknown, false).Run(4));
    }

    [Theory]
    [InlineData(nameof(Fault.Silent))]
    [InlineData(nameof(Fault.Unplugged))]
    [InlineData(nameof(Fault.HalfHeader))]
    [InlineData(nameof(Fault.LateReply))]
    [InlineData(nameof(Fault.DeadSocket))]
    [InlineData(nameof(Fault.Reboot))]
    public void After_two_minutes_of_a_broken_link_it_is_back_within_five_seconds(string fault)
    {
        var site = Delivering().Set(Enum.Parse<Fault>(fault)).Run(120);
        AssertStopped(site, "inverter_unreachable");

        site.Set(Enum.Parse<Fault>(fault), false).Run(3);
        Assert.Equal(HalfPowerW, site.Bench.SetpointW);
        AssertDelivers(site.Run(4));
        Assert.Empty(site.Witness.Active);
        Assert.Single(site.Witness.Raised, "inverter_unreachable");
    }

    [Fact]
    public void An_unchanged_setpoint_is_rewritten_with_mode_and_timer_every_second()
    {
        var site = new SimulatedSite(Reference + "revert_seconds = 7\n") { TelegramPeriodMs = 2_000 }.Run(8, deviationMhz: -100);
        var writtenMs = new List<long>();
        site.Requested = (_, request) =>
        {
            if (request.Incoming[7] == Pdu.WriteMultiple && Pdu.Word(request.Incoming, 8) < 40_351)
            {
                // 704 is at 40284 to 40350 here. WSetEna, WSetMod, WSet = 50000, WSetRvrt, the two per cents, WSetEnaRvrt, WSetRvrtTms.
                Assert.Equal("9D72000B16" + "0001" + "0001" + "0000C350" + "00000000" + "00000000" + "0001" + "00000007",
                    Convert.ToHexString(request.Incoming, 8, 27));
                writtenMs.Add(site.NowMs);
            }
        };
        site.Run(30);
        Assert.InRange(writtenMs.Zip(writtenMs.Skip(1), (a, b) => b - a).Max(), 1, 1_000);
    }

    [Fact]
    public void An_inverter_whose_revert_timer_does_not_stick_gets_no_power()
    {
        AssertStopped(Delivering().Set(Fault.RevertTimerStuck).Run(8), "revert_timer_unarmed");
        AssertDelivers(Delivering(Reference + "require_revert_timer = false\n").Set(Fault.RevertTimerStuck).Run(8));
    }

    [Fact]
    public void A_reboot_behind_a_connection_that_stays_up_gets_mode_timer_and_setpoint_again()
    {
        var site = Delivering();
        site.Bench.Plants[0].Inverter!.Set(Fault.Reboot, true);
        site.Bench.Plants[0].Inverter!.Set(Fault.Reboot, false);
        Assert.Equal(0, site.Bench.SetpointW);
        AssertDelivers(site.Run(2));
        Assert.InRange(site.Bench.Plants[0].RevertAtMs - site.NowMs, 9_000, 10_000);
    }

    [Theory]
    [InlineData(nameof(Fault.Trip), "inverter_fault")]
    [InlineData(nameof(Fault.LocalStop), "inverter_stopped")]
    [InlineData(nameof(Fault.LocalControl), "inverter_local_control")]
    public void A_trip_or_a_technician_is_reported_and_waited_for(string fault, string alarm)
    {
        var site = Delivering().Set(Enum.Parse<Fault>(fault)).Run(2);
        site.Requested = (_, request) =>
        {
            // At most WSet, WSetRvrtTms, ControllerHb and CtrlHb: nothing that enables, starts or resets.
            var allowed = fault == nameof(Fault.LocalControl) ? [] : new[] { (40_308, 2), (40_315, 2), (40_365, 2), (40_388, 1) };
            Assert.True(Pdu.IsRead(request.Incoming[7]) || allowed.Contains((Pdu.Word(request.Incoming, 8), request.Incoming[11])));
        };
        AssertStopped(site.Run(60), alarm);
        site.Requested = null;
        AssertDelivers(site.Set(Enum.Parse<Fault>(fault), false).Run(4));
    }

    [Fact]
    public void A_refused_stop_is_retried_and_never_called_safe()
    {
        var site = Delivering().Set(Fault.RefuseWrites).Set(Fault.Silent, subject: "meter1").Run(6);
        Assert.Equal(HalfPowerW, site.Bench.SetpointW);
        Assert.Contains("stop_unconfirmed", site.Witness.Active);
        Assert.Contains("write_refused", site.Witness.Active);
        Assert.False(site.Loop!.Devices.Fleet.AtZero);

        site.Set(Fault.RefuseWrites, false).Run(1.1);
        Assert.Equal(0, site.Bench.SetpointW);
        Assert.True(site.Run(1.5).Loop!.Devices.Fleet.AtZero);
    }

    [Fact]
    public void Where_reads_feed_the_watchdog_a_refused_stop_is_met_with_silence()
    {
        var site = Delivering(Small + Meinberg + Sinexcel);
        Assert.Equal(-12_000, site.Bench.SetpointW);
        Assert.Equal(0, site.Set(Fault.RefuseWrites).Run(13).Bench.SetpointW);
    }

    [Theory]
    [InlineData("inverter1")]
    [InlineData("power-meter")]
    public void Power_that_goes_the_wrong_way_stops_the_unit_until_a_small_trial_goes_right(string subject)
    {
        var site =
            new SimulatedSite(Reference + PowerMeter + NoManagement).Set(Fault.WrongSign, subject: subject).Run(12, deviationMhz: -100);
        AssertStopped(site, "power_wrong_way");

        // Still wrong at the first trial, which uses a tenth of the rating.
        var largestW = 0.0;
        site.Witness.RecordTaken += _ => largestW = Math.Max(largestW, Math.Abs(site.Bench.SetpointW));
        AssertStopped(site.Run(700), "power_wrong_way");
        Assert.Equal(125_000, largestW);

        site.Set(Fault.WrongSign, false, subject).Execute(new SiteCommand(CommandKind.ReturnToService));
        AssertDelivers(site.Run(14));
        Assert.DoesNotContain("power_wrong_way", site.Witness.Active);
    }

    [Theory]
    [InlineData("inverter1")]
    [InlineData("power-meter")]
    public void Swapped_words_are_caught_by_the_tracking_check(string subject)
    {
        var site = Delivering(Reference + PowerMeter).Set(Fault.WordOrder, subject: subject).Run(25);
        Assert.Contains(site.Witness.Active, alarm => alarm is "power_not_following" or "power_wrong_way");
    }

    [Fact]
    public void The_slowest_unit_that_Elia_allows_is_not_taken_for_a_faulty_one()
    {
        var site =
            new SimulatedSite(Reference + PowerMeter + "[model]\ndelay_seconds = 2\nramp_mw_per_second = 0.034\nauxiliary_mw = 0.04\n");
        site.Run(10).Run(60, deviationMhz: -200).Run(90, deviationMhz: 200).Run(60, deviationMhz: -11);
        Assert.Empty(site.Witness.Raised);
    }

    [Fact]
    public void A_device_that_answers_only_function_16_gets_every_write()
    {
        var site = new SimulatedSite(Small + Meinberg + Sinexcel).Set(Fault.Function16Only).Run(6, deviationMhz: 100);
        Assert.Equal(12_000, site.Bench.SetpointW);
        Assert.Empty(site.Witness.Raised);
    }

    [Theory]
    [InlineData(nameof(Fault.Silent))]
    [InlineData(nameof(Fault.Unplugged))]
    [InlineData(nameof(Fault.Frozen))]
    [InlineData(nameof(Fault.Disagree))]
    [InlineData(nameof(Fault.OutOfRange))]
    public void A_lost_meter_gives_zero_within_three_seconds_and_missing_data(string fault)
    {
        var site = Delivering().Set(Enum.Parse<Fault>(fault), subject: "meter1").Run(3);
        Assert.Equal(0, site.Bench.SetpointW);
        AssertStopped(site.Run(60), "no_frequency");
        Assert.Equal(Unknown.Value, site.Witness.Last.DeviationMhz);
        AssertDelivers(site.Set(Enum.Parse<Fault>(fault), false, "meter1").Run(7));
    }

    [Fact]
    public void Noise_on_the_line_costs_only_the_telegrams_that_it_hits()
    {
        var site = Delivering().Set(Fault.Noise);
        site.Witness.RecordTaken += record => Assert.Equal(-100, record.DeviationMhz);
        AssertDelivers(site.Run(300));
    }

    [Fact]
    public void A_register_or_a_short_telegram_that_stops_moving_is_a_dead_meter()
    {
        AssertStopped(Delivering(Megawatt + JanitzaOnRs485 + SunSpec).Set(Fault.Frozen).Run(64), "no_frequency");

        var site = new SimulatedSite(Reference);
        ((TelegramSender)site.Bench.Find("meter1", Fault.Frozen)).Short = true;
        AssertDelivers(site.Run(90, deviationMhz: -100));
        AssertStopped(site.Set(Fault.Frozen).Run(64), "no_frequency");
    }

    [Fact]
    public void It_fails_over_from_meter_to_meter_and_back()
    {
        var site = Delivering(Megawatt + Meinberg + Arbiter + JanitzaOnRs485 + InvertersFrequency + SunSpec);
        site.Witness.RecordTaken += record => Assert.True(record.DeliversFcr);
        for (var lost = 1; lost <= 3; lost++)
        {
            site.Set(Fault.Silent, subject: $"meter{lost}").Run(8, deviationMhz: 40 * lost);
            Assert.Equal((lost + 1, 200_000.0 * lost), (site.Witness.Last.MeterNumber, site.Bench.SetpointW));
        }

        Assert.Equal(1, site.Set(Fault.Silent, false, "meter1").Run(5).Witness.Last.MeterNumber);
    }

    [Theory]
    [InlineData(-5_000, -1_000_000)]
    [InlineData(5_000, 1_000_000)]
    [InlineData(-5_001, 0)]
    [InlineData(5_001, 0)]
    public void From_45_to_55_Hz_is_real(int deviationMhz, double setpointW) =>
        Assert.Equal(setpointW, Delivering().Run(1.1, deviationMhz).Bench.SetpointW);
}
