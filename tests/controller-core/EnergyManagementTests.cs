using FcrController.Core.Schedules;
using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

public class EnergyManagementTests
{
    private static Rig WithBlock(int powerW)
    {
        var rig = new Rig(Site(strategy: EnergyStrategy.External));
        rig.Controller.UseBlocks(Table((0, 900, powerW)));
        return rig;
    }

    /// <summary>
    /// The aim is 30 min after losses, 0.5263 MWh. At 50 mHz the 75 min to the end of the block take 0.3289 MWh, so orders start under
    /// 0.8553 MWh: 42.76 %. Upward it is 2 − 0.475 − 0.2969 = 1.2281 MWh: 61.41 %.
    /// </summary>
    [Theory]
    [InlineData(42.8, 0)]
    [InlineData(42.7, 50_000)]
    [InlineData(41, 150_000)]
    [InlineData(30, 250_000)]
    [InlineData(61.4, 0)]
    [InlineData(61.5, -50_000)]
    [InlineData(90, -250_000)]
    public void Scheduled_orders_the_smallest_block_one_lead_time_ahead_and_delivers_it(double socPercent, int blockW)
    {
        var rig = new Rig(Site(efficiencyBp: 9_500, strategy: EnergyStrategy.Scheduled), socPercent);
        Assert.Equal(0, rig.Until(3_599, 0).SetpointW);
        Assert.Equal(blockW == 0 ? [] : [(0, 3_600, blockW)], rig.Orders.Take(1));
        Assert.Equal((blockW, blockW), (rig.Until(3_600, 0).ChargeDischargeW, rig.Until(4_499, 0).SetpointW));
        rig.Until(4_600, 0);
        Assert.Empty(rig.Undelivered);
    }

    [Theory]
    [InlineData(EnergyStrategy.Scheduled, 2, 60, -49, 42.8)]
    [InlineData(EnergyStrategy.Scheduled, 2, 60, 49, 61.4)]
    [InlineData(EnergyStrategy.Scheduled, 1.5, 30, -49, 48)]
    [InlineData(EnergyStrategy.Scheduled, 1.5, 20, 49, 57)]
    [InlineData(EnergyStrategy.Scheduled, 1.2, 0, 49, 50)]
    [InlineData(EnergyStrategy.Immediate, 2, 0, -49, 30)]
    [InlineData(EnergyStrategy.Immediate, 1, 0, 49, 52)]
    public void The_band_holds_against_49_mHz_for_a_day(
        EnergyStrategy strategy, double mwh, int leadMinutes, int deviationMhz, double socPercent)
    {
        var rig = new Rig(Site(mwh, 9_500, strategy, leadMinutes), socPercent, periodMs: 2_000);
        rig.Until(0, 0);
        rig.Stepped = decision => Assert.Equal((BandState.Inside, 0), (decision.Band, decision.UndeliveredW));
        rig.Until(86_400, deviationMhz);
        Assert.All(rig.Orders, order => Assert.True(
            order.StartSeconds % 900 == 0 && order.StartSeconds - order.OrderedSeconds >= leadMinutes * 60));
    }

    [Theory]
    [InlineData(-200, 42.8)]
    [InlineData(200, 61.4)]
    public void After_25_minutes_at_full_power_the_band_is_back_within_two_hours(int deviationMhz, double socPercent)
    {
        var rig = new Rig(Site(efficiencyBp: 9_500, strategy: EnergyStrategy.Scheduled), socPercent);
        rig.Until(0, 0);
        rig.Stepped = decision => Assert.Equal((0, 0), (decision.UndeliveredW, decision.WeightPpm));
        Assert.Equal(BandState.Excused, rig.Until(1_500, deviationMhz).Band);
        Assert.NotEmpty(rig.Orders);
        Assert.Equal(BandState.Inside, rig.Until(1_500 + 7_200, 0).Band);
    }

    [Fact]
    public void Immediate_starts_at_once_and_runs_on_for_a_quarter_hour()
    {
        // It starts under 0.5 + 0.0625 MWh, and stops 0.0625 MWh higher.
        var rig = new Rig(Site(strategy: EnergyStrategy.Immediate), socPercent: 28.12);
        Assert.Equal(250_000, rig.Until(0, 0).ChargeDischargeW);
        Assert.Equal(250_000, rig.Until(899, 0).ChargeDischargeW);
        Assert.Equal(0, rig.Until(904, 0).ChargeDischargeW);
    }

    [Theory]
    [InlineData(200, 1_250_000, 1_250_000, 250_000)]
    [InlineData(200, 1_100_000, 1_100_000, 100_000)]
    [InlineData(200, 900_000, 900_000, 0)]
    [InlineData(-200, 900_000, -750_000, 250_000)]
    public void FCR_comes_first_when_a_limit_binds(int deviationMhz, int chargeLimitW, int setpointW, int chargeDischargeW)
    {
        var rig = WithBlock(250_000);
        rig.Inputs.ChargeLimitW = chargeLimitW;
        var decision = rig.Until(0, deviationMhz);
        Assert.Equal((setpointW, chargeDischargeW), (decision.SetpointW, decision.ChargeDischargeW));
    }

