using FcrController.Bench.Devices;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Modbus;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

/// <summary>Inverters that deliver something other than they are asked for, and do not say so.</summary>
public class WrongDeliveryTests : LieTest
{
    private const string TwoSinexcels =
        "[delivery_point]\nfcr_mw = 0.02\n[battery]\npower_mw = 0.06\nenergy_mwh = 0.06\n" + Meinberg + Sinexcel
        + "[[inverter]]\nprofile = 'sinexcel-pws2'\nport = '/dev/second'\n[inverter.bms]\nhost = 'bms2'\n";

    [Fact]
    public void One_device_behind_two_unit_numbers_counts_once()
    {
        var site = new SimulatedSite(Reference + "[[inverter]]\nunit = 2\n").Inject("alias").Run(30, deviationMhz: -100);
        Assert.Contains("inverter_duplicate", site.Witness.Active);
        Assert.Equal(HalfPowerW, site.Bench.PowerW, tolerance: 100);
        Assert.Equal(HalfPowerW, site.Witness.Last.MeasuredW, tolerance: 100.0);
    }

    [Fact]
    public void A_second_master_raises_an_alarm_and_no_FCR_is_claimed()
    {
        var site = Delivering().Inject("second-master+120").Run(40);
        var claims = 0;
        site.Witness.RecordTaken += record => claims += record.DeliversFcr ? 1 : 0;
        Assert.Contains("setpoint_overwritten", site.Run(78).Witness.Active);
        Assert.InRange(claims, 0, 10);
        Assert.Equal((HalfPowerW, true), (site.Run(120).Bench.SetpointW, site.Witness.Last.DeliversFcr));
    }

    /// <summary>None of these lasts long enough, at a stretch, for the alarm that it would raise if it stayed.</summary>
    [Theory]
    [InlineData("silent:meter1~2/4")]
    [InlineData("out-of-range~1/2")]
    [InlineData("reads-high~1/2")]
    [InlineData("silent~1/2")]
    [InlineData("blank~1/2")]
    [InlineData("second-master~1/2")]
    [InlineData("ignore-writes~2/4")]
    [InlineData("refuse-writes~1/2")]
    [InlineData("quiet-trip~3/6")]
    [InlineData("soc-zero~2/4")]
    [InlineData("soc-unknown~1/2")]
    [InlineData("limits-unknown~1/2")]
    [InlineData("power-unknown~1/2")]
    [InlineData("silent:power-meter~1/2")]
    public void A_fault_that_holds_half_of_the_time_raises_an_alarm_that_stands(string fault)
    {
        var site = Delivering(Reference + PowerMeter + NoManagement).Inject(fault);
        var quietSeconds = 0;
        for (var second = 0; second < 240; second++)
        {
            site.Run(1, deviationMhz: -100 - (second % 7 * 10));
            quietSeconds += second >= 120 && site.Witness.Alarms.Count == 0 ? 1 : 0;
        }

        Assert.Equal(0, quietSeconds);
    }

    /// <summary>Each loss is over before it could raise an alarm by itself, but takes the power to zero.</summary>
    [Fact]
    public void A_connection_that_is_lost_briefly_every_few_seconds_raises_an_alarm() =>
        Assert.Contains("device_unsteady", Delivering().Inject("half-header~0.3/8").Run(60).Witness.Active);

    /// <summary>The maker's sheet has the fault in bit 0 of register 32.</summary>
    [Fact]
    public void A_Sinexcels_trip_is_read_and_the_other_covers_for_it()
    {
        var site = Delivering(TwoSinexcels, deviationMhz: -200).Inject("trip:inverter2").Run(5);
        var status = new int[1];
        Assert.Equal(Outcome.Done, ((RegisterDevice)site.Bench.Find("inverter2")).Read(1, Pdu.ReadHolding, 32, 1, status));
        Assert.Equal(1, status[0] & 1);
        Assert.Contains("inverter_fault inverter 2", site.Witness.Active);
        Assert.Equal(-20_000, site.Bench.PowerW, tolerance: 100);
    }

    [Theory]
    [InlineData(TwoSinexcels, -20_000)]
    [InlineData(Megawatt + Meinberg + TwoStrongSunSpecs, FullPowerW)]
    public void An_inverter_that_does_not_follow_loses_its_share_whatever_it_reports(string siteFile, double wantedW)
    {
        var site = Delivering(siteFile, deviationMhz: -200).Inject("quiet-trip:inverter2").Run(30);
        Assert.Contains("power_not_following inverter 2", site.Witness.Active);
        Assert.Equal(wantedW, site.Bench.PowerW, tolerance: -wantedW / 100);
    }
}
