using FcrController.Bench.Faults;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
using FcrController.Site.Modbus;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

public class BatteryAndFleetTests
{
    private const string TwoInverters = Reference + SecondSunSpec + NoManagement;

    private static double[] Setpoints(SimulatedSite site) => [.. site.Bench.Plants.Select(plant => plant.SetpointW)];

    [Theory]
    [InlineData(-200, -500_000)]
    [InlineData(200, 500_000)]
    public void A_live_limit_of_40_percent_is_kept_and_reported(int deviationMhz, double setpointW)
    {
        var site = new SimulatedSite(Reference).Run(5, deviationMhz).Set(Fault.Derate).Run(6);
        Assert.Equal(setpointW, site.Bench.SetpointW, tolerance: 100);
        Assert.Contains("power_short", site.Witness.Active);
    }

    /// <summary>The limit of 0.5 MW is no fault while nothing is sold, but it fails a test of 1 MW.</summary>
    [Fact]
    public void A_limit_that_cuts_a_running_test_short_raises_an_alarm()
    {
        var site = new SimulatedSite(Scheduled + Meinberg + SunSpec + NoManagement).Run(30);
        var nowMs = site.UtcMs;
        var test = new TestRequest { Kind = TestKind.Capacity, SignalUtcMs = nowMs, StartUtcMs = nowMs + 120_000, VolumeW = 1_000_000 };
        site.Execute(new SiteCommand(CommandKind.StartTest) { Test = test });
        Assert.Empty(site.Run(130).Witness.Alarms);
        Assert.Contains("test_at_risk", site.Set(Fault.Derate).Run(5).Witness.Active);
        Assert.Empty(site.Set(Fault.Derate, false).Run(10).Witness.Alarms);
    }

    [Theory]
    [InlineData(0.2, -100, 10)]
    [InlineData(99.8, 100, 90)]
    public void It_stops_at_the_ends_of_the_effective_reservoir(double socPercent, int deviationMhz, double deviceReadingPercent)
    {
        var siteFile = Megawatt + "soc_empty_percent = 10\nsoc_full_percent = 90\n" + Meinberg + SunSpec + NoManagement;
        var site = new SimulatedSite(siteFile, socPercent).Run(60, deviationMhz);
        Assert.Equal(0, site.Bench.SetpointW);
        Assert.Contains("power_short", site.Witness.Active);
        Assert.Equal(deviceReadingPercent, site.Bench.SocPercent, tolerance: 0.02);
        Assert.Equal(-5_000 * deviationMhz, site.Run(2, -deviationMhz).Bench.SetpointW);
    }

    /// <summary>The site is at its rating, so one inverter can rise only once the other has shown that it has fallen.</summary>
    [Fact]
    public void A_share_passes_from_one_inverter_to_the_other_without_waiting_for_the_next_sample()
    {
        const string AllSold = "[delivery_point]\nfcr_mw = 1.25\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n";
        var site = new SimulatedSite(AllSold + Meinberg + TwoStrongSunSpecs + NoManagement);
        site.Settings.IsFrugal = true;
        site.Boot().Run(10, deviationMhz: -200).Inject("trip:inverter2+5").Run(5);
        var shortSteps = Enumerable.Range(0, 200).Count(_ => site.Run(0.05).Bench.SetpointW > -1_245_000);
        Assert.Equal(-625_000, site.Bench.Plants[1].SetpointW, tolerance: 10_000);
        Assert.InRange(shortSteps, 0, 2);
    }

    /// <summary>12 kW of injection, as each maker's document has it on the wire.</summary>
    [Theory]
    [InlineData(Victron, 227, 37, -4_000)]
    [InlineData(Victron, 227, 40, -4_000)]
    [InlineData(Victron, 100, 2_902, 3)]
    [InlineData(Sinexcel, 1, 135, 120)]
    [InlineData(Sinexcel, 1, 327, 10)]
    [InlineData(Kaco, 1, 40_070 + 8, 10)]
    public void Shipped_profiles_write_the_makers_registers(string inverter, int unit, int address, int value)
    {
        var site = new SimulatedSite(Small + Meinberg + inverter);
        var written = new Dictionary<(int, int), int>();
        site.Requested = (_, request) =>
        {
            var (bytes, at) = (request.Incoming, request.PduOffset);
            if (!Pdu.IsRead(bytes[at]))
            {
                written[(request.Unit, Pdu.Word(bytes, at + 1))] = (short)Pdu.Word(bytes, at + (bytes[at] == Pdu.WriteSingle ? 3 : 6));
            }
        };
        site.Run(10, deviationMhz: -100);
        Assert.Equal(value, written[(unit, address)]);
        Assert.Equal(-12_000, site.Bench.PowerW, tolerance: 10);
        Assert.Equal(-12_000, site.Witness.Last.MeasuredW, tolerance: 30);
        Assert.Empty(site.Witness.Raised);
    }

    [Fact]
    public void A_setpoint_too_big_for_its_registers_stops_at_their_end()
    {
        var site = new SimulatedSite(Megawatt + Meinberg + "[[inverter]]\nprofile = 'victron-ess'\n").Run(6, deviationMhz: -200);
        Assert.Equal(-3 * 32_767, site.Bench.SetpointW);
    }

