using System.Text.Json;
using FcrController.Judge;
using FcrController.SiteFile;
using FcrController.Studies.EnergyProof;

namespace FcrController.Studies.Tests;

public sealed class EnergyProofTests : StudyTest
{
    private const string Immediate = "[energy_management]\nstrategy = \"immediate\"\n";

    // Without losses, in minutes of full power out of 120: 25 for the band, 5 beside it, and a quarter of the time it takes to react.
    [Theory]
    [InlineData("", 25 + 5 + (75 / 4.0), true)]
    [InlineData(Immediate, 25 + 5 + (15 / 4.0), true)]
    [InlineData(Unmanaged, 25, false)]
    [InlineData("[energy_management]\nstrategy = \"external\"\n", 25, false)]
    public void The_probe_finds_where_each_strategy_rests(string strategy, double minutes, bool managed)
    {
        var settings = SiteDescription.Load(Site(Lossless + strategy)).Controller;

        var (up, down) = (StrategyProbe.WorstRestingSoc(settings, Direction.Up), StrategyProbe.WorstRestingSoc(settings, Direction.Down));

        Assert.Equal(minutes / 1.2, up.Percent, 0.001);
        Assert.Equal(100 - (minutes / 1.2), down.Percent, 0.001);
        Assert.Equal((managed, managed), (up.Managed, down.Managed));
    }

    [Theory]
    [InlineData("")]
    [InlineData(Immediate)]
    public async Task A_strategy_with_the_headroom_passes(string strategy)
    {
        var json = await DryRunAsync(0, "ems", Site(strategy));

        Assert.Equal(6, json.Items("cases").Count);
        Assert.All(Cases(json, "full_activation"), one => Assert.InRange(one.Number("recovery_seconds"), 1, 7200));
    }

    [Fact]
    public async Task The_worst_moment_is_at_a_gate()
    {
        // With 50 min of lead time the gates fall 10 min into each quarter-hour.
        var json = await DryRunAsync(0, "ems", Site("[energy_management]\nlead_time_minutes = 50\n"), "--direction", "up");

        Assert.InRange(Assert.Single(Cases(json, "full_activation")).Number("moment_seconds"), 596, 604);
    }

    [Fact]
    public async Task A_long_lead_time_regains_the_band_too_late()
    {
        var json = await DryRunAsync(1, "ems", Site("[energy_management]\nlead_time_minutes = 170\n"), "--direction", "up", "--soc", "30");

        // The first block starts 170 min after the first gate, and the event has ended at most 55 min after that gate.
        var outcome = Assert.Single(Cases(json, "full_activation"));
        Assert.Equal((false, 0), (outcome.Flag("passed"), outcome.Number("undelivered_mwh")));
        Assert.True(outcome.Number("recovery_seconds") > 7200);
    }

    [Fact]
    public async Task A_recovery_of_over_two_hours_after_Reserve_Mode_fails_and_says_what_helps()
    {
        var json = await DryRunAsync(1, "ems", Site("[energy_management]\nlead_time_minutes = 90\n"), "--direction", "up");

        Assert.Equal("reserve_mode", json.Items("cases").Single(one => !one.Flag("passed")).Text("stress"));
        Assert.Contains("shorter lead_time_minutes", json.Text("reasons"));
    }

    [Fact]
    public async Task Recordings_on_which_a_response_is_cut_off_fail_though_the_band_is_excused()
    {
        // Each run at 200 mHz ends before its 25 minutes, so Reserve Mode is never due, and the third one empties the battery.
        var recording = Recording(4_500, second => second % 1_400 < 4 ? 0 : -200, stepMs: 2000);

        var json = await DryRunAsync(1, "ems", Site(), recording, "--direction", "up");

        Assert.Equal((false, 0), (json.Flag("historical_passed"), json.GetProperty("historical").Number("band_violation_seconds")));
    }

    [Fact]
    public async Task The_verdict_says_how_little_of_their_period_the_recordings_cover()
    {
        var recording = Recording(49 * 3600, second => second % 86_400 < 3_600 ? 20 : null, stepMs: 10_000);

        var json = await DryRunAsync(0, "ems", Site(), recording, "--direction", "up");

        Assert.EndsWith("on 3 h of recordings, scattered over 2 d 1 h.", json.Text("headline"));
        Assert.Contains("for only 3 h", json.Text("warnings"));
    }

    /// <summary>Most rows are 1 s apart in the first case, and 10 s in the second.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(1)]
    public async Task Recordings_of_different_steps_count_for_the_time_that_they_cover(int fineHours)
    {
        var recording = Recording(30 * 3600, second => second < fineHours * 3600 || second % 10 == 0 ? 20 : null);

        var json = await DryRunAsync(0, "ems", Site(), recording, "--direction", "up");

        Assert.EndsWith("on 30 h of recordings.", json.Text("headline"));
        Assert.InRange(json.Number("recorded_seconds"), 30 * 3600, (30 * 3600) + 10);
    }

    [Theory]
    [InlineData(Unmanaged, 1.25)]
    [InlineData("", 1.1)]
    public async Task No_management_or_too_little_headroom_loses_the_band(string strategy, double ratedMw)
    {
        var json = await DryRunAsync(1, "ems", Site(strategy, ratedMw: ratedMw), "--direction", "down");

        Assert.False(Assert.Single(Cases(json, "normal_state")).Flag("passed"));
    }

    [Fact]
    public async Task Recordings_add_a_proof_that_can_fail_on_its_own()
    {
        // Runs of 14 min at 99 mHz are Normal State, and ask for twice the headroom.
        var recording = Recording(4 * 3600, second => second % 900 < 840 ? -99 : 0, stepMs: 2000);

        var json = await DryRunAsync(1, "ems", Site(), recording, "--direction", "up");

        Assert.Equal((true, false), (json.Flag("deterministic_passed"), json.Flag("historical_passed")));
        Assert.True(json.GetProperty("historical").Number("band_violation_seconds") > 0);
    }

    [Fact]
    public async Task Recordings_on_which_no_volume_was_in_force_prove_nothing()
    {
        var site = Site(point: "fcr_mw = 1\nvolume = \"schedule\"");

        var json = await DryRunAsync(1, "ems", site, Recording(60, _ => 20), "--direction", "up");

        Assert.Equal((true, false), (json.Flag("deterministic_passed"), json.Flag("historical_passed")));
    }

    private static List<JsonElement> Cases(JsonElement json, string stress) =>
        json.Items("cases").FindAll(one => one.Text("stress") == stress);
}
