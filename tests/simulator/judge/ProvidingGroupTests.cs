using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class ProvidingGroupTests
{
    private static readonly AvailabilityTest OneMw = new(At(-120), Zero, 1);

    [Theory]
    [InlineData(-200, 2, -200, 2)]
    [InlineData(-199, 2, -199, 2)]
    [InlineData(-200, 2, -199, 2)]
    [InlineData(-199, 2, -200, 1)]
    [InlineData(-199.8, 2, -200.1, 2)]
    public void Delivery_points_add_up_whatever_their_stamps_and_order(double fromA, int stepA, double fromB, int stepB)
    {
        var a = Rows(fromA, 500, t => Wide(t, 0.7) - 0.1, step: stepA).Trace("a");
        var b = Rows(fromB, 500, t => Wide(t, 0.3), step: stepB).Trace("b");

        foreach (var group in new[] { ProvidingGroup.Sum([a, b]), ProvidingGroup.Sum([b, a]) })
        {
            Assert.True(new CapacityJudgement(group, OneMw).Passed);
            Assert.Equal(0.001, new CapacityJudgement(group, OneMw with { Mw = 1.001 }).MissingMw);
            Assert.Empty(new ActivationJudgement(group, new ActivationControl(1)).Gaps.Listed);
        }
    }

    [Theory]
    [InlineData(100, 102)]
    [InlineData(400, 600)]
    [InlineData(-300, -130)]
    public void A_gap_in_any_member_is_a_gap_in_the_group_even_if_the_others_would_do(int from, int to)
    {
        foreach (var name in new[] { "a", "z" })
        {
            var group =
                ProvidingGroup.Sum([Rows(-200, 500, t => Wide(t, 2)).Trace("m"), Rows(-200, 500, _ => 0).Without(from, to).Trace(name)]);

            Assert.Equal(name, Assert.Single(new CapacityJudgement(group, OneMw).Gaps.Listed).Trace);
            Assert.Equal(name, Assert.Single(new ActivationJudgement(group, new ActivationControl(1)).Gaps.Listed).Trace);
        }
    }

    [Fact]
    public void One_members_frequency_serves_the_group()
    {
        var blind = Rows(-200, 500, t => Wide(t, 0.5)).Select(row => row with { FrequencyHz = null });

        Assert.True(
            new CapacityJudgement(ProvidingGroup.Sum([blind.Trace("a"), Rows(-200, 500, t => Wide(t, 0.5)).Trace("b")]), OneMw).Passed);
    }

    [Fact]
    public void Requested_is_the_sum_of_the_members_and_the_other_reading_is_shown()
    {
        // The frequency steps from −200 to −150 mHz. In Normal Mode 9 MW gives 2.25 MW less. In Reserve Mode the zero-mean deviation
        // is 50 mHz less a third of a mHz for each Time Step, 48 mHz on average, so 1 MW is asked for 0.24 MW. All 10 MW would be: 2.4.
        double Mhz(double t) => t < 0 ? -200 : -150;
        var normal = Rows(-400, 200, t => -9 * Mhz(t) / 200, Mhz).Select(row => row with { VolumeMw = 9 });
        var reserve = Rows(-400, 200, t => t < 0 ? 0 : -0.25, Mhz).Select(row => row with { VolumeMw = 1, Weight = 1 });

        var result = new ActivationJudgement(ProvidingGroup.Sum([normal.Trace("a"), reserve.Trace("b")]), new ActivationControl(10));

        var score = Assert.Single(result.Variations);
        Assert.Equal((2.49, 2.4), (Exact.Settle(score.RequestedMw), Exact.Settle(score.RequestedWithHighestWeightMw)));
        Assert.Contains(result.Verdict.Reasons, reason => reason.Contains("highest weight"));
    }

    [Fact]
    public void A_member_in_Reserve_Mode_does_not_spoil_the_baseline_of_the_others()
    {
        // At a steady −50 mHz the 9 MW member rightly gives 2.25 MW before the signal, and the other one nothing.
        var normal = Rows(-500, 500, t => t <= -120 ? 2.25 : Wide(t, 9), _ => -50).Select(row => row with { VolumeMw = 9 });
        var reserve = Rows(-500, 500, t => Wide(t, 1), _ => -50).Select(row => row with { VolumeMw = 1, Weight = 1 });

        var result = new CapacityJudgement(ProvidingGroup.Sum([normal.Trace("a"), reserve.Trace("b")]), OneMw with { Mw = 10 });

        Assert.Equal((true, 0), (result.Passed, Exact.Settle(result.BaselineMw)));
    }

    private static double Wide(double t, double mw) => t is > 30 and < 200 ? mw : t is > 270 and < 440 ? -mw : 0;
}
