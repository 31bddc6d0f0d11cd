using FcrController.Bench.Faults;
using FcrController.Core;
using FcrController.Simulation.Tests.World;
using FcrController.TestSupport;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

/// <summary>Devices that are slow, half broken or short of points.</summary>
public class AwkwardDeviceTests
{
    [Theory]
    [InlineData(Reference)]
    [InlineData(Small + Meinberg + Kaco)]
    public void A_setpoint_that_cannot_be_changed_is_not_kept_alive_by_our_other_writes(string siteFile)
    {
        var site = new SimulatedSite(siteFile).Run(8, deviationMhz: -200).Set(Fault.RefuseSetpoint).Run(11, deviationMhz: 0);
        site.Witness.RecordTaken += _ => Assert.Equal(0, site.Bench.SetpointW);
        Assert.Contains("write_refused", site.Run(60).Witness.Active);
        Assert.True(site.Set(Fault.RefuseSetpoint, false).Run(6).Witness.Last.DeliversFcr);
    }

    [Fact]
    public void A_setpoint_of_an_earlier_run_counts_as_standing()
    {
        var site = new SimulatedSite(Small + Meinberg + Sinexcel).Run(8, deviationMhz: -200).Set(Fault.RefuseWrites);
        site.Kill();
        Assert.Contains("stop_unconfirmed", site.Run(2, deviationMhz: 0).Boot().Run(7).Witness.Active);
        Assert.False(site.Loop!.Devices.Fleet.AtZero);
        Assert.Equal(0, site.Run(8).Bench.SetpointW);
    }

    [Fact]
    public void After_a_reconnection_the_zero_goes_where_the_setpoint_went()
    {
        var site = new SimulatedSite(Reference).Set(Fault.PercentOnly).Run(8, deviationMhz: -200);
        Assert.Equal(-1_000_000, site.Bench.SetpointW);
        site.Set(Fault.HalfHeader).Run(2.2).Set(Fault.HalfHeader, false).Loop!.BeginShutdown();
        for (var ms = 0; ms < 4_000 && !site.Loop!.Devices.Fleet.AtZero; ms++)
        {
            site.Run(0.001);
        }

        Assert.Equal((true, 0), (site.Loop!.Devices.Fleet.AtZero, site.Bench.SetpointW));
    }

    [Theory]
    [InlineData(Small + Meinberg + Victron, 24_000)]
    [InlineData(Reference, 1_000_000)]
    public void A_device_slower_than_the_meter_gets_every_register_and_confirms_its_zero(string siteFile, double fullW)
    {
        var site = new SimulatedSite(siteFile) { TelegramPeriodMs = 100, LatencyMs = _ => 110 }.Run(20, deviationMhz: -200);
        Assert.Equal(fullW, site.Run(2, deviationMhz: 200).Bench.SetpointW);
        Assert.True(site.Run(4, deviationMhz: 0).Loop!.Devices.Fleet.AtZero);
        Assert.Empty(site.Run(30).Witness.Active);
    }

    [Fact]
    public void A_slow_device_that_takes_one_point_at_a_time_is_armed()
    {
        var site = new SimulatedSite(Reference) { LatencyMs = _ => 300 }.Set(Fault.RefuseLongWrites);
        Assert.Equal(-500_000, site.Run(30, deviationMhz: -100).Bench.SetpointW);
    }

    [Fact]
    public void On_a_slow_link_power_is_still_measured_and_the_wrong_way_still_stops_it()
    {
        var site = new SimulatedSite(Reference) { LatencyMs = _ => 300 }.Run(20, deviationMhz: -100);
        var missing = 0;
        site.Witness.RecordTaken += record => missing += record.MeasuredW == Unknown.Value ? 1 : 0;
        site.Run(200);
        Assert.Equal((0, 0), (missing, site.Set(Fault.WrongSign).Run(15).Bench.SetpointW));
    }

