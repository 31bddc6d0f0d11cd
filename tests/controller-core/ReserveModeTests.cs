using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

/// <summary>The sign is −1 for low frequency and +1 for its mirror image.</summary>
public class ReserveModeTests
{
    private static double Mirrored(int sign, double socPercent) => sign < 0 ? socPercent : 100 - socPercent;

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void The_worked_example(int sign)
    {
        var rig = new Rig(Site());
        (int Seconds, bool Alert, double Weight, double RequestedMw, double SocPercent, OperatingMode Mode)[] rows =
        [
            (0, false, 0, 1, 50, OperatingMode.Normal),
            (300, true, 0, 1, 45.83, OperatingMode.Normal),
            (3_298, true, 0, 1, 4.19, OperatingMode.Normal),
            (3_300, true, 0, 1, 4.17, OperatingMode.EnteringReserve),
            (3_450, true, 0.5, 0.5, 2.60, OperatingMode.EnteringReserve),
            (3_600, true, 1, 0, 2.08, OperatingMode.Reserve),
        ];
        foreach (var row in rows)
        {
            var decision = rig.Until(row.Seconds, sign * 200);
            Assert.Equal((row.Alert, row.Weight, row.Mode), (decision.Alert, decision.WeightPpm / 1e6, decision.Mode));
            Assert.Equal(-sign * row.RequestedMw, decision.RequestedW / 1e6);

            // T moves in steps of 2 s, which costs the transition 1 s of full power: 0.014 % of SoC.
            Assert.Equal(Mirrored(sign, row.SocPercent), rig.SocPercent, tolerance: 0.015);
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_small_battery_waits_for_the_25_minutes_and_runs_out(int sign)
    {
        var rig = new Rig(Site(mwh: 1), Mirrored(sign, 45));
        Assert.False(rig.Until(1_319, sign * 200).SocCritical);
        Assert.True(rig.Until(1_320, sign * 200).SocCritical);
        Assert.Equal(0, rig.Until(1_500, sign * 200).WeightPpm);
        Assert.Equal(100_000, rig.Until(1_530, sign * 200).WeightPpm);

        // 120 s of full power are left, and the transition needs 150.
        var decision = rig.Until(1_700, sign * 200);
        Assert.Equal((0, Mirrored(sign, 0)), (decision.SetpointW, rig.SocPercent));
        Assert.InRange(decision.UndeliveredW, 330_000, 340_000);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void T_turns_round_in_mid_transition_and_never_jumps(int sign)
    {
        var rig = new Rig(Site());
        var previousPpm = 0;
        rig.Stepped = decision =>
        {
            Assert.InRange(decision.WeightPpm - previousPpm, -6_667, 6_667);
            previousPpm = decision.WeightPpm;
        };
        rig.Until(3_419, sign * 200);

        // Normal State alone is not enough: T rises on until SoC is restored too.
        Assert.Equal(500_000, rig.Until(3_450, 0).WeightPpm);
        rig.SocPercent = Mirrored(sign, 10);
        rig.Until(3_452, 0);
        var falling = rig.Until(3_514, 0);
        Assert.Equal((300_000, OperatingMode.LeavingReserve), (falling.WeightPpm, falling.Mode));

        // The 25 minutes stay served, so a new Alert State with critical SoC turns it back at once: from 44 steps of 150 to 59.
        rig.SocPercent = Mirrored(sign, 4);
        Assert.Equal(293_333, rig.Until(3_516, sign * 201).WeightPpm);
        Assert.Equal(393_333, rig.Until(3_546, sign * 201).WeightPpm);
    }

    [Theory]
    [InlineData(10, 7_000, true)]
    [InlineData(10, 7_210, false)]
    [InlineData(30, 100, false)]
    public void The_25_minutes_stay_served_until_the_band_is_back_or_for_two_hours(double socPercent, int calmSeconds, bool served)
    {
        var rig = new Rig(Site());
        rig.Until(1_600, -200);
        rig.SocPercent = socPercent;
        rig.Until(1_600 + calmSeconds, 0);
        rig.SocPercent = 4;

        Assert.Equal(served, rig.Until(1_620 + calmSeconds, -201).WeightPpm > 0);
    }

    [Fact]
    public void In_Reserve_Mode_it_answers_the_zero_mean_frequency_without_a_deadband()
    {
        var rig = new Rig(Site());
        rig.Until(3_600, -200);

        // Between Time Steps the mean is still −200; at the next it is (149 × −200 − 193) ÷ 150.
        var between = rig.Until(3_601, -194);
        Assert.Equal((6, 30_000), (between.ZeroMeanMhz, between.SetpointW));
        Assert.Equal(7, rig.Until(3_602, -193).ReactionMhz);

        // The grid is back within the deadband, and the mean is not.
        Assert.Equal(195, rig.Until(3_603, -5).ReactionMhz);
        Assert.Equal(975_000, rig.Decision.SetpointW);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-1, -1)]
    public void Until_150_steps_exist_the_mean_is_of_those_at_hand_and_halves_round_away(int secondMhz, int zeroMeanMhz)
    {
        var rig = new Rig(Site(), periodMs: 2_000);
        Assert.Equal(0, rig.Until(0, 0).ZeroMeanMhz);
        Assert.Equal(zeroMeanMhz, rig.Until(2, secondMhz).ZeroMeanMhz);
    }

    [Fact]
    public void It_says_when_nothing_restores_SoC_after_the_Alert_State()
    {
        var rig = new Rig(Site());
        Assert.False(rig.Until(3_600, -200).StuckInReserve);
        Assert.True(rig.Until(3_601, -60) is { StuckInReserve: false } && rig.Until(3_602, -49).StuckInReserve);
        rig.Inputs.OutsideW = 100_000;
        Assert.False(rig.Until(3_603, -49).StuckInReserve);
    }

    [Fact]
    public void With_a_derogation_it_delivers_until_empty()
    {
        var decision = new Rig(Site(reserveMode: false)).Until(3_599, -200);
        Assert.Equal((0, -1_000_000), (decision.WeightPpm, decision.SetpointW));
    }

    [Fact]
    public void A_stop_of_years_is_one_short_step()
    {
        var rig = new Rig(Site());
        rig.Until(3_400, -200);
        rig.Inputs.MonotonicMs += 100_000_000_000;
        rig.Inputs.UtcMs += 100_000_000_000;
        var decision = rig.Controller.Step(rig.Inputs);
        Assert.Equal((false, 1_000_000, 0), (decision.Alert, decision.WeightPpm, decision.ZeroMeanMhz));
    }
}
