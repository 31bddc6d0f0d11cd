using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

public class VolumeChangeTests
{
    /// <summary>
    /// At −100 mHz the response is half the volume delivered. The larger is held for 120 s beside the change. Halfway through the
    /// 780 s that remain of the quarter-hour, a quarter of the difference is left.
    /// </summary>
    [Theory]
    [InlineData(899, 500_000, 250_000)]
    [InlineData(900, 500_000, 250_000)]
    [InlineData(1_290, 500_000, 312_500)]
    [InlineData(1_680, 500_000, 500_000)]
    [InlineData(1_800, 1_000_000, 500_000)]
    [InlineData(2_820, 500_000, 500_000)]
    [InlineData(3_210, 500_000, 312_500)]
    [InlineData(3_599, 500_000, 250_000)]
    [InlineData(3_600, 0, 0)]
    public void The_larger_volume_is_delivered_around_a_change_and_left_gently(int seconds, int volumeW, int responseW)
    {
        var rig = new Rig(Site(followsSchedule: true), socPercent: 70);
        rig.Controller.UseSchedule(Table((0, 1_800, 500_000), (1_800, 2_700, 1_000_000), (2_700, 3_600, 500_000)));

        var decision = rig.Until(seconds, -100);

        Assert.Equal((volumeW, volumeW / 2, responseW), (decision.VolumeW, decision.RequestedW, decision.ResponseW));
    }

    [Fact]
    public void A_new_schedule_that_drops_the_past_causes_no_step_and_one_that_changes_the_present_counts_at_once()
    {
        var rig = new Rig(Site(followsSchedule: true));
        rig.Controller.UseSchedule(Table((0, 900, 1_000_000), (900, 3_600, 500_000)));
        rig.Until(950, -100);

        rig.Controller.UseSchedule(Table((900, 3_600, 500_000)));
        Assert.Equal(500_000, rig.Until(951, -100).ResponseW);
        rig.Controller.UseSchedule(Table((900, 3_600, 200_000)));
        Assert.Equal(100_000, rig.Until(952, -100).ResponseW);
    }

    [Fact]
    public void Only_what_the_contract_asks_counts_as_cut_off()
    {
        var rig = new Rig(Site(followsSchedule: true), startSeconds: 900);
        rig.Controller.UseSchedule(Table((0, 900, 1_000_000), (900, 1_800, 500_000)));

        rig.Inputs.DischargeLimitW = 300_000;
        Assert.Equal(0, rig.Until(901, -100).UndeliveredW);
        rig.Inputs.DischargeLimitW = 200_000;
        Assert.Equal(50_000, rig.Until(902, -100).UndeliveredW);
    }
}
