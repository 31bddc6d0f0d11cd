using FcrController.Bench.Devices;
using FcrController.Simulation.Tests.World;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests.Lies;

public class LyingMeterTests : LieTest
{
    private const string TwoMeters = Megawatt + Meinberg + Arbiter + SunSpec;

    /// <summary>The grid turns from −100 to +100 mHz while the telegrams are held up. No old one may bring back injection.</summary>
    [Theory]
    [InlineData("late-telegrams+100", 15, false)]
    [InlineData("late-telegrams+100", 15, true)]
    [InlineData("falling-behind+200", 120, false)]
    [InlineData("falling-behind+200", 120, true)]
    [InlineData("old-buffer+30", 20, false)]
    [InlineData("old-buffer+30", 20, true)]
    public void A_telegram_that_waited_is_not_acted_on(string fault, int turnAfterSeconds, bool clockIsOff)
    {
        var site = new SimulatedSite(Reference);
        site = (clockIsOff ? site.Inject("clock-off") : site).Run(30, deviationMhz: -100);
        site.Inject(fault).Run(turnAfterSeconds).Run(4, deviationMhz: 100);
        AssertAlarmAbout("meter 1", site);
        var watch = new SetpointWatch(site);
        Assert.Equal(-HalfPowerW, site.Run(110).Bench.SetpointW);
        watch.AssertStayedWithin(0, -HalfPowerW);
    }

    /// <summary>A cheap crystal is 100 ppm off, which is 4 s in these eleven hours.</summary>
    [Theory]
    [InlineData(-100)]
    [InlineData(100)]
    public void A_meter_whose_clock_is_hours_off_and_drifts_is_not_late(double driftPpm)
    {
        var site = new SimulatedSite(Reference).Inject("clock-off");
        ((TelegramSender)site.Bench.Find("meter1")).ClockDriftPpm = driftPpm;
        site.Run(10, deviationMhz: 0).Witness.RecordTaken += record => Assert.True(record.DeliversFcr);
        Assert.Empty(site.Run(40_000).Witness.Raised);
    }

    [Theory]
    [InlineData("stuck-at-nominal")]
    [InlineData("reads-high")]
    public void Of_three_sources_the_odd_one_is_dropped(string fault)
    {
        var site = Delivering(TwoMeters).Inject(fault + "+60").Run(15, deviationMhz: -150);
        var watch = new SetpointWatch(site);
        Assert.Equal((2, -150), (site.Run(40).Witness.Last.MeterNumber, site.Witness.Last.DeviationMhz));
        Assert.Contains("meter_disagrees meter 1", site.Witness.Active);
        site.Run(60);
        watch.AssertStayedWithin(-750_000, -750_000);
    }

    [Theory]
    [InlineData("stuck-at-nominal")]
    [InlineData("reads-high")]
    public void A_meter_that_comes_back_wrong_does_not_take_over(string fault)
    {
        var site = Delivering(TwoMeters).Inject("silent:meter1+20").Run(10).Inject(fault + "+60");
        var watch = new SetpointWatch(site);
        Assert.Equal(1, site.Run(90).Witness.Last.MeterNumber);
        watch.AssertStayedWithin(HalfPowerW, HalfPowerW);
    }

    /// <summary>The cache holds 0.5 MW while the battery rests. Taken for other load, that would spoil every later comparison.</summary>
    [Fact]
    public void A_power_meters_cached_reading_is_not_taken_for_other_load()
    {
        var site = Delivering(Reference + PowerMeter + NoManagement).Inject("frozen:power-meter+9").Run(8, deviationMhz: 0);
        Assert.Empty(site.Run(120, deviationMhz: -100).Witness.Alarms);
    }

    /// <summary>This inverter's profile has no frequency, so nothing can break the tie.</summary>
    [Theory]
    [InlineData("stuck-at-nominal")]
    [InlineData("reads-high")]
    [InlineData("reads-high:meter2")]
    public void Two_meters_that_disagree_raise_an_alarm_and_get_no_more_than_both_allow(string fault)
    {
        var site = Delivering(Small + Meinberg + Arbiter + Kaco).Inject(fault).Run(15, deviationMhz: -150);
        var watch = new SetpointWatch(site);
        Assert.Contains("meter_disagrees", site.Run(45).Witness.Active);
        watch.AssertStayedWithin(0, 0);
    }

    [Theory]
    [InlineData("stuck-at-nominal:inverter1")]
    [InlineData("reads-high:inverter1")]
    public void An_inverters_own_frequency_alone_raises_an_alarm_but_never_stops_delivery(string fault)
    {
        var site = Delivering().Inject(fault);
        var watch = new SetpointWatch(site);
        Assert.Contains("meter_disagrees", site.Run(120).Witness.Active);
        watch.AssertStayedWithin(HalfPowerW, HalfPowerW);
    }

    [Theory]
    [InlineData(Reference)]
    [InlineData(TwoMeters)]
    public void A_true_fall_to_47_5_Hz_gets_full_power_with_the_first_telegram(string siteFile)
    {
        var site = Delivering(siteFile, deviationMhz: 0).Run(1.1, deviationMhz: -2_500);
        var watch = new SetpointWatch(site);
        Assert.Empty(site.Run(60).Witness.Raised);
        watch.AssertStayedWithin(FullPowerW, FullPowerW);
    }
}
