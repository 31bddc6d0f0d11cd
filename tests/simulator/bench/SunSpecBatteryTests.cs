using FcrController.Bench.Faults;
using FcrController.Site.Modbus;

namespace FcrController.Bench.Tests;

/// <summary>The bench's model 704 is at 40284. Its WSet counts 10 W and its WSetPct 0.1 %, both positive to inject.</summary>
public class SunSpecBatteryTests
{
    private const int Enable = 40_306;
    private const int Mode = 40_307;
    private const int Watts = 40_308;
    private const int Percent = 40_312;
    private const int Timer = 40_314;

    private readonly BenchSite bench = Benches.Make();

    [Fact]
    public void A_setpoint_has_no_effect_until_it_is_enabled_and_the_mode_chooses_which()
    {
        bench.Write(Watts, 0, 50_000);
        bench.Write(Percent, 100);
        Assert.Equal(0, bench.PowerW);
        bench.Write(Enable, 1);
        Assert.Equal(-125_000, bench.PowerW, tolerance: 0.01);
        bench.Write(Mode, 1);
        Assert.Equal(-500_000, bench.PowerW);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 50_000)]
    public void The_timer_puts_the_revert_value_into_the_setpoint_unless_it_is_dead(bool dead, int counts)
    {
        bench.Inverter().Set(Fault.RevertTimerDead, dead);
        Deliver();
        bench.AdvanceTo(9_999);
        Assert.Equal(-500_000, bench.PowerW);
        bench.AdvanceTo(10_000);
        Assert.Equal((-10.0 * counts, counts), (bench.PowerW, bench.Read(Watts, 2)![1]));
    }

    [Fact]
    public void An_ignored_write_is_acknowledged_changes_nothing_and_feeds_the_timer()
    {
        Deliver();
        bench.Inverter().Set(Fault.IgnoreWrites, true);
        bench.AdvanceTo(9_000);
        Assert.Equal(Outcome.Done, bench.Write(Watts, 0, 0));
        bench.AdvanceTo(18_000);
        Assert.Equal((-500_000, 50_000), (bench.PowerW, bench.Read(Watts, 2)![1]));
    }

    [Fact]
    public void Bare_controls_refuse_what_they_lack_and_charge_at_full_power_when_enabled()
    {
        bench.Inverter().Set(Fault.BareControls, true);
        Assert.Equal([0x8000, 0], bench.Read(Watts, 2)!);
        Assert.DoesNotContain(Outcome.Done, new[] { bench.Write(Mode, 1), bench.Write(Watts, 0, 0), bench.Write(Timer, 1, 0, 10) });
        bench.Write(Enable, 1);
        Assert.Equal(1_250_000, bench.PowerW, tolerance: 0.01);
    }

    [Fact]
    public void One_blank_reply_keeps_the_models_header()
    {
        bench.Inverter().Set(Fault.BlankControls, true);
        Assert.Equal([704, 65, .. new int[65]], bench.Read(40_284, 67)!);
        Assert.Equal(1, bench.Read(40_284, 67)![55]);
    }

    [Fact]
    public void A_stale_device_obeys_at_once_and_shows_it_after_15_s()
    {
        bench.Inverter().Set(Fault.Stale, true);
        bench.Write(Enable, 1, 1, 0, 50_000);
        Assert.Equal((-500_000, 0), (bench.PowerW, bench.Read(40_080, 1)![0]));
        bench.AdvanceTo(15_000);
        Assert.Equal(5_000, bench.Read(40_080, 1)![0]);
    }

    [Fact]
    public void A_slow_ramp_is_half_way_to_the_rating_after_30_s()
    {
        bench.Inverter().Set(Fault.SlowRamp, true);
        bench.Write(Percent, 1_000);
        bench.Write(Enable, 1);
        bench.AdvanceTo(30_000);
        Assert.Equal(-625_000, bench.PowerW, tolerance: 1);
    }

    private void Deliver() => bench.Write(Enable, 1, 1, 0, 50_000, 0, 0, 0, 0, 1, 0, 10);
}
