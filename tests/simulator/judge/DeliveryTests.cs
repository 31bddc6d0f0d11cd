using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.Reports;
using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

/// <summary>TenneT's corridor and slope. The traces start on a quarter-hour.</summary>
public partial class DeliveryTests
{
    private const int Seconds = 4 * 3600;

    private static readonly int[] Grid = WanderingMhz(Seconds, seed: 5);

    [Theory]
    [InlineData(1, 0, 2, true)]
    [InlineData(1, 0, 1, true)]
    [InlineData(0.97, 2, 2, true)]
    [InlineData(1.25, 0, 2, true)]
    [InlineData(0.8, 0, 2, false)]
    [InlineData(1.4, 0, 2, false)]
    [InlineData(1, 40, 2, false)]
    [InlineData(-1, 0, 2, false)]
    [InlineData(0, 0, 1, false)]
    public void A_unit_with_the_deadband_passes_unless_it_is_weak_strong_or_late(double gain, int lagSeconds, int step, bool passes)
    {
        var result = Judge(Rows(0, Seconds - 1, t => gain * WithDeadband(Mhz(t - lagSeconds)), Mhz, step));

        Assert.Equal((passes ? 0 : 1, 16), (result.Status, result.JudgedCount));
        Assert.InRange(result.AvailabilityPercent!.Value, passes ? 100 : 0, passes ? 100 : 25);
    }

    [Theory]
    [InlineData(4, 1, true)]
    [InlineData(8, 1, true)]
    [InlineData(8, 0.8, false)]
    public void A_lag_that_the_corridor_allows_does_not_fail_the_slope(double lagSeconds, double gain, bool passes)
    {
        var powerMw = 0.0;
        double Next(double t) => powerMw += ((gain * WithDeadband(Mhz(t))) - powerMw) * (1 - Math.Exp(-1 / lagSeconds));

        Assert.Equal(passes, Judge(Rows(0, Seconds - 1, Next, Mhz, step: 1)).Passed);
    }

    [Theory]
    [InlineData(44, true)]
    [InlineData(45, false)]
    public void A_quarter_hour_may_be_under_the_corridor_for_less_than_45_s(int seconds, bool passes)
    {
        // 40 mHz asks for 0.2 MW, and the tolerance is 0.05 MW.
        var result = Judge(Rows(0, 899, _ => 0.2, _ => -40, step: 1).Injecting(300, 300 + seconds, 0.149).Injecting(600, 700, 0.15));

        Assert.Equal((passes, passes ? 0 : 1), (result.Passed, result.Scan.Breaches.CountOf(Breach.Continuous)));
        Assert.Equal(((seconds * 0.051) + (100 * 0.05)) / 3600, result.MissingEnergyMwh, 8);
    }

    [Theory]
    [InlineData(-8, 0, true)]
    [InlineData(-8, -0.05, true)]
    [InlineData(-8, -0.051, false)]
    [InlineData(8, 0.051, false)]
    public void Inside_the_deadband_a_unit_may_rest_but_not_oppose_the_droop(int insideMhz, double injectedMw, bool passes)
    {
        var result = Judge(Rows(0, 899, t => t < 300 ? injectedMw : 0.2, t => t < 300 ? insideMhz : -40));

        Assert.Equal((passes, passes ? 0 : 300, 0), (result.Passed, result.Scan.Quarters[0].UnderSeconds, result.MissingEnergyMwh));
    }

    [Theory]
    [InlineData(2, false, null, true)]
    [InlineData(10, false, null, false)]
    [InlineData(10, false, 10.0, true)]
    [InlineData(14, true, null, true)]
    public void The_slowest_response_allowed_stays_in_the_corridor(int start, bool noLinearRise, double? grantedStart, bool passes)
    {
        // A full step every 90 s, answered after the start in straight lines to half at 15 s and all at 30 s.
        static double Mhz(double t) => t % 180 < 90 ? 0 : -200;
        double Share(double age) => (Math.Clamp((age - start) / (15 - start), 0, 1) + Math.Clamp((age - 15) / 15, 0, 1)) / 2;
        var rows = Rows(0, 899, t => t % 180 < 90 ? 0 : Share(t % 90), Mhz, step: 1);

        var result = Judge(rows, new() { Mw = 1, Envelope = ResponseEnvelope.With(grantedStart, noLinearRise) });

        Assert.Equal(passes, result.Scan.Quarters[0].UnderSeconds == 0);
    }

