using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

public class ManagedDeadbandTests
{
    private static ControllerSettings Managed(EnergyStrategy strategy = EnergyStrategy.Off, int efficiencyBp = 10_000) =>
        Site(efficiencyBp: efficiencyBp, strategy: strategy, insideDeadband: DeadbandUse.Managed);

    [Theory]
    [InlineData(45, 8, 40_000)]
    [InlineData(45, -8, 0)]
    [InlineData(55, 8, 0)]
    [InlineData(55, -10, -50_000)]
    [InlineData(55, 11, 55_000)]
    public void It_follows_the_droop_when_that_moves_SoC_towards_the_middle(double socPercent, int deviationMhz, int setpointW)
    {
        var decision = new Rig(Managed(), socPercent).Until(10, deviationMhz);

        Assert.Equal((setpointW, 0), (decision.SetpointW, decision.ChargeDischargeW));
    }

    [Fact]
    public void Blocks_on_order_count_as_delivered()
    {
        // The provider has bought 0.25 MWh, which will take 45 % to 57.5 %.
        var rig = new Rig(Managed(EnergyStrategy.External), socPercent: 45);
        rig.Controller.UseBlocks(Table((900, 4_500, 250_000)));

        Assert.Equal((0, -40_000), (rig.Until(10, 8).SetpointW, rig.Until(11, -8).SetpointW));
    }

    [Theory]
    [InlineData(-30, 40_000)]
    [InlineData(-29, 0)]
    [InlineData(50, 40_000)]
    public void For_90_s_after_a_move_that_could_be_judged_it_follows_whatever_the_SoC(int farMhz, int setpointW)
    {
        var rig = new Rig(Managed(), socPercent: 60);
        rig.Until(100, farMhz);

        Assert.Equal((setpointW, 0), (rig.Until(189, 8).SetpointW, rig.Until(190, 8).SetpointW));
    }

    /// <summary>
    /// Without a lean or losses, selling starts 25 + 5 + 75 ÷ 4 minutes under the 120 of a full battery: at 59.375 %. A steady deviation
    /// leans by 1 mHz less than itself, and each mHz beyond 11 adds twice 5 kW for 75 minutes, which is 0.625 points.
    /// </summary>
    [Theory]
    [InlineData(12, 59.375)]
    [InlineData(13, 58.75)]
    [InlineData(22, 53.125)]
    public void Twice_the_lean_beyond_11_mHz_is_prepared_for(int deviationMhz, double sellsAbovePercent)
    {
        int OrderedW(double socPercent)
        {
            const int settledSeconds = 12 * 3600;
            var rig = new Rig(Managed(EnergyStrategy.Scheduled), periodMs: 2_000);
            rig.Stepped = _ => rig.SocPercent = rig.Seconds < settledSeconds - 2 ? 50 : socPercent;
            rig.Until(settledSeconds, deviationMhz);
            return rig.Orders.Sum(order => order.PowerW);
        }

        Assert.Equal((0, -50_000), (OrderedW(sellsAbovePercent - 0.01), OrderedW(sellsAbovePercent + 0.01)));
    }

    /// <summary>The dips keep it from being an Alert State, so the band is owed in them.</summary>
    [Theory]
    [InlineData(1, 50)]
    [InlineData(1, 60)]
    [InlineData(-1, 50)]
    [InlineData(-1, 43)]
    public void Ordering_earlier_against_a_lean_holds_the_band_on_a_day_that_the_plain_strategy_loses_it(int sign, double socPercent)
    {
        int Mhz(double seconds) =>
            sign * (seconds < 7_200 ? 20 : seconds > 16_200 ? 0 : seconds % 800 < 4 ? 45 : seconds < 10_800 ? 75 : 50);
        bool LeavesTheBand(ControllerSettings settings)
        {
            var (rig, left) = (new Rig(settings, socPercent, periodMs: 2_000), false);
            rig.Stepped = decision => left |= decision.Band != BandState.Inside;
            rig.Until(28_800, Mhz);
            return left;
        }

        Assert.True(LeavesTheBand(Site(efficiencyBp: 9_500, strategy: EnergyStrategy.Scheduled)));
        Assert.False(LeavesTheBand(Managed(EnergyStrategy.Scheduled, 9_500)));
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void Whatever_Normal_State_does_the_band_holds_and_the_droop_is_never_exceeded_or_opposed(int seed)
    {
        // Long leans that turn round without warning are the worst for a strategy that bets on them.
        var random = new Random(seed);
        var rig = new Rig(Managed(EnergyStrategy.Scheduled, 9_500), random.Next(43, 62), periodMs: 2_000);
        rig.Stepped = decision => Assert.True(
            decision.Band == BandState.Inside && (decision.ResponseW == 0 || decision.ResponseW == decision.RequestedW));
        while (rig.Seconds < 86_400)
        {
            rig.Until(rig.Seconds + random.Next(600, 14_400), random.GetItems([-49, -49, -8, 8, 20, 49, 49], 1)[0]);
        }
    }
}
