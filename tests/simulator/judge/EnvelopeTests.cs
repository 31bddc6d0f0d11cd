using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public class EnvelopeTests
{
    [Theory]
    [InlineData(-1, 0)]
    [InlineData(2, 0)]
    [InlineData(8.5, 0.25)]
    [InlineData(15, 0.5)]
    [InlineData(22.5, 0.75)]
    [InlineData(30, 1)]
    [InlineData(90, 1)]
    public void The_envelope_runs_through_the_marks_of_the_contract(double seconds, double share) =>
        Assert.Equal(share, ResponseEnvelope.Contractual.Share(TimeSpan.FromSeconds(seconds)), 12);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, -1)]
    public void The_slowest_allowed_unit_passes_and_a_watt_less_at_any_moment_fails(int step, int sign)
    {
        var rows = Rows(-100, 100, t => sign * Slowest(t), t => t < 0 ? 0 : sign * -200, step);

        Assert.True(Judge(rows).Passed);
        for (var t = 2 + step; t <= 30; t += step)
        {
            var response = Assert.Single(Judge(rows.Injecting(t, t + 1, sign * (Slowest(t) - 1e-6))).Responses);

            Assert.Equal((1e-6, TimeSpan.FromSeconds(t)), (response.ShortfallMw, response.FirstShortAfter));
        }
    }

    [Fact]
    public void Meeting_the_marks_at_15_s_and_30_s_is_not_enough_without_the_line_between()
    {
        var result = Judge(Rows(-100, 100, t => t < 2 ? 0 : t < 30 ? 0.5 : 1, t => t < 0 ? 0 : -200, step: 1));
        var response = Assert.Single(result.Responses);

        Assert.Equal(
            (1, 2, 16, 30), (result.Status, response.HalfAfter?.Seconds, response.FirstShortAfter?.Seconds, response.FullAfter?.Seconds));
    }

    [Fact]
    public void A_late_start_fails_however_fast_the_rest()
    {
        var result = Judge(Rows(-100, 100, t => t < 5 ? 0 : 1, t => t < 0 ? 0 : -200));

        Assert.Contains("had not started after 4 s", Assert.Single(result.Verdict.Reasons));
    }

    [Theory]
    [InlineData(0, 1, 0, true)]
    [InlineData(2, 1, 10, true)]
    [InlineData(1, 12, 10, true)]
    [InlineData(0, 30, 0, true)]
    [InlineData(20, 30, 0, false)]
    public void On_wandering_frequency_allowed_units_always_pass(int delay, int riseSeconds, int deadbandMhz, bool allowed)
    {
        var mhz = WanderingMhz(10_000, seed: 7);
        double Droop(int t) => Math.Abs(mhz[t]) <= deadbandMhz ? 0 : Math.Clamp(-mhz[t] / 200.0, -1, 1);
        var result = Judge(
            Rows(100, 10_000, t => Enumerable.Range((int)t - delay - riseSeconds + 1, riseSeconds).Average(Droop), t => mhz[(int)t], 1));

        Assert.InRange(result.Responses.Count, 20, 200);
        Assert.Equal(allowed, result.Passed);
    }

    [Fact]
    public void A_quiet_trace_or_a_gap_shows_nothing()
    {
        Assert.Equal(2, Judge(Rows(-100, 100, _ => 0)).Status);
        Assert.Equal(2, Judge(Rows(-100, 100, t => t < 0 ? 0 : 1, t => t < 0 ? 0 : -200).Without(10, 12)).Status);
    }

    private static double Slowest(double t) => t < 2 ? 0 : t < 15 ? (t - 2) / 26 : Math.Min(t / 30, 1);

    private static EnvelopeJudgement Judge(IEnumerable<Measurement> rows) => new(rows.Trace(), 1, [], ResponseEnvelope.Contractual);
}
