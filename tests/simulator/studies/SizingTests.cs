using System.Text.Json;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Studies.Files;
using FcrController.Studies.Simulation;
using FcrController.Studies.Sizing;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Tests;

public sealed class SizingTests : StudyTest
{
    [Fact]
    public async Task The_recordings_limit_an_unmanaged_battery_as_worked_by_hand()
    {
        // An hour at 40 mHz takes P × 12 min and the band P × 25 min, out of 30 MW·min: P = 0.8108.
        var json = await SizeAsync(Recording(3600, _ => -40), Site(Lossless + Unmanaged, mwh: 1, point: ""));

        Assert.Equal((0.81, "recordings", 0), (json.Number("fcr_mw"), json.Text("limited_by"), json.Number("proven_fcr_mw")));
        Assert.Equal((1, 1.2), (json.Number("power_limit_mw"), json.Number("energy_limit_mw")));
    }

    [Fact]
    public async Task The_table_shows_what_the_deadband_costs_in_activations_and_saves_in_cycles()
    {
        // From 8 mHz high to 42 mHz low and back, three times. Of each 0.25 MW asked, the deadband withholds 0.04 MW.
        var recording = Recording(1900, second => second % 600 < 300 ? 8 : -42);

        var json = await SizeAsync(recording, Site());

        Assert.Equal((1, "power_ratio", 1), (json.Number("fcr_mw"), json.Text("limited_by"), json.Number("proven_fcr_mw")));
        var rows = json.Items("trade_offs").ToDictionary(row => (row.Number("lead_time_minutes"), row.Number("deadband_mhz")));
        Assert.Equal([(15, 10), (30, 10), (60, 10), (120, 10), (60, 0), (60, 5)], rows.Keys);
        Assert.Equal((6, 6), (rows[(60, 10)].Number("variations"), rows[(60, 10)].Number("failed_variations")));
        Assert.Equal(0, rows[(60, 0)].Number("failed_variations"));
        Assert.True(rows[(60, 0)].Number("equivalent_full_cycles") > rows[(60, 10)].Number("equivalent_full_cycles"));
    }

    [Theory]
    [InlineData("0", 1.5, 1)]
    [InlineData("876000", 1, 0.81)]
    public async Task The_best_choice_holds_and_earns_most_after_the_cost_of_its_reservoir(string eurPerMwhYear, double mwh, double mw)
    {
        // As above, 1 MWh holds 0.81 MW, and 1.5 MWh holds all that the power allows. The hour pays 100 EUR per MW. The 0.19 MW more
        // are worth 19 EUR, and at 876,000 EUR a year the 0.5 MWh more cost 50.
        var prices = Folder.Write("fcr.csv", "day,cctu,price_eur_per_mw_h\n2026-03-02,1,100\n");

        var json = await SizeAsync(
            Recording(3599, _ => -40),
            Site(Lossless + Unmanaged, mwh: 1),
            ["--fcr-prices", prices, "--volumes", "0.5,0.9", "--reservoirs", "1.5", "--reservoir-cost", eurPerMwhYear]);

        Assert.Equal(
            [(0.81, 81, true), (0.81, 81, true), (0.81, 81, true), (0.5, 50, true), (0.9, 90, false), (1, 100, true)],
            json.Items("trade_offs").Select(row => (row.Number("fcr_mw"), row.Number("fcr_revenue_eur"), row.Flag("holds"))));
        Assert.Equal((mwh, mw), (json.GetProperty("best").Number("energy_mwh"), json.GetProperty("best").Number("fcr_mw")));
    }

    [Fact]
    public async Task In_euros_a_narrower_deadband_wins_where_the_wide_one_fails_activations()
    {
        var prices = Folder.Write("fcr.csv", "day,cctu,price_eur_per_mw_h\n2026-03-02,1,100\n");

        var json = await SizeAsync(Recording(1900, second => second % 600 < 300 ? 8 : -42), Site(Unmanaged), "--fcr-prices", prices);

        Assert.Equal((0, 0), (json.GetProperty("best").Number("deadband_mhz"), json.GetProperty("best").Number("activation_penalty_eur")));
        Assert.Equal([2, 1.5, 3], json.Items("trade_offs").Select(row => row.Number("energy_mwh")).Distinct());
    }

    [Fact]
    public void The_search_finds_any_threshold_to_three_digits()
    {
        var random = new Random(3);
        foreach (var thresholdW in Enumerable.Range(0, 100).Select(_ => random.Next(3_000_000)).Append(0).Append(10_000))
        {
            var foundW = VolumeSearch.LargestW(2_345_678, volumeW => volumeW <= thresholdW);
            Assert.Equal(Math.Min(thresholdW, 2_345_678) / 10_000 * 10_000, foundW);
        }
    }

    [Fact]
    public void The_spool_gives_back_every_sample()
    {
        var random = new Random(5);
        long[] steps = [1, 1000, 1000, 1000, 65_535, 65_536, 40L * 86_400_000];
        var nowMs = Times.ScenarioMs;
        var samples = Enumerable.Range(0, 20_000).Select(index => new Sample(
            nowMs += index < 10_000 ? 1000 : steps[random.Next(steps.Length)],
            index % 97 == 0 ? Sample.NoReading : random.Next(-5000, 5001))).ToArray();
        using var spool = new SampleSpool();

        spool.Add(samples.AsSpan(0, 7));
        spool.Add(samples.AsSpan(7));

        Assert.Equal(samples, spool.Blocks().SelectMany(block => block));
    }

    [Fact]
    public void A_variant_of_the_settings_keeps_every_other_setting()
    {
        var kept = typeof(ControllerSettings).GetProperties()
            .Where(setting => setting.Name != nameof(ControllerSettings.FollowsSchedule)).ToList();
        var unusual = new ControllerSettings();
        kept.ForEach(setting => setting.SetValue(unusual, setting.GetValue(unusual) switch
        {
            bool flag => !flag,
            EnergyStrategy => (object)EnergyStrategy.Off,
            DeadbandUse => DeadbandUse.Managed,
            AfrrReservation[] => new AfrrReservation[1],
            _ => 7 + kept.IndexOf(setting),
        }));

        Assert.All(kept, setting => Assert.Equal(setting.GetValue(unusual), setting.GetValue(unusual.AtFullVolume())));
    }

    private static async Task<JsonElement> SizeAsync(string recording, string site, params string[] more) =>
        (await RunAsync(SizeCommand.Create(), [recording, "--site", site, "--json", .. more])).Json;
}
