using FcrController.Bench.Devices.Described;
using FcrController.Simulation.Tests.World;
using FcrController.SiteFile.Profiles;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

/// <summary>The bench plays each profile as it is written, so these show that the controller can use it, not that it is right.</summary>
public class ShippedProfileTests
{
    private static readonly ProfileCatalog Inverters = new(DeviceKind.Inverter);

    public static TheoryData<string> InverterNames => [.. Inverters.ShippedNames];

    public static TheoryData<string> BmsNames => [.. new ProfileCatalog(DeviceKind.Bms).ShippedNames];

    public static TheoryData<string> MeterNames => [.. new ProfileCatalog(DeviceKind.Meter).ShippedNames];

    /// <summary>24 kW of FCR gives 120 W for each mHz.</summary>
    [Theory]
    [MemberData(nameof(InverterNames))]
    public void An_inverter_delivers_droop_turns_round_without_a_wrong_power_and_stops(string profile)
    {
        var site = Play(profile).Run(15);
        var beforeW = 0.0;
        foreach (var deviationMhz in (int[])[-100, 200, -200, 50, 5, -150])
        {
            var wantedW = Math.Abs(deviationMhz) <= 10 ? 0 : 120.0 * deviationMhz;
            var watch = new SetpointWatch(site);
            Assert.Equal(wantedW, site.Run(4, deviationMhz).Bench.PowerW, tolerance: 60);
            Assert.Equal(wantedW, site.Run(16).Witness.Last.MeasuredW, tolerance: 60.0);
            watch.AssertStayedWithin(Math.Min(Math.Min(beforeW, wantedW), 0) - 60, Math.Max(Math.Max(beforeW, wantedW), 0) + 60);
            beforeW = wantedW;
        }

        Assert.Empty(site.Witness.Raised);

        // Readings that lag may be too late to show the zero.
        Assert.True(site.Stop() || Inverters.Shipped(profile).Map.ReadingLagMs > 0);
        Assert.Equal(0, site.Bench.SetpointW);
    }

    [Theory]
    [MemberData(nameof(InverterNames))]
    public void An_inverter_is_kept_alive_without_wearing_its_flash_and_its_watchdog_ends_a_dead_controllers_power(string profile)
    {
        var site = Play(profile).Run(20, deviationMhz: -100);
        int FlashWrites() => (site.Bench.Plants[0].Inverter as DescribedDevice)?.FlashWrites ?? 0;
        var (flashWrites, watch) = (FlashWrites(), new SetpointWatch(site));
        site.Run(150);
        watch.AssertStayedWithin(-12_060, -11_940);
        Assert.Equal(flashWrites, FlashWrites());

        site.Kill();
        Assert.Equal(HasWatchdog(profile) ? 0 : -12_000, site.Run(61).Bench.SetpointW, tolerance: 60);
    }

    [Theory]
    [MemberData(nameof(BmsNames))]
    public void A_BMS_gives_SoC_and_its_limits_both_ways(string profile)
    {
        var site = new SimulatedSite(Small + Meinberg + Sinexcel + $"profile = '{profile}'\n", socPercent: 55).Inject("derate");
        Assert.Equal(-12_000, site.Run(15, deviationMhz: -200).Bench.SetpointW, tolerance: 150);
        Assert.Equal(12_000, site.Run(5, deviationMhz: 200).Bench.SetpointW, tolerance: 150);
        Assert.Equal(550_000, site.Witness.Last.SocPpm, tolerance: 6_000.0);
    }

    [Theory]
    [MemberData(nameof(MeterNames))]
    public void A_meter_gives_DP_measured(string profile)
    {
        var site = new SimulatedSite(Small + Meinberg + SunSpec + $"[power_meter]\nprofile = '{profile}'\nhost = 'meter'\n");
        Assert.Equal(-12_000, site.Run(15, deviationMhz: -100).Witness.Last.MeasuredW, tolerance: 10.0);
        Assert.Empty(site.Witness.Raised);
    }

    private static bool HasWatchdog(string profile) => Inverters.Shipped(profile).Map.HasWatchdog();

    private static bool HasSoc(string profile) => Inverters.Shipped(profile).Map.GivesSoc();

    private static SimulatedSite Play(string profile) => new(
        Small + Meinberg + NoManagement + $"[[inverter]]\nprofile = '{profile}'\n"
        + (HasWatchdog(profile) ? "" : "require_revert_timer = false\n")
        + (HasSoc(profile) ? "" : "[inverter.bms]\nhost = 'bms'\n"));
}
