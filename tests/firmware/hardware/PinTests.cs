using FcrController.Hardware.Pins;
using FcrController.SiteFile.Sections;

namespace FcrController.Hardware.Tests;

public sealed class PinTests : IDisposable
{
    private const int Delivering = 17;
    private const int Reserve = 27;
    private const int Relay = 22;
    private const int Enable = 23;
    private const int Heartbeat = 24;

    private static readonly GpioSettings Wiring = new(0, Delivering, Reserve, Relay, Enable, Heartbeat);

    private readonly FakeClock clock = new();
    private readonly FakeGpioDriver driver = new() { Grounded = { Enable } };
    private readonly LogLines log = new();
    private readonly GpioPins pins;

    public PinTests() => pins = new GpioPins(Wiring, () => driver, clock, log);

    public void Dispose()
    {
        pins.Dispose();
        driver.Dispose();
    }

    [Theory]
    [InlineData(true, false, false, false, new[] { Delivering, Relay })]
    [InlineData(true, true, false, true, new[] { Delivering, Relay, Heartbeat, Reserve })]
    [InlineData(false, false, true, true, new[] { Heartbeat })]
    public void The_lines_show_what_the_loop_says(bool delivering, bool reserveMode, bool alarm, bool heartbeat, int[] high)
    {
        pins.Show(delivering, reserveMode, alarm, heartbeat);
        pins.Poll();
        Assert.Equal(high, driver.High.Order());
    }

    [Fact]
    public void Lines_that_a_killed_process_left_high_go_low_before_the_loop_has_run()
    {
        driver.High.UnionWith([Delivering, Relay, Heartbeat]);
        pins.Poll();
        Assert.Empty(driver.High);
    }

    [Fact]
    public void The_control_thread_never_calls_the_driver()
    {
        pins.Poll();
        var calls = driver.Calls;
        pins.Show(true, true, false, true);
        Assert.True(pins.Enabled);
        Assert.Equal(calls, driver.Calls);
    }

    [Fact]
    public void The_heartbeat_has_every_edge_of_the_loop_and_no_other()
    {
        for (var tick = 0; tick < 20; tick++)
        {
            pins.Show(true, false, false, heartbeat: tick % 2 == 0);
            clock.Run(250, () =>
            {
                var waitMs = pins.Poll();
                Assert.Equal(tick % 2 == 0, driver.High.Contains(Heartbeat));
                return waitMs;
            });
        }
    }

    [Fact]
    public void A_stuck_loop_drops_the_relay_after_two_seconds()
    {
        pins.Show(true, true, false, true);
        clock.Run(2_000, pins.Poll);
        Assert.Contains(Relay, driver.High);
        pins.Poll();
        Assert.Empty(driver.High);
    }

    [Fact]
    public void Stopping_drives_every_line_low_and_releases_it()
    {
        var stopped = new GpioPins(Wiring, () => driver, clock, log);
        stopped.Show(true, true, false, true);
        stopped.Poll();
        Assert.Equal(5, driver.Claimed.Count);
        stopped.Dispose();
        Assert.Empty(driver.High);
        Assert.Empty(driver.Claimed);
    }

    [Fact]
    public void The_enable_input_opens_at_once_and_closes_after_a_steady_second()
    {
        Assert.False(pins.Enabled);
        pins.Poll();
        Assert.True(pins.Enabled);

        driver.Grounded.Clear();
        pins.Poll();
        Assert.False(pins.Enabled);

        driver.Grounded.Add(Enable);
        clock.Run(1_000, pins.Poll);
        Assert.False(pins.Enabled);
        pins.Poll();
        Assert.True(pins.Enabled);
    }

    [Fact]
    public void An_enable_input_that_cannot_be_read_is_open_until_it_can()
    {
        pins.Poll();
        driver.Broken.Add(Enable);
        pins.Poll();
        Assert.False(pins.Enabled);
        clock.Run(10_000, pins.Poll);
        Assert.False(pins.Enabled);
        Assert.Equal(["enable_input (GPIO 23): Device or resource busy. It counts as open, so the setpoint is zero."], log.Warnings);

        driver.Broken.Clear();
        clock.Run(3_100, pins.Poll);
        Assert.True(pins.Enabled);
        Assert.Equal(["enable_input (GPIO 23) is in order again."], log.Notes);
    }

    [Fact]
    public void A_driver_that_hangs_opens_the_enable_input()
    {
        pins.Poll();
        clock.MonotonicMs += 2_000;
        Assert.False(pins.Enabled);
    }

    [Theory]
    [InlineData(Enable, false)]
    [InlineData(null, true)]
    public void Without_the_chip_only_a_site_with_an_enable_input_stops(int? enableInput, bool enabled)
    {
        using var chipless = new GpioPins(Wiring with { EnableInput = enableInput }, () => GpioChip.Open(1_023), clock, log);
        clock.Run(5_000, chipless.Poll);
        Assert.Equal(enabled, chipless.Enabled);
        Assert.Contains("heartbeat (GPIO 24): there is no /dev/gpiochip1023.", log.Warnings);
    }

    [Fact]
    public void A_broken_lamp_costs_no_other_line_its_work()
    {
        driver.Broken.Add(Delivering);
        pins.Show(true, true, false, true);
        pins.Poll();
        Assert.True(pins.Enabled);
        Assert.Equal([Relay, Heartbeat, Reserve], driver.High.Order());
    }

    [Theory]
    [InlineData(false, "Device or resource busy")]
    [InlineData(true, "it was set low, but does not read so")]
    public void A_relay_that_cannot_be_dropped_stops_the_heartbeat(bool silently, string cause)
    {
        var failing = silently ? driver.Deaf : driver.Broken;
        pins.Show(true, false, alarm: false, heartbeat: true);
        pins.Poll();
        failing.Add(Relay);
        pins.Show(false, false, alarm: true, heartbeat: true);
        pins.Poll();
        Assert.Equal([Relay], driver.High);
        Assert.StartsWith($"alarm_relay (GPIO 22): {cause}.", Assert.Single(log.Warnings));

        failing.Clear();
        clock.MonotonicMs += 2_000;
        pins.Show(false, false, alarm: true, heartbeat: true);
        pins.Poll();
        Assert.Equal([Heartbeat], driver.High);
    }
}