    [Fact]
    public void Energy_management_and_a_declared_baseline_are_no_delivery_and_a_small_offset_is_forgiven()
    {
        var rows = Rows(0, 3599, t => Droop(Mhz(t)) - 0.25, Mhz);

        Assert.Contains(Judge(rows).Warnings, warning => warning.Contains("--steady-load-mw"));
        Assert.True(Judge(rows.Select(row => row with { ChDchMw = 0.23 })).Passed);
        Assert.True(Judge(rows.Select(row => row with { BaselineMw = 0.25 })).Passed);
        Assert.True(Judge(rows, new() { Mw = 1, SteadyLoadMw = 0.25 }).Passed);
    }

    [Fact]
    public void The_volume_is_the_traces_unless_one_is_given()
    {
        static double VolumeMw(double t) => t < 1800 ? 2 : t < 2700 ? 0 : 0.5;
        var rows = Rows(0, 3599, t => VolumeMw(t) * Droop(Mhz(t)), Mhz).ConvertAll(row => row with { VolumeMw = VolumeMw(SecondsOf(row)) });

        var own = Judge(rows, new());

        Assert.Equal((true, 2, 3, 1), (own.Passed, own.Mw, own.JudgedCount, own.Count(QuarterResult.NothingOwed)));
        Assert.Equal(2, Judge(rows, new() { Mw = 2 }).FailedCount);
    }

    [Fact]
    public void A_test_is_left_out_when_it_is_named()
    {
        var rows = Rows(0, 3599, t => Droop(Mhz(t)), Mhz).Injecting(1_000, 1_400, 0).ToList();

        Assert.False(Judge(rows).Passed);
        Assert.True(Judge(rows, new() { Mw = 1, Exemptions = Exemptions.Of([], [At(1_120)]) }).Passed);
    }

    [Theory]
    [InlineData(1, 720, 0)]
    [InlineData(1, 722, 2)]
    [InlineData(0.5, 7_200, 1)]
    public void A_pass_needs_95_percent_of_the_measurements_and_a_failure_does_not(double gain, int lostSeconds, int status) =>
        Assert.Equal(status, Judge(Rows(0, Seconds - 1, t => gain * Droop(Mhz(t)), Mhz).Without(900, 900 + lostSeconds)).Status);

    [Fact]
    public void Each_quarter_hour_of_a_long_gap_is_counted_as_missing()
    {
        var result = Judge(Rows(0, Seconds - 1, t => Droop(Mhz(t)), Mhz).Without(1_000, 4_500));

        Assert.Equal((12, 4, 1), (result.JudgedCount, result.Count(QuarterResult.MissingData), result.Gaps.Count));
    }

    [Fact]
    public void A_frequency_that_asks_for_nothing_shows_nothing() => Assert.Equal(2, Judge(Rows(0, 3600, _ => 0, _ => 5)).Status);

    [Fact]
    public void The_report_has_a_calendar_and_names_whose_rule_it_is()
    {
        var html = Judge(Rows(0, 3599, t => t is >= 900 and < 1800 ? 0 : 0.2, _ => -40)).ToReport().ToHtml();

        Assert.Contains("<title>2026-03-02 12:15:00 UTC: Under the corridor</title>", html);
        Assert.Contains("TenneT", html);
    }

    [Fact]
    public void The_days_of_a_long_calendar_leave_no_white_line_between_them()
    {
        var page = new Markup();
        DeliveryCalendar.Write(page, [.. Enumerable.Range(0, 234).Select(day => new QuarterScore(Zero.AddDays(day).UtcTicks))]);

        var rows = DayRow().Matches(page.ToString()).Select(row => (Top: Number(row.Groups[1]), Height: Number(row.Groups[2]))).ToList();

        Assert.Equal(234, rows.Count);
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.Equal(pair.First.Top + pair.First.Height, pair.Second.Top));
    }

    [GeneratedRegex("<rect x='[^']+' y='([^']+)' width='[^']+' height='([^']+)'")]
    private static partial Regex DayRow();

    private static decimal Number(Group text) => decimal.Parse(text.Value, CultureInfo.InvariantCulture);

    private static double Mhz(double t) => Grid[(int)Math.Max(t, 0)];

    private static double WithDeadband(double mhz) => Math.Abs(mhz) <= 10 ? 0 : Droop(mhz);

    private static DeliveryJudgement Judge(IEnumerable<Measurement> rows, DeliveryControl? control = null) =>
        new(rows.Trace(), control ?? new() { Mw = 1 });
}
