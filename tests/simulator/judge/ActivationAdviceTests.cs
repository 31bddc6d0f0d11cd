using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

/// <summary>Which volume a variation is judged by, and what a provider is told of a failure.</summary>
public class ActivationAdviceTests
{
    private static readonly Interval Morning = Interval.Between(At(-14_400), At(-1_000));

    [Theory]
    [InlineData("no_response")]
    [InlineData("deadband")]
    [InlineData("lag")]
    [InlineData("limit")]
    [InlineData("weak")]
    [InlineData("volume_change")]
    public void A_failure_is_given_its_likely_cause(string cause)
    {
        // From 8 mHz the frequency falls by 4 mHz a second for 40 s, and stays there.
        static double Mhz(double t) => 8 - (4 * Math.Clamp(t, 0, 40));
        double InjectedMw(double t) => cause switch
        {
            "no_response" => 0,
            "deadband" => Math.Abs(Mhz(t)) <= 10 ? 0 : Droop(Mhz(t)),
            "lag" => Droop(Mhz(t - 40)),
            "limit" => Math.Min(Droop(Mhz(t)), 0.5),
            "weak" => 0.8 * Droop(Mhz(t)),
            _ => (t < 20 ? 1 : 0.5) * Droop(Mhz(t)),
        };
        var rows = Rows(-200, 300, InjectedMw, Mhz).Select(row => row with { VolumeMw = 1 })
            .Change(20, 999, row => cause == "volume_change" ? row with { VolumeMw = 0.5 } : row);

        var json = new ActivationJudgement(rows.Trace(), new ActivationControl(null)).ToJson();

        Assert.Equal(cause, (string?)Assert.Single(json["causes"]!.AsArray())!["cause"]);
    }

    [Fact]
    public void Resting_on_one_side_of_the_deadband_only_is_blamed_on_the_deadband_too()
    {
        // Before the fall the frequency swings by 8 mHz. Resting in half of those rows costs 0.04 ÷ 2 MW.
        static double Mhz(double t) => t > 0 ? -100 : t % 4 == 0 ? 8 : -8;
        var rows = Rows(-200, 300, t => Mhz(t) == 8 ? 0 : Droop(Mhz(t)), Mhz);

        var score = Assert.Single(new ActivationJudgement(rows.Trace(), new ActivationControl(1)).Variations);

        Assert.Equal(0.02, (score.RequestedMw - score.SuppliedMw)!.Value, 9);
        Assert.Equal(FailureCause.Deadband, score.Cause);
    }

    [Fact]
    public void Resting_in_the_deadband_beside_a_block_is_no_power_limit()
    {
        // While a block charges, every answer to a low frequency lowers the power, so the rest before it is the highest power.
        static double Mhz(double t) => t > 0 ? -100 : t % 4 == 0 ? 9 : 1;
        var rows = Rows(-200, 300, t => (t > 0 ? 0.5 : 0) - 0.4, Mhz).Select(row => row with { ChDchMw = 0.4 });

        var score = Assert.Single(new ActivationJudgement(rows.Trace(), new ActivationControl(1)).Variations);

        Assert.Equal(FailureCause.Deadband, score.Cause);
    }

    [Fact]
    public void One_failure_in_four_is_hit_by_82_percent_of_the_months()
    {
        // Four steps of 100 mHz, the last answered by half. 1 − 0.75⁶ = 0.822, and 6 × 0.2 × 0.5 ÷ 4 = 15 % of the remuneration.
        static double Mhz(double t) => t % 400 >= 200 && t < 800 ? -100 : 0;
        var result = new ActivationJudgement(Rows(0, 1000, t => t < 800 ? Droop(Mhz(t)) : 0.25, Mhz).Trace(), new ActivationControl(1));

        Assert.Equal(0.25, result.FailedShare);
        Assert.Equal(0.822, result.MonthlyChance!.Value, 3);
        Assert.Equal(0.15, result.ExpectedPenaltyShare!.Value, 9);
        Assert.Contains("82.2 %", result.ToReport().ToSummary());
    }

    [Fact]
    public void A_named_variation_costs_only_its_own_penalty()
    {
        // One step of 100 mHz, answered by half: 0.2 × 0.5 = 10 % of the remuneration.
        var control = new ActivationControl(1) { Variations = [new(At(-2), At(0))] };
        var result = new ActivationJudgement(Rows(-200, 300, t => t < 0 ? 0 : 0.25, t => t < 0 ? 0 : -100).Trace(), control);

        Assert.Equal(0.1, result.ExpectedPenaltyShare!.Value, 9);
    }

    [Theory]
    [InlineData(1.0, true, 0.5)]
    [InlineData(null, false, 0.5)]
    [InlineData(1.0, false, 0.5)]
    [InlineData(2.0, false, 2)]
    public void Where_the_bids_are_silent_the_traces_volume_counts_unless_it_lacks_the_given_one(double? mw, bool bids, double counted)
    {
        var rows = Rows(-400, 200, t => t < 0 ? 0 : 0.25, t => t < 0 ? 0 : -100)
            .Select(row => row with { VolumeMw = SecondsOf(row) < -300 ? 1 : 0.5 });

        var result = new ActivationJudgement(rows.Trace(), new ActivationControl(mw) { Bids = bids ? [(Morning, 1)] : [] });

        Assert.Equal((counted, counted == 2), (Assert.Single(result.Variations).VolumeMw, result.Warnings.Any()));
    }

    [Fact]
    public void A_variation_during_which_the_site_stops_is_skipped_but_a_bid_that_it_ignores_is_not()
    {
        var rows = Rows(-200, 200, t => t < 0 ? 0.1 : 0, t => t < 0 ? -20 : -100)
            .Select(row => row with { VolumeMw = SecondsOf(row) < 0 ? 1 : 0 }).ToList();
        var bid = new ActivationControl(1) { Bids = [(Interval.Between(At(-900), At(900)), 1)] };

        Assert.Single(new ActivationJudgement(rows.Trace(), new ActivationControl(1)).Skipped);
        Assert.Equal(1, new ActivationJudgement(rows.Trace(), bid).FailedCount);
    }
}
