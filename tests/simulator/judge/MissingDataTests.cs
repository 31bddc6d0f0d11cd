using FcrController.CommandLine;
using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class MissingDataTests
{
    private static readonly AvailabilityTest OneMw = new(At(-120), Zero, 1);

    [Theory]
    [InlineData(-200, 2)]
    [InlineData(-199, 2)]
    [InlineData(-200, 1)]
    public void Losing_any_one_row_or_cell_changes_no_verdict_and_warns_exactly_when_that_row_is_scored(int from, int step)
    {
        var rows = Rows(from, 500, t => Capacity(t), step: step);
        foreach (var t in rows.Select(SecondsOf))
        {
            var scored = t is (> -140 and <= -120) or (>= 60 and < 180) or (>= 300 and < 420);
            var withoutRow = Judge(rows.Without(t, t + 1));
            var withoutCell = Judge(rows.Change(t, t + 1, row => row with { MeasuredMw = null }));

            Assert.Equal((t, true, scored), (t, withoutRow.Passed, withoutRow.Warnings.Any()));
            Assert.Equal((t, true, scored), (t, withoutCell.Passed, withoutCell.Warnings.Any()));
        }
    }

    [Theory]
    [InlineData(100, 130, 100, 130)]
    [InlineData(0, 250, 60, 180)]
    [InlineData(30, 90, 60, 90)]
    [InlineData(150, 200, 150, 180)]
    [InlineData(390, 600, 390, 420)]
    [InlineData(-300, -134, -140, -134)]
    public void The_gap_is_named_and_no_figure_is_given(int from, int to, int namedFrom, int namedTo)
    {
        var result = Judge(Rows(-200, 500, t => Capacity(t)).Without(from, to));

        Assert.Equal(new Gap(At(namedFrom), At(namedTo), "rows", "site.csv"), Assert.Single(result.Gaps.Listed));
        Assert.Equal((false, false, null, 2), (result.Passed, result.Judged, result.MissingMw, result.Status));
        Assert.Contains("Cannot judge", result.ToReport().ToHtml());
    }

    [Fact]
    public void Beyond_the_allowed_loss_a_verdict_stands_if_the_lost_windows_could_not_change_it()
    {
        // Two short windows are allowed in each hold, and 20 s is 7.7 % of what is scored.
        var rows = Rows(-200, 500, t => Capacity(t)).Without(100, 120).ToList();

        Assert.True(Judge(rows).Passed);
        Assert.Equal(2, Judge(rows.Injecting(60, 70, 0.9)).Status);
        Assert.Equal(0.1, Judge(rows.Injecting(60, 90, 0.9).Without(300, 420)).MissingMw);
        Assert.Contains("more than the 5 %", Judge(rows).Warnings.Last());
    }

    [Fact]
    public void A_dead_unit_fails_the_energy_test_though_a_row_is_lost()
    {
        var result = new EnergyJudgement(Rows(-200, 1600, _ => 0).Without(720, 722).Trace(), OneMw, Direction.Up);

        Assert.Equal((1, 1500, 1), (result.Status, result.MissingTimeSeconds, result.FailedEnergyFactor));
    }

    [Theory]
    [InlineData(1.02, 12_000, 12_002, 0)]
    [InlineData(1.02, 600, 640, 0)]
    [InlineData(1.02, 12_000, 12_722, 2)]
    [InlineData(1.02, 130, 270, 2)]
    [InlineData(0.9, 3_700, 19_000, 1)]
    [InlineData(0.9, 1_000, 19_000, 1)]
    public void Prequalification_bridges_5_percent_of_a_phase_and_fails_what_no_lost_row_could_save(double mw, int from, int to, int status)
    {
        var result = new PrequalificationJudgement(Rows(-30, 18_100, t => Level(t) * mw / 4).Without(from, to).Trace(), new(Zero, 1));

        Assert.Equal((status, status != 2), (result.Status, result.Warnings.Any(warning => warning.Contains("is missing"))));
    }

    [Fact]
    public void The_baseline_needs_every_column_and_the_holds_only_the_power()
    {
        (string, Func<Measurement, Measurement>)[] losses =
        [
            ("frequency_hz", row => row with { FrequencyHz = null }),
            ("frequency_hz", row => row with { FrequencyHz = 0 }),
            ("dp_ch_dch_mw", row => row with { ChDchMw = null }),
            ("weight", row => row with { Weight = double.NaN }),
        ];
        foreach (var (column, lose) in losses)
        {
            Assert.Equal(column, Assert.Single(Judge(Rows(-200, 500, t => Capacity(t)).Change(-130, -128, lose)).Gaps.Listed).Missing);
            Assert.True(Judge(Rows(-200, 500, t => Capacity(t)).Change(0, 500, lose)).Passed);
        }
    }

    [Fact]
    public void A_trace_of_another_day_cannot_be_judged()
    {
        var result = Judge(Rows(90_000, 91_000, _ => 0));

        Assert.Equal(3, result.Gaps.Count);
        Assert.Contains("No data", result.ToReport().ToHtml());
    }

    [Theory]
    [InlineData(1, 350)]
    [InlineData(2, 450)]
    public void Jitter_is_no_gap(int step, int jitterMs)
    {
        var random = new Random(step);
        for (var round = 0; round < 50; round++)
        {
            var rows = Rows(-200, 500, t => t is > 0 and < 200 ? 1 : t > 250 ? -1 : 0, step: step);

            Assert.True(Judge(rows.Select(row => row with { Time = row.Time.AddMilliseconds(random.Next(-jitterMs, jitterMs)) })).Passed);
        }
    }

    [Fact]
    public void Rows_that_are_too_few_too_far_apart_or_out_of_order_are_refused()
    {
        Assert.Contains("fewer than two", Assert.Throws<BadInputException>(() => Judge(Rows(0, 0, _ => 0))).Message);
        Assert.Contains("4 s apart", Assert.Throws<BadInputException>(() => Judge(Rows(-200, 500, _ => 0, step: 4))).Message);
        Assert.Contains(
            "not later", Assert.Throws<BadInputException>(() => Judge([.. Rows(0, 500, _ => 0), .. Rows(500, 600, _ => 0)])).Message);
    }

    [Fact]
    public void Endless_gaps_are_counted_but_not_all_kept()
    {
        var rows = Rows(0, 9999, _ => 0).Select((row, index) => index % 5 == 2 ? row with { FrequencyHz = null } : row);
        var gaps = new ActivationJudgement(rows.Trace(), new ActivationControl(1)).Gaps;

        Assert.Equal((1000, GapList.MaxListed), (gaps.Count, gaps.Listed.Count));
    }

    private static CapacityJudgement Judge(IEnumerable<Measurement> rows) => new(rows.Trace(), OneMw);
}