    [Theory]
    [InlineData(50)]
    [InlineData(100)]
    [InlineData(250)]
    [InlineData(1_000)]
    public void A_frequency_that_reverses_with_every_sample_is_no_fault_at_any_phase(int periodMs)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var site = new SimulatedSite(Reference + PowerMeter + $"[model]\nlag_seconds = 0\ndelay_seconds = {seed % 3}", seed: seed)
            {
                TelegramPeriodMs = periodMs,
            };
            for (var sample = 0; sample * periodMs < 30_000; sample++)
            {
                site.Run(periodMs / 1_000.0, deviationMhz: sample % 2 == 0 ? 100 : -100);
            }

            Assert.Empty(site.Witness.Raised);
        }
    }

    [Fact]
    public void A_dead_unit_on_a_serial_line_does_not_starve_its_neighbour()
    {
        var second = "[[inverter]]\nprofile = 'sinexcel-pws2'\nport = '/dev/inverter'\nunit = 2\n[inverter.bms]\nhost = 'bms2'\n";
        var site =
            new SimulatedSite(Small + Meinberg + Sinexcel + second).Set(Fault.Silent, subject: "inverter2").Run(30, deviationMhz: -50);
        Assert.Equal(-6_000, site.Bench.SetpointW);
        Assert.Contains("inverter_fault inverter 1", site.Set(Fault.Trip).Run(3).Witness.Active);
    }

    [Fact]
    public void Limits_that_cannot_be_read_hold_across_a_reconnection_for_ten_minutes()
    {
        var site = new SimulatedSite(Reference).Set(Fault.Derate).Run(8, deviationMhz: -200).Set(Fault.LimitsUnknown).Run(4);
        Assert.Equal(-500_000, site.Set(Fault.Unplugged).Run(4).Set(Fault.Unplugged, false).Run(580).Bench.SetpointW, tolerance: 100);
        Assert.Contains("limits_unknown", site.Witness.Active);
        Assert.Equal(0, site.Run(20).Bench.SetpointW);
    }

    [Fact]
    public void An_inverter_that_gives_no_power_is_reported() =>
        Assert.Contains("power_unknown", new SimulatedSite(Reference).Set(Fault.PowerUnknown).Run(10).Witness.Active);

    [Fact]
    public void A_frozen_power_meter_is_missing_and_a_steady_one_is_not()
    {
        var site = new SimulatedSite(Reference + PowerMeter).Run(200, deviationMhz: -40).Run(200, deviationMhz: -100);
        Assert.Empty(site.Witness.Raised);
        Assert.Equal(Unknown.Value, site.Set(Fault.Frozen, subject: "power-meter").Run(10, deviationMhz: -40).Witness.Last.MeasuredW);
        Assert.Equal(-200_000, site.Set(Fault.Frozen, false, "power-meter").Run(3).Witness.Last.MeasuredW);
    }

    /// <summary>The bench takes 100 % to be the site's 1.25 MW, so 50 % of a 2 MW type shows as 625 kW.</summary>
    [Theory]
    [InlineData("power_mw = 2.0", -625_000)]
    [InlineData("", 0)]
    public void Per_cent_is_of_the_inverters_own_rating_and_never_guessed(string rating, double setpointW)
    {
        using var folder = new ScratchFolder();
        var profile = folder.Write("percent.toml", $$"""
            name = "In per cent"
            kind = "inverter"
            {{rating}}
            register = [
              { role = "power", address = 1, type = "int32", positive = "charge" },
              { role = "soc", address = 3, type = "uint16" },
              { role = "setpoint_percent", address = 10, type = "int16", positive = "charge" },
              { role = "revert_timer", address = 11, type = "uint16" },
            ]
            """);
        Assert.Equal(setpointW, new SimulatedSite(Reference + $"profile = '{profile}'").Run(6, deviationMhz: -200).Bench.SetpointW);
    }

    [Fact]
    public void The_immediate_strategy_comes_to_rest_in_a_reservoir_too_small_for_its_band()
    {
        var siteFile = Reference.Replace("2.0", "1.5") + SecondSunSpec + "[energy_management]\nstrategy = 'immediate'\n";
        var site = new SimulatedSite(siteFile, socPercent: 40).Run(8).Set(Fault.Trip, subject: "inverter2").Run(1_800);
        site.Witness.RecordTaken += record => Assert.Equal((0, true), (record.SetpointW, record.DeliversFcr));
        site.Run(300);
    }
}
