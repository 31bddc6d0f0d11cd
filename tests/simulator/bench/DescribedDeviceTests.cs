using FcrController.Site.Modbus;

namespace FcrController.Bench.Tests;

/// <summary>Addresses and codes are the makers'.</summary>
public class DescribedDeviceTests
{
    [Fact]
    public void A_size_takes_its_sign_from_the_direction_as_it_stands()
    {
        var bench = Benches.Make("profile = 'sungrow-sh'\nrequire_revert_timer = false");
        bench.Write(13_049, 2, 0xBB, 4_000);
        Assert.Equal(-4_000, bench.PowerW);
        bench.Write(13_050, 0xAA);
        Assert.Equal(4_000, bench.PowerW);
        bench.Write(13_050, 0xCC);
        Assert.Equal(0, bench.PowerW);
    }

    [Theory]
    [InlineData(0x55AA, -20_000)]
    [InlineData(0xAA55, 0)]
    public void Only_a_heartbeat_that_changes_feeds_the_watchdog(int secondBeat, double powerW)
    {
        var bench = Benches.Make("profile = 'tesla-powerpack'");
        bench.Write(1_000, 1, 1);
        bench.Write(1_020, 0, 20_000, 0xAA55, 10);
        bench.AdvanceTo(8_000);
        bench.Write(1_020, 0, 20_000, secondBeat, 10);
        bench.AdvanceTo(12_000);
        Assert.Equal(powerW, bench.PowerW);
    }

    [Fact]
    public void A_device_that_needs_a_pause_is_busy_until_that_is_over()
    {
        var bench = Benches.Make("request_gap_ms = 50");
        Assert.NotNull(bench.Read(40_000, 2));
        bench.AdvanceTo(40);
        Assert.Equal(Outcome.Busy, bench.Write(40_306, 1));
        bench.AdvanceTo(50);
        Assert.Equal(Outcome.Done, bench.Write(40_306, 1));
    }
}
