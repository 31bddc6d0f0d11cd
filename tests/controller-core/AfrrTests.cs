using FcrController.Core.Schedules;
using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

/// <summary>1 MW of FCR on 1.75 MW and 4 MWh without losses, with 0.5 MW and 0.5 MWh kept for upward aFRR.</summary>
public class AfrrTests
{
    private static ControllerSettings Joint(EnergyStrategy strategy = EnergyStrategy.Off, params AfrrReservation[] afrr) => new()
    {
        FcrW = 1_000_000,
        RatedW = 1_750_000,
        CapacityJ = (long)(4 * Mwh),
        ChargeEfficiencyBp = 10_000,
        DischargeEfficiencyBp = 10_000,
        Strategy = strategy,
        Afrr = afrr.Length > 0 ? afrr : [Upward()],
    };

    private static AfrrReservation Upward(long startUtcMs = 0, long endUtcMs = 0) =>
        new() { StartUtcMs = startUtcMs, EndUtcMs = endUtcMs, UpW = 500_000, UpJ = (long)(0.5 * Mwh) };

    [Theory]
    [InlineData(1_750_000, -250_000, -500_000)]
    [InlineData(1_600_000, -100_000, -500_000)]
    [InlineData(1_200_000, 0, -200_000)]
    public void Its_share_of_the_power_comes_after_FCR_and_before_a_block(int dischargeLimitW, int blockW, int outsideW)
    {
        var rig = new Rig(Joint(EnergyStrategy.External));
        rig.Controller.UseBlocks(Table((0, 900, -750_000)));
        (rig.Inputs.OutsideW, rig.Inputs.DischargeLimitW) = (-600_000, dischargeLimitW);

        var decision = rig.Until(0, -200);

        Assert.Equal((1_000_000, blockW, outsideW), (decision.ResponseW, decision.ChargeDischargeW - decision.OutsideW, decision.OutsideW));
    }

    [Fact]
    public void Only_its_share_may_use_its_energy_and_nothing_may_use_that_of_FCR()
    {
        // FCR keeps 30 min, 12.5 %, and aFRR 12.5 % above that. The first 5 % go at 750 kW, in 960 s.
        var rig = new Rig(Joint(), socPercent: 30);
        rig.Inputs.OutsideW = -750_000;

        Assert.Equal((-750_000, -500_000), (rig.Until(959, 0).OutsideW, rig.Until(961, 0).OutsideW));
        Assert.Equal((-500_000, 0), (rig.Until(4_559, 0).OutsideW, rig.Until(4_561, 0).OutsideW));
    }

    [Fact]
    public void What_FCR_uses_in_an_event_does_not_come_out_of_its_share()
    {
        var rig = new Rig(Joint(), socPercent: 25.1);
        rig.Inputs.OutsideW = -500_000;
        rig.Stepped = decision => Assert.Equal((-500_000, 0), (decision.OutsideW, decision.UndeliveredW));

        rig.Until(1_499, -200);
        rig.Until(3_599, 0);
    }

    [Theory]
    [InlineData(EnergyStrategy.Scheduled)]
    [InlineData(EnergyStrategy.Immediate)]
    public void Energy_management_has_it_ready_when_its_period_starts_and_not_before_it_must(EnergyStrategy strategy)
    {
        var rig = new Rig(Joint(strategy, Upward(Utc(21_600), Utc(36_000))), socPercent: 21, periodMs: 2_000);

        rig.Until(10_000, 0);
        Assert.Equal(21, rig.SocPercent, 6);
        rig.Until(21_600, -49);
        Assert.InRange(rig.SocPercent, 25, 35);
    }

    [Fact]
    public void Overlapping_reservations_are_refused() => Assert.Throws<ArgumentOutOfRangeException>(() =>
        new Controller(Joint(EnergyStrategy.Off, Upward(Utc(0), Utc(1_800)), Upward(Utc(900), Utc(2_700))), null));
}