    [Fact]
    public void The_outside_setpoint_gives_way_before_energy_management()
    {
        var rig = WithBlock(-100_000);
        (rig.Inputs.OutsideW, rig.Inputs.DischargeLimitW) = (-400_000, 1_130_000);
        Assert.Equal(-250_000, rig.Until(0, 0).ChargeDischargeW);
        var decision = rig.Until(1, -200);
        Assert.Equal((-130_000, -30_000, 1_000_000), (decision.ChargeDischargeW, decision.OutsideW, decision.ResponseW));
    }

    [Fact]
    public void The_outside_setpoint_cannot_use_the_energy_of_FCR()
    {
        var rig = new Rig(Site());
        rig.Inputs.OutsideW = -250_000;
        Assert.Equal(0, rig.Until(10_000, 0).SetpointW);
        Assert.Equal(25, rig.SocPercent, tolerance: 0.01);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void FCR_comes_first_in_energy_too_and_the_block_that_is_cut_is_reported(int sign)
    {
        // 22 % holds 26.4 min. With the block on top it would last 21.
        var rig = new Rig(Site(strategy: EnergyStrategy.External), socPercent: 50 + (sign * 28));
        rig.Controller.UseBlocks(Table((0, 1_800, sign * 250_000)));
        rig.Stepped = decision => Assert.Equal(0, decision.UndeliveredW);

        rig.Until(1_500, sign * 200);
        rig.Until(1_800, 0);

        Assert.Equal([(0, sign * 250_000L * 900), (900, sign * 250_000L * 900)], rig.Undelivered);
    }

    [Fact]
    public void In_Normal_State_a_block_runs_until_half_a_minute_of_the_volume_is_left_inside_the_band()
    {
        // 22.5 % is 27 min, so the block has 1.5 min of full power, which last it 360 s.
        var rig = new Rig(Site(strategy: EnergyStrategy.External), socPercent: 22.5);
        rig.Controller.UseBlocks(Table((0, 900, -250_000)));

        Assert.Equal((-250_000, 0), (rig.Until(359, 0).SetpointW, rig.Until(360, 0).SetpointW));
        Assert.Equal(BandState.Inside, rig.Until(900, 0).Band);
    }

    [Fact]
    public void The_baseline_is_all_that_the_Delivery_Point_draws_but_FCR()
    {
        var rig = new Rig(new() { FcrW = 1_000_000, RatedW = 1_250_000, CapacityJ = (long)(2 * Mwh), SteadyLoadW = 15_000 });
        rig.Inputs.OutsideW = 100_000;

        Assert.Equal((115_000, 15_000), (rig.Until(0, -100).BaselineW, rig.Until(1, Unknown.Value).BaselineW));
    }

    [Fact]
    public void A_block_beyond_the_headroom_or_cut_by_a_fault_is_reported()
    {
        var tooBig = WithBlock(300_000);
        tooBig.Until(900, 0);
        Assert.Equal([(0, 50_000L * 900)], tooBig.Undelivered);

        var blinded = WithBlock(-200_000);
        blinded.Until(1_000, seconds => seconds is >= 100 and < 160 ? Unknown.Value : 0);
        Assert.Equal([(0, -200_000L * 60)], blinded.Undelivered);
    }

    [Fact]
    public void A_unit_that_stays_down_orders_nothing_but_a_dropout_at_the_gate_costs_no_order()
    {
        var rig = new Rig(Site(strategy: EnergyStrategy.Scheduled), socPercent: 25, startSeconds: 800);
        rig.Until(2_000, seconds => seconds is >= 890 and < 910 or >= 1_700 ? Unknown.Value : 0);
        Assert.Equal([(900, 4_500, 250_000)], rig.Orders);
    }

    [Theory]
    [InlineData(EnergyStrategy.Scheduled, 2)]
    [InlineData(EnergyStrategy.Scheduled, 99)]
    [InlineData(EnergyStrategy.Immediate, 2)]
    public void A_coming_volume_finds_its_band_ready(EnergyStrategy strategy, double socPercent)
    {
        var rig = new Rig(Site(efficiencyBp: 9_500, strategy: strategy, followsSchedule: true), socPercent, periodMs: 2_000);
        rig.Controller.UseSchedule(Table((14_400, 28_800, 1_000_000)));
        var idle = rig.Until(7_000, -100);
        Assert.Equal((0, false, OperatingMode.Idle), (idle.SetpointW, idle.DeliversFcr, idle.Mode));
        var first = rig.Until(14_400, -20);
        Assert.Equal((1_000_000, 100_000, BandState.Inside), (first.VolumeW, first.ResponseW, first.Band));
        Assert.Equal(0, rig.Until(28_800, 0).VolumeW);
    }

    [Fact]
    public void A_timetable_takes_periods_in_any_order_and_refuses_overlaps()
    {
        var table = new Timetable(3);
        Assert.True(table.TryAdd(Utc(1_800), Utc(3_600), 2) && table.TryAdd(Utc(0), Utc(900), 1));
        Assert.False(table.TryAdd(Utc(900), Utc(2_700), 3));
        Assert.Throws<ArgumentException>(() => table.TryAdd(Utc(901), Utc(1_800), 3));
        Assert.Equal([0, 1, 0, 2, 2, 0], Enumerable.Range(-1, 6).Select(n => table.PowerInQuarterW(QuarterHour.At(Utc(900 * n)))));
    }
}
