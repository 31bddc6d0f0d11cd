using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class VariationFinderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Every_change_of_40_mHz_within_60_s_lies_in_a_variation_that_is_found(int seed)
    {
        const int seconds = 20_000;
        var (mhz, step) = (WanderingMhz(seconds, seed), 1 + (seed % 2));
        var found = Find(Rows(0, seconds, _ => 0, t => mhz[(int)t], step));
        var changes = 0;
        var ends = Enumerable.Range(0, (seconds / step) + 1).Select(row => row * step);
        foreach (var (end, sign) in ends.SelectMany(end => new[] { (end, 1), (end, -1) }))
        {
            // The shortest change that ends here. Every longer one contains such a change.
            var start = Enumerable.Range(1, 60 / step).Select(back => end - (back * step))
                .TakeWhile(t => t >= 0 && sign * mhz[t] < sign * mhz[end])
                .FirstOrDefault(t => sign * (mhz[end] - mhz[t]) >= 40, -1);
            if (start >= 0)
            {
                changes++;
                Assert.Contains(found, one => one.Start <= start && one.Peak >= end && sign * (mhz[one.Peak] - mhz[one.Start]) >= 40);
            }
        }

        Assert.InRange(changes, 50, 5_000);
        Assert.All(found, one => Assert.True(Math.Abs(mhz[one.Peak] - mhz[one.Start]) >= 40));
        Assert.Equal(found.Count, found.DistinctBy(one => one.Peak).Count());
    }

    [Fact]
    public void A_unit_that_does_nothing_fails_a_fall_that_creeps_on()
    {
        var activation = new ActivationJudgement(Rows(0, 2400, _ => 0, FallAndCreep).Trace(), new ActivationControl(1));
        var prequalification = new PrequalificationJudgement(
            Rows(-30, 18_100, t => Level(t) * 0.255, t => FallAndCreep(t - 8_000)).Trace(), new(Zero, 1));

        Assert.Equal((1, 1), (activation.Status, Assert.Single(activation.Variations).FailureFactor));
        Assert.Equal((1, 0), (prequalification.Status, prequalification.FcrMaxMw));
    }

    [Fact]
    public void A_steady_slide_is_one_variation_however_many_blocks_it_crosses() =>
        Assert.Equal([(400, 700)], Find(Rows(0, 1500, _ => 0, t => 150 - Math.Clamp(t - 400, 0, 300), step: 1)));

    [Fact]
    public void A_slide_of_under_40_mHz_a_minute_is_none() => Assert.Empty(Find(Rows(0, 900, _ => 0, t => Math.Floor(t * 0.65), step: 1)));

    [Fact]
    public void An_endless_slide_is_split_into_parts_that_overlap()
    {
        var found = Find(Rows(0, 1500, _ => 0, t => t, step: 1));

        Assert.Equal([(0, 600), (541, 1141), (1082, 1500)], found);
    }

    [Fact]
    public void A_swing_back_and_forth_gives_each_of_its_legs() => Assert.Equal(
        [(98, 100), (108, 110), (118, 120)],
        Find(Rows(0, 300, _ => 0, t => t switch { < 100 => 0, < 110 => 60, < 120 => 15, _ => 58 })));

    private static List<(int Start, int Peak)> Find(List<Measurement> rows)
    {
        List<(int, int)> found = [];
        new VariationScan(rows.Trace(), (data, variation) =>
        {
            var needed = variation.Surroundings;
            Assert.True(data.Spans(needed) || needed.Start < rows[0].Time || needed.End > rows[^1].Time);
            found.Add(((int)(variation.Start - Zero).TotalSeconds, (int)(variation.Peak - Zero).TotalSeconds));
        }).Search(gap => Assert.Fail($"{gap}"));
        return found;
    }
}
