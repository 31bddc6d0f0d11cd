using FcrController.Site.Modbus;
using FcrController.Site.Writes;

namespace FcrController.Site.Tests.Writes;

/// <summary>Asked, acknowledged and shown are three facts. The device may round by 100 W, and its timer is 10 s.</summary>
public class SetpointEvidenceTests
{
    private readonly StandingPower standing = new(revertMs: 10_000) { TimerRuns = true };
    private readonly SetpointEvidence evidence;

    public SetpointEvidenceTests()
    {
        evidence = new SetpointEvidence(standing, slownessMs: 0);
        Write(-500_000, atMs: 0);
        Show(-500_000, atMs: 10);
    }

    private (int, int) Standing => (standing.LowestW, standing.HighestW);

    private void Write(int powerW, long atMs, bool canShow = true)
    {
        evidence.Sent(powerW, atMs);
        evidence.Acknowledged(canShow);
    }

    private void Show(int powerW, long atMs) => evidence.Shown(powerW, isCurrent: true, toleranceW: 100, atMs);

    [Fact]
    public void Until_a_setpoint_is_shown_the_worse_of_old_and_new_stands_each_way()
    {
        Write(-100_000, 1_000);
        Assert.Equal((-500_000, 0), Standing);
        Write(200_000, 1_100);
        Assert.Equal((-500_000, 200_000), Standing);
        Show(200_100, 1_110);
        Assert.Equal((0, 200_000), Standing);
    }

    [Fact]
    public void A_setpoint_whose_reply_is_lost_may_stand_too()
    {
        evidence.Sent(-900_000, 1_000);
        evidence.Failed(Outcome.NoAnswer);
        Assert.Equal((-900_000, 0), Standing);
    }

    [Fact]
    public void Where_a_setpoint_cannot_be_read_its_acknowledgement_has_to_do()
    {
        Write(0, 1_000, canShow: false);
        Assert.True(evidence.ZeroIsConfirmed && standing.IsZero);
    }

    [Fact]
    public void A_zero_is_confirmed_only_by_exactly_zero_from_a_reading_made_after_it()
    {
        Write(0, 1_000);
        Show(50, 1_010);
        evidence.Shown(0, isCurrent: false, toleranceW: 100, 1_020);
        Assert.False(evidence.ZeroIsConfirmed);
        Show(0, 1_030);
        Assert.True(evidence.ZeroIsConfirmed);
    }

    [Fact]
    public void A_device_that_keeps_showing_its_old_setpoint_ignores_us_until_it_is_seen_to_take_one()
    {
        Write(0, 1_000);
        Show(-500_000, 1_010);
        Show(-500_000, 2_500);
        Assert.False(evidence.Ignored);
        Show(-500_000, 2_510);
        Assert.True(evidence.Ignored && evidence.Unproven);

        Show(0, 12_000);
        Assert.False(evidence.Ignored || evidence.Unproven);
    }

    [Fact]
    public void A_device_that_is_always_one_setpoint_behind_is_neither_ignoring_nor_overwritten()
    {
        for (var second = 1; second <= 20; second++)
        {
            Write(-500_000 + (second * 10_000), second * 1_000);
            Show(-500_000 + ((second - 1) * 10_000), (second * 1_000) + 10);
            Assert.False(evidence.Ignored);
        }

        Assert.Equal(0, evidence.Overwrites);
    }

    [Fact]
    public void A_setpoint_that_we_never_wrote_is_an_overwrite_and_stands()
    {
        Show(300_000, 500);
        Assert.Equal((1, (-500_000, 300_000)), (evidence.Overwrites, Standing));
    }

    [Theory]
    [InlineData(true, 16_400, true)]
    [InlineData(true, 16_500, false)]
    [InlineData(false, 86_400_000, true)]
    public void A_power_may_flow_until_a_running_timer_must_have_run_out(bool timerRuns, long atMs, bool mayFlow)
    {
        standing.TimerRuns = timerRuns;
        standing.Feed(5_000);
        Assert.Equal(mayFlow, standing.MayFlow(atMs));
    }
}
