using FcrController.CommandLine;
using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class PrequalificationTests
{
    private const int PhaseTwo = 3640, End = PhaseTwo + 14_400;

    [Theory]
    [InlineData(-18, 2, 120)]
    [InlineData(-19, 2, 0)]
    [InlineData(-19, 1, 601)]
    public void An_exact_unit_qualifies_in_full_on_top_of_a_load(int from, int step, int rest)
    {
        var rows = Rows(from, End - 120 + rest, t => (Level(t, rest) * 0.175) - 0.1, step: step);
        var result = new PrequalificationJudgement(rows.Trace(), new(Zero, 0.7) { Rest = TimeSpan.FromSeconds(rest) });

        Assert.Equal((true, 0.7, 1, 0.7), (result.Passed, result.FcrMaxSyntheticMw, result.FollowUpFactor, result.FcrMaxMw));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_steps_and_their_windows_lie_where_annex_7_puts_them()
    {
        var steps = new PrequalificationTest(Zero, 1).Steps().ToList();

        Assert.Equal([0, 132.5, 265, 397.5, 1880, 2012.5, 2145, 2277.5], steps.Select(step => (step.Interval.Start - Zero).TotalSeconds));
        Assert.Equal([12, 12, 12, 132, 12, 12, 12, 132], steps.Select(step => step.Windows().Count()));
        Assert.Equal(Interval.Between(At(137.5), At(152.5)), steps[1].Windows().First());
        Assert.Equal(Interval.Between(At(252.5), At(262.5)), steps[1].Windows().Last());
    }

    [Fact]
    public void Note_453_ten_declared_nine_shown_and_a_factor_of_095_give_855()
    {
        var result = Judge(Unit(t => Level(t) * 2.25, (5000, -100, 4.75)), mw: 10);

        Assert.Equal((false, 9, 0.95, 8.55), (result.Passed, result.FcrMaxSyntheticMw, result.FollowUpFactor, result.FcrMaxMw));
    }

    [Theory]
    [InlineData(0.225, 1)]
    [InlineData(0.224999, 0.899996)]
    [InlineData(0, 0)]
    [InlineData(-0.1, 0)]
    public void The_09_rule_from_both_sides(double firstStepMw, double syntheticMw) =>
        Assert.Equal(syntheticMw, Judge(Unit(t => Level(t) == 1 ? firstStepMw : Level(t) / 4.0)).FcrMaxSyntheticMw);

    [Fact]
    public void A_step_that_goes_backwards_gives_nothing_and_is_named()
    {
        var result = Judge(Unit(t => Level(t) == -3 ? -0.4 : Level(t) / 4.0));

        Assert.Equal(0, result.FcrMaxMw);
        Assert.Contains("Step 7 (150 mHz downward)", result.Verdict.Reasons[0]);
    }

    [Fact]
    public void The_weaker_direction_counts_and_more_than_declared_does_not()
    {
        Assert.Equal(0.96, Judge(Unit(t => Level(t) * (Level(t) > 0 ? 0.3 : 0.24))).FcrMaxMw);
        Assert.Equal((1.2, 1), Judge(Unit(t => Level(t) * 0.3)) is var over ? (over.FcrMaxSyntheticMw, over.FcrMaxMw) : default);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(8, 0.8)]
    public void The_first_five_seconds_are_free_and_the_next_fifteen_are_one_window(int lateSeconds, double syntheticMw)
    {
        // 12 of 15 samples make the first step 0.2 MW.
        var result = Judge(Rows(-30, End, t => t < lateSeconds ? 0 : Level(t) / 4.0, step: 1));

        Assert.Equal(syntheticMw, result.FcrMaxSyntheticMw);
        Assert.Equal(!result.Passed, result.Verdict.Reasons[0].Contains("slow"));
        Assert.Contains("In step 1 the response had not started after 3 s", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_battery_that_runs_empty_in_step_4_qualifies_nothing()
    {
        var result = Judge(Unit(t => t is > 1500 and < 1800 ? 0 : Level(t) / 4.0));

        Assert.Equal(0, result.FcrMaxMw);
        Assert.Contains("runs empty", result.Verdict.Reasons[0]);
    }

    [Theory]
    [InlineData(20, 0.2, 20)]
    [InlineData(20, 1, 20)]
    [InlineData(5, 2.5, 4.925)]
    [InlineData(4, 2.5, 4)]
    public void A_meter_worse_than_1_percent_and_100_kW_takes_off_its_excess(double mw, double accuracyPercent, double fcrMaxMw)
    {
        var result =
            new PrequalificationJudgement(Unit(t => Level(t) * 0.3 * mw).Trace(), new(Zero, mw) { MeterAccuracyPercent = accuracyPercent });

        Assert.Equal((fcrMaxMw, fcrMaxMw == mw), (result.FcrMaxMw, result.Passed));
    }

    [Fact]
    public void Only_the_largest_variation_inside_the_four_hours_counts()
    {
        var result = Judge(Unit(t => Level(t) / 4.0, (1000, 190, 0), (5000, -50, 0), (9000, 100, -0.4), (End + 10, 150, 0)));

        Assert.Equal(0.8, result.FollowUpFactor);
    }

    [Fact]
    public void Phase_2_may_start_later_but_not_inside_phase_1()
    {
        var rows = Unit(t => Level(t) / 4.0, (PhaseTwo + 50, -100, 0)).Trace();

        Assert.Equal(0, new PrequalificationJudgement(rows, new(Zero, 1)).FollowUpFactor);
        Assert.Equal(1, new PrequalificationJudgement(rows, new(Zero, 1) { FollowUpStart = At(PhaseTwo + 400) }).FollowUpFactor);
        Assert.Throws<BadInputException>(() => new PrequalificationJudgement(rows, new(Zero, 1) { FollowUpStart = At(3000) }));
    }

    [Theory]
    [InlineData(PhaseTwo, 99_999)]
    [InlineData(9000, 9800)]
    public void Without_all_of_phase_2_only_phase_1_has_a_result(int from, int to)
    {
        var result = Judge(Unit(t => Level(t) / 4.0).Without(from, to));

        Assert.Equal((false, 1, null, null), (result.Judged, result.FcrMaxSyntheticMw, result.FollowUpFactor, result.FcrMaxMw));
        Assert.Contains("Missing data", result.ToReport().ToHtml());
    }

    [Fact]
    public void A_gap_in_a_step_leaves_phase_1_open()
    {
        var result = Judge(Unit(t => Level(t) / 4.0).Without(140, 340));

        Assert.Equal((false, null, 1, null), (result.Passed, result.FcrMaxSyntheticMw, result.FollowUpFactor, result.FcrMaxMw));
        Assert.Contains("Missing data", result.ToReport().ToHtml());
    }

    /// <summary>A profile, and frequency pulses of 200 s with the power that the unit adds during each.</summary>
    private static List<Measurement> Unit(Func<double, double> profileMw, params (int At, double Mhz, double Mw)[] pulses)
    {
        (int At, double Mhz, double Mw) Pulse(double t) => pulses.FirstOrDefault(pulse => t >= pulse.At && t < pulse.At + 200);
        return Rows(-30, End + 500, t => profileMw(t) + Pulse(t).Mw, t => Pulse(t).Mhz);
    }

    private static PrequalificationJudgement Judge(IEnumerable<Measurement> rows, double mw = 1) => new(rows.Trace(), new(Zero, mw));
}
