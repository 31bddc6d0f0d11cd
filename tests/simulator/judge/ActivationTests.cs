using FcrController.CommandLine;
using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class ActivationTests
{
    private static readonly Variation Named = new(At(-2), At(0));

    [Theory]
    [InlineData(-150, 7.5)]
    [InlineData(11, -0.55)]
    [InlineData(-200, 10)]
    [InlineData(350, -10)]
    [InlineData(10.5, -0.55)]
    [InlineData(-10.49, 0.5)]
    public void Annex_11A_for_ten_megawatts(double mhz, double requestedMw) => Assert.Equal(requestedMw, Contract.RequestedMw(10, mhz), 12);

    [Fact]
    public void Every_half_millihertz_rounds_away_from_zero()
    {
        for (var mhz = -300; mhz < 300; mhz++)
        {
            var hz = (double)(50 + ((mhz + 0.5m) / 1000));

            Assert.Equal(mhz < 0 ? mhz : mhz + 1, Exact.WholeMhz((hz - 50) * 1000));
        }
    }

    [Theory]
    [InlineData(-150, 7.5, 7.5, 0)]
    [InlineData(-150, 9, 9, 0)]
    [InlineData(-150, 6, 6, 0.2)]
    [InlineData(-150, 7.4999925, 7.4999925, 0.000001)]
    [InlineData(-150, -7.5, 0, 1)]
    [InlineData(150, -6, 6, 0.2)]
    public void The_failure_factor_is_the_share_that_was_not_supplied(double mhz, double injectedMw, double suppliedMw, double factor)
    {
        var result = Judge(Step(0, mhz, 0, injectedMw), new(10) { Variations = [Named] });
        var score = Assert.Single(result.Variations);

        Assert.Equal((7.5, suppliedMw, factor, factor == 0), (score.RequestedMw, score.SuppliedMw, score.FailureFactor, result.Passed));
    }

    [Theory]
    [InlineData(28, true)]
    [InlineData(30, false)]
    public void One_sample_in_the_30_s_from_the_peak_is_enough(int at, bool passes) =>
        Assert.Equal(passes, Judge(Step(0, -100, 0, 0).Injecting(at, at + 1, 0.5)).Passed);

    [Fact]
    public void Requested_comes_from_the_mean_frequency_and_only_then_meets_the_limit()
    {
        // Half of the 20 s at −280 mHz and half at −100 mHz: a mean of −190 mHz.
        var rows = Rows(-100, 100, _ => 0, t => t < 0 ? 0 : t < 10 ? -280 : t < 20 ? -100 : -60);

        Assert.Equal(0.95, Assert.Single(Judge(rows, new(1) { Variations = [Named] }).Variations).RequestedMw);
    }

    [Fact]
    public void A_block_of_energy_management_is_not_counted_as_fcr()
    {
        var discharging = Step(0, -100, 0, 0.5).Change(0, 999, row => row with { ChDchMw = -0.2 });

        Assert.Equal(0.4, Assert.Single(Judge(discharging).Variations).FailureFactor);
    }

    [Fact]
    public void A_unit_with_the_deadband_fails_without_it_and_the_other_result_is_shown()
    {
        var result = Judge(Step(10, -50, 0, 0.25));
        var score = Assert.Single(result.Variations);

        Assert.Equal((0.3, 0.25, 0), (score.RequestedMw, score.RequestedWithDeadbandMw, score.FailureFactorWithDeadband));
        Assert.Equal((false, true), (result.Passed, (bool)result.ToJson()["passed_with_deadband"]!));
    }

    [Theory]
    [InlineData(1, 2, 145)]
    [InlineData(0.5, 2, 148)]
    [InlineData(1, 1, 145)]
    public void In_reserve_mode_requested_follows_f_reaction(double weight, int step, double changeMhz)
    {
        // After n Time Steps the mean has moved n of the 150 mHz, so the zero-mean value runs 149 to 140 with a mean of 144.5.
        // Coming from −50 mHz: before is 0 at T = 1 and −25 at T = 0.5; after is −144.5 → −145, and −172.5 → −173.
        var rows = Rows(-400, 100, _ => 0, t => t < 0 ? -50 : -200, step).Select(row => row with { Weight = weight });
        var score = Assert.Single(Judge(rows).Variations);

        Assert.Equal(changeMhz / 200, score.RequestedMw!.Value, 12);
        Assert.Equal(score.RequestedMw, score.RequestedWithDeadbandMw);
    }

    [Theory]
    [InlineData(39, 0)]
    [InlineData(40, 1)]
    public void A_variation_is_forty_millihertz_or_more(int mhz, int found) =>
        Assert.Equal(found, Judge(Step(0, mhz, 0, 0)).Variations.Count);

    [Fact]
    public void A_variation_that_requests_nothing_is_skipped()
    {
        var result = Judge(Step(-210, -300, 1, 1));

        Assert.Equal((true, 0, 1), (result.Passed, result.Variations.Count, result.Skipped.Count));
    }

    [Theory]
    [InlineData(2, 4, 2)]
    [InlineData(4, 2, 2)]
    [InlineData(0, 2, 1)]
    public void Across_two_cctus_the_larger_requested_counts(double firstMw, double secondMw, double requestedMw)
    {
        // The second CCTU's volume comes in two bids.
        Interval first = Interval.Between(At(-14_400), Zero), second = Interval.Between(Zero, At(14_400));
        var control = new ActivationControl(9) { Bids = [(first, firstMw), (second, secondMw / 2), (second, secondMw / 2)] };

        Assert.Equal(requestedMw, Assert.Single(Judge(Step(0, -100, 0, 0), control).Variations).RequestedMw);
    }

    [Theory]
    [InlineData(-22 - 7200 - 1560, false)]
    [InlineData(-20 - 7200 - 1560, true)]
    public void Nothing_is_checked_in_the_two_hours_after_an_energy_test(int testStart, bool skipped)
    {
        var result = Judge(Step(0, -100, 0, 0), new(1) { Variations = [Named], EnergyTestStarts = [At(testStart)] });

        Assert.Equal((skipped, skipped ? 1 : 0), (result.Passed, result.Skipped.Count));
    }

    [Theory]
    [InlineData(120, 0)]
    [InlineData(122, 2)]
    public void A_search_bridges_a_loss_of_5_percent_and_a_larger_one_stops_only_a_pass(int lostUntil, int status)
    {
        // The rows cover 402 s, of which 5 % is 20.1 s.
        Assert.Equal(status, Judge(Step(0, -100, 0, 0.5).Without(100, lostUntil)).Status);
        Assert.Equal(0, Judge(Step(0, -100, 0, 0.5).Without(100, lostUntil), new(1) { Variations = [Named] }).Status);
        Assert.Equal(1, Judge(Step(0, -100, 0, 0.4).Without(100, lostUntil)).Status);
    }

    [Theory]
    [InlineData(-20, -16, 0.4, 1)]
    [InlineData(28, 30, 0.4, 1)]
    [InlineData(20, 30, 0.5, 0)]
    public void A_named_variation_is_judged_when_few_rows_are_lost_or_they_could_not_matter(int from, int to, double mw, int status)
    {
        var result = Judge(Step(0, -100, 0, mw).Without(from, to), new(1) { Variations = [Named] });

        Assert.Equal((status, mw), (result.Status, Assert.Single(result.Variations).SuppliedMw));
        Assert.Contains("is missing", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(-20, -14)]
    [InlineData(20, 30)]
    [InlineData(-999, 100)]
    public void A_named_variation_with_a_gap_has_no_figures(int from, int to)
    {
        var result = Judge(Step(0, -100, 0, 0.4).Without(from, to), new(1) { Variations = [Named] });

        Assert.Equal((2, null), (result.Status, Assert.Single(result.Variations).FailureFactor));
        Assert.Contains("cannot judge", result.ToReport().ToHtml());
    }

    [Fact]
    public void More_named_variations_than_elia_may_check_give_a_warning_and_a_peak_before_its_start_an_error()
    {
        Variation[] three = [Named, new(At(-4), At(0)), new(At(-6), At(0))];

        Assert.Empty(Judge(Step(0, -100, 0, 0.5), new(1) { Variations = three[..2] }).Warnings);
        Assert.Single(Judge(Step(0, -100, 0, 0.5), new(1) { Variations = three }).Warnings);
        Assert.Throws<BadInputException>(() => Judge(Step(0, -100, 0, 0.5), new(1) { Variations = [new(At(0), At(-2))] }));
    }

    private static List<Measurement> Step(double beforeMhz, double afterMhz, double beforeMw, double afterMw) =>
        Rows(-200, 200, t => t < 0 ? beforeMw : afterMw, t => t < 0 ? beforeMhz : afterMhz);

    private static ActivationJudgement Judge(IEnumerable<Measurement> rows, ActivationControl? control = null) =>
        new(rows.Trace(), control ?? new(1));
}
