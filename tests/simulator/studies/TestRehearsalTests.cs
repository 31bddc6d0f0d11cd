using FcrController.Judge;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests;

public sealed class TestRehearsalTests : StudyTest
{
    [Theory]
    [InlineData("site.toml")]
    [InlineData("models/realistic.toml")]
    public async Task A_sound_battery_qualifies_its_whole_volume_on_a_real_variation(string site)
    {
        var json = await DryRunAsync(0, "prequal", Example(site));

        Assert.Equal((true, 1, false), (json.Flag("passed"), json.Number("fcr_max_mw"), json.Flag("at_risk")));
        Assert.InRange(json.Number("fcr_max_synthetic_mw"), 1, 1.02);
        Assert.True(json.GetProperty("largest_variation").Number("requested_mw") > 0.1);
    }

    [Theory]
    [InlineData("slow", "prequal", "The unit is slow")]
    [InlineData("non-linear", "prequal", "the steps are uneven")]
    [InlineData("weak", "capacity", "never reached the requested power")]
    public async Task A_flawed_battery_fails_its_test_and_the_report_says_why(string model, string test, string why)
    {
        var json = await DryRunAsync(1, test, Example($"models/{model}.toml"), "--report", Folder.PathOf("report.html"));

        Assert.False(json.Flag("passed"));
        Assert.Contains(why, File.ReadAllText(Folder.PathOf("report.html")));
    }

    [Theory]
    [InlineData("slow")]
    [InlineData("non-linear")]
    public async Task A_flaw_in_the_steps_does_not_fail_the_capacity_test(string model) =>
        Assert.Equal(0, (await DryRunAsync(0, "capacity", Example($"models/{model}.toml"))).Number("missing_mw"));

    [Fact]
    public async Task A_weak_battery_misses_what_its_limit_takes_off_counted_from_the_baseline()
    {
        var json = await DryRunAsync(1, "capacity", Example("models/weak.toml"));

        Assert.Equal(0.1 + Math.Abs(json.Number("baseline_mw")), json.Number("missing_mw"), 1e-6);
    }

    [Theory]
    [InlineData("up", "10")]
    [InlineData("down", "90")]
    public async Task A_battery_near_its_end_is_flagged_and_fails_the_energy_test(string direction, string soc)
    {
        var json = await DryRunAsync(1, "energy", Site(Lossless), "--soc", soc, "--direction", direction);

        // 720 MJ last about 706 s at 1.02 MW, from 56 s after the start; the test ends after 1560 s.
        Assert.True(json.Flag("at_risk"));
        Assert.InRange(json.Number("missing_time_seconds"), 780, 820);
        Assert.InRange(json.Number("failed_energy_factor"), 0.51, 0.55);
        Assert.Contains($"runs {(direction == "up" ? "empty" : "full")}", json.Text("reasons"));
    }

    [Fact]
    public async Task A_battery_too_weak_for_its_volume_is_rehearsed_and_not_refused() =>
        Assert.True((await DryRunAsync(1, "capacity", Site(ratedMw: 0.8))).Flag("at_risk"));

    [Theory]
    [InlineData("")]
    [InlineData("[model]\nauxiliary_mw = 0.05\n")]
    [InlineData("[model]\nauxiliary_mw = 0.05\ndelay_seconds = 1\nlag_seconds = 1\n")]
    public async Task The_controller_finds_the_baseline_that_the_judge_takes_on_any_frequency(string model)
    {
        foreach (var seed in Enumerable.Range(1, 12))
        {
            var json = await DryRunAsync(0, "capacity", Site(model), "--seed", $"{seed}", "--mw", "0.5", "--trace", Folder.PathOf("t.csv"));

            var rows = Rows(Folder.PathOf("t.csv")).ToDictionary(row => row["time_utc"]);
            Assert.Equal(json.Number("baseline_mw") - 0.51, rows["2026-01-05T10:02:00Z"].Number("dp_measured_mw"), 1e-4);
        }
    }

    [Fact]
    public async Task A_baseline_that_a_sagging_inverter_distorts_is_still_held()
    {
        var json = await DryRunAsync(0, "capacity", Example("models/non-linear.toml"), "--trace", Folder.PathOf("t.csv"));

        // Between the two holds. The correction is made once, through an inverter that gives about 0.75 of a small setpoint.
        var row = Rows(Folder.PathOf("t.csv")).Single(row => row["time_utc"] == "2026-01-05T10:03:30Z");
        Assert.Equal(json.Number("baseline_mw"), row.Number("dp_measured_mw"), 0.01);
    }

    [Fact]
    public async Task The_trace_starts_the_test_at_the_given_SoC_and_the_judge_gives_it_the_same_verdict()
    {
        var trace = Folder.PathOf("trace.csv");
        var site = Site("[energy_management]\nstrategy = \"immediate\"\n", point: "fcr_mw = 1\nvolume = \"schedule\"");
        var json = await DryRunAsync(1, "energy", site, "--soc", "15", "--trace", trace);

        var judged = await RunAsync(
            JudgeCommand.Create(), "energy", trace, "--signal", json.Text("signal"), "--start", json.Text("start"), "--mw", "1", "--json");

        Assert.Equal(15, Rows(trace).Single(row => row["time_utc"] == json.Text("start")).Number("soc_percent"), 0.002);
        Assert.Equal(
            (json.Number("missing_time_seconds"), json.Number("failed_energy_factor")),
            (judged.Json.Number("missing_time_seconds"), judged.Json.Number("failed_energy_factor")));
    }

    private static string Example(string name) => Repository.PathOf($"examples/{name}");

    [Fact]
    public async Task A_battery_without_headroom_is_warned_before_every_capacity_test_that_it_fails()
    {
        var failures = 0;
        for (var seed = 1; seed <= 12; seed++)
        {
            var args = new[] { "capacity", "--site", Site(ratedMw: 1), "--seed", $"{seed}", "--json" };
            var json = (await RunAsync(DryRunCommand.Create(), args)).Json;
            failures += json.Flag("passed") ? 0 : 1;
            Assert.True(json.Flag("passed") || json.Flag("at_risk"));
        }

        Assert.InRange(failures, 1, 11);
    }

    [Fact]
    public async Task A_meter_within_100_kW_costs_no_volume()
    {
        var json = await DryRunAsync(0, "prequal", Site("[power_meter]\nprofile = \"janitza-umg604\"\naccuracy_percent = 2\n"));

        Assert.Equal((1, 1), (json.Number("e_max"), json.Number("fcr_max_mw")));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("[derogations]\nstart_seconds = 5\n", true)]
    [InlineData("[derogations]\nlinear_rise = true\n", true)]
    public async Task A_late_start_is_behind_the_envelope_unless_a_derogation_allows_it(string derogation, bool envelopePassed)
    {
        var site = Site("[model]\ndelay_seconds = 4\n" + derogation);

        var outcome = await RunAsync(DryRunCommand.Create(), "prequal", "--site", site, "--json");

        Assert.Equal(envelopePassed, outcome.Json.Flag("envelope_passed"));
    }

    [Fact]
    public async Task A_dry_run_says_that_its_inverter_is_ideal_and_its_frequency_generated()
    {
        var report = Folder.PathOf("prequal.html");

        var outcome = await RunAsync(DryRunCommand.Create(), "prequal", "--site", Site(), "--report", report);

        Assert.Contains("inverter was ideal", outcome.Output);
        Assert.Contains("generated from seed 1", outcome.Output);
        Assert.DoesNotMatch(@"\breal\b", File.ReadAllText(report));
    }
}