    [Fact]
    public void A_mode_that_a_technician_changed_is_not_set_back_even_after_a_reconnection()
    {
        var site = new SimulatedSite(Small + Meinberg + Victron).Run(6, deviationMhz: -100).Set(Fault.LocalControl).Run(5);
        site.Set(Fault.Unplugged).Run(5).Set(Fault.Unplugged, false).Run(30);
        Assert.Contains("inverter_local_control", site.Witness.Active);
        Assert.Equal(0, site.Bench.SetpointW);
        Assert.Equal(-12_000, site.Set(Fault.LocalControl, false).Run(3).Bench.SetpointW);
    }

    [Fact]
    public void Two_batteries_share_by_their_energy_and_grow_level()
    {
        var site = new SimulatedSite(TwoInverters);
        site.Bench.Plants[0].Battery.StoredJ *= 1.2;
        site.Bench.Plants[1].Battery.StoredJ *= 0.8;
        Assert.Equal([-300_000, -200_000], Setpoints(site.Run(4, deviationMhz: -100)), (a, b) => Math.Abs(a - b) < 200);
        Assert.Equal([200_000, 300_000], Setpoints(site.Run(2, deviationMhz: 100)), (a, b) => Math.Abs(a - b) < 200);

        for (var swing = 0; swing < 40; swing++)
        {
            site.Run(240, deviationMhz: -150).Run(240, deviationMhz: 160);
        }

        Assert.Equal(site.Bench.Plants[0].Battery.SocPercent, site.Bench.Plants[1].Battery.SocPercent, tolerance: 1);
    }

    [Fact]
    public void What_one_inverter_cannot_take_goes_to_the_other()
    {
        var site = new SimulatedSite(TwoInverters).Set(Fault.Derate).Run(5, deviationMhz: 160);
        Assert.Equal([250_000, 550_000], Setpoints(site), (a, b) => Math.Abs(a - b) < 200);
    }

    [Fact]
    public void The_share_of_an_inverter_that_fails_moves_and_its_energy_leaves_the_margin()
    {
        var site = new SimulatedSite(TwoInverters).Run(5, deviationMhz: -100).Set(Fault.Trip, subject: "inverter2").Run(4);
        Assert.Equal([-500_000, 0], Setpoints(site));
        Assert.True(site.Witness.Last.DeliversFcr);

        // Half of 1 MWh, after 5 % of losses.
        Assert.Equal(0.475, site.Witness.Last.MarginJ / 3.6e9, tolerance: 0.002);
    }

    [Fact]
    public void A_slow_inverter_does_not_delay_the_other()
    {
        var site = new SimulatedSite(TwoInverters) { LatencyMs = device => device.Subject == "inverter2" ? 900 : 1 };
        site.Run(90, deviationMhz: -100);
        for (var second = 1; second <= 20; second++)
        {
            // To the next telegram, and 5 ms more.
            var (samples, beforeW) = (site.Loop!.Samples, site.Bench.Plants[0].SetpointW);
            for (site.DeviationMhz = -100 - second; site.Loop.Samples == samples; site.Run(0.001))
            {
            }

            Assert.Equal(beforeW - 2_500, site.Run(0.005).Bench.Plants[0].SetpointW, tolerance: 500);
        }

        Assert.InRange(site.Bench.Plants[1].SetpointW, -310_000, -280_000);
    }

    [Fact]
    public void The_power_meter_is_DP_measured_and_is_missing_when_it_fails()
    {
        var site = new SimulatedSite(Reference + PowerMeter + "[model]\nauxiliary_mw = 0.01\n").Run(10, deviationMhz: -100);
        Assert.Equal((-490_000, false), (site.Witness.Last.MeasuredW, site.Witness.Last.MeasuredIsSubstitute));

        site.Set(Fault.Silent, subject: "power-meter").Run(6);
        Assert.Equal((Unknown.Value, true), (site.Witness.Last.MeasuredW, site.Witness.Last.DeliversFcr));
        Assert.Contains("power_meter_failed", site.Witness.Active);
    }

    /// <summary>The inverter gives 2 % too little. A trim of 1 % of 1.25 MW covers 10 kW of that, but not 20.</summary>
    [Theory]
    [InlineData(0, -100, -490_000)]
    [InlineData(1, -100, -500_000)]
    [InlineData(1, -200, -992_250)]
    public void The_trim_is_slow_bounded_and_off_by_default(int trimPercent, int deviationMhz, double measuredW)
    {
        var site =
            new SimulatedSite(Reference + NoManagement + PowerMeter + $"trim_percent = {trimPercent}\n[model]\ngain_error_percent = -2\n");
        Assert.Equal(4_900 * deviationMhz, site.Run(8, deviationMhz).Bench.PowerW, tolerance: 2_000);
        Assert.Equal(measuredW, site.Run(400).Bench.PowerW, tolerance: 100);
        Assert.Equal(0, site.Set(Fault.Silent, subject: "meter1").Run(3).Bench.SetpointW);
    }

    [Fact]
    public void The_enable_input_takes_power_to_zero_and_the_pins_show_it()
    {
        var site = new SimulatedSite(Reference).Run(6, deviationMhz: -100);
        Assert.Equal((true, false), (site.Witness.Pins.Delivering, site.Witness.Pins.Alarm));
        Assert.NotEqual(site.Witness.Pins.Heartbeat, site.Run(0.25).Witness.Pins.Heartbeat);

        site.Witness.Enabled = false;
        Assert.Equal(0, site.Run(0.3).Bench.SetpointW);
        Assert.Equal((false, true), (site.Witness.Pins.Delivering, site.Witness.Pins.Alarm));
    }
}
