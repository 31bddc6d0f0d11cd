using FcrController.Site.Evidence;

namespace FcrController.Site.Tests.Evidence;

public class FaultShareTests
{
    private const int TickMs = 250;

    /// <summary>For each tick of so many seconds, whether the fault stands.</summary>
    private static bool[] Follow(FaultShare share, int seconds, Func<int, bool> presentAtMs) =>
        [.. Enumerable.Range(0, seconds * 1_000 / TickMs).Select(tick => share.Follow(presentAtMs(tick * TickMs), TickMs))];

    [Fact]
    public void One_episode_is_raised_and_cleared_after_the_stated_times()
    {
        var stands = Follow(new FaultShare(3_000, 2_000), 20, ms => ms is >= 1_000 and < 10_000);
        Assert.Equal((4_000, 12_000), (Array.IndexOf(stands, true) * TickMs, (Array.LastIndexOf(stands, true) + 1) * TickMs));
    }

    [Theory]
    [InlineData(500, 1_000, true)]
    [InlineData(500, 4_000, true)]
    [InlineData(2_000, 10_000, true)]
    [InlineData(500, 6_000, false)]
    [InlineData(2_000, 60_000, false)]
    public void A_fault_that_comes_and_goes_stands_for_good_above_a_tenth_of_the_time(int onMs, int periodMs, bool stands)
    {
        var history = Follow(new FaultShare(3_000, 2_000), 1_800, ms => ms % periodMs < onMs);
        Assert.All(history[(stands ? history.Length / 2 : 0)..], standing => Assert.Equal(stands, standing));
    }

    [Fact]
    public void A_fault_that_has_recurred_is_forgotten_after_five_quiet_minutes()
    {
        var share = new FaultShare(0, 2_000);
        var stands = Follow(share, 400, ms => ms < 30_000 && ms % 10_000 < 1_000);
        Assert.Equal(51_000, (Array.LastIndexOf(stands, true) + 1) * TickMs);
        Assert.True(share.IsClean);
    }

    [Fact]
    public void A_recent_range_holds_all_of_the_last_span_and_nothing_from_before_two_spans_and_a_step()
    {
        var random = new Random(5);
        var range = new RecentRange(spanMs: 1_000);
        List<(long FromMs, int Value)> held = [(0, 0)];
        for (long nowMs = 0; nowMs < 600_000; nowMs += random.Next(1, 250))
        {
            held.Add((nowMs, random.Next(3) == 0 ? random.Next(-1_000, 1_000) : held[^1].Value));
            range.Hold(held[^1].Value, nowMs);
            int[] Since(long ms) => [.. held.Skip(Math.Max(held.FindLastIndex(step => step.FromMs < ms), 0)).Select(step => step.Value)];
            Assert.InRange(range.Lowest, Since(nowMs - 2_250).Min(), Since(nowMs - 999).Min());
            Assert.InRange(range.Highest, Since(nowMs - 999).Max(), Since(nowMs - 2_250).Max());
        }
    }
}
