using System.Text.Json;
using FcrController.Judge;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests.Earnings;

/// <summary>The made-up recordings start at 01:00 in Brussels, so they hold three of the first CCTU's four hours.</summary>
public sealed class EarningsTests : StudyTest
{
    private const string External = "[energy_management]\nstrategy = \"external\"\n";

    [Theory]
    [InlineData("price_eur_per_mw_cctu", 7 * 3600, 0.8 * (30 + 80))]
    [InlineData("price_eur_per_mw_cctu", (7 * 3600) - 2, 0.8 * (30 + 80))]
    [InlineData("price_eur_per_mw_h", 7 * 3600, 0.8 * ((3 * 40) + (4 * 80)))]
    public async Task Each_block_pays_for_the_time_that_the_recording_covers(string heading, int seconds, double eur)
    {
        var prices = Folder.Write("fcr.csv", $"day,cctu,{heading}\n2026-03-02,1,40\n2026-03-02,2,80\n");

        var json = await ReplayAsync(Recording(seconds, _ => 0, 2000), "--site", Site(point: "fcr_mw = 0.8"), "--fcr-prices", prices);

        Assert.Equal((eur, eur, true), (json.Number("fcr_revenue_eur"), json.Number("net_eur"), json.Flag("prices_complete")));
        Assert.Equal("", json.Text("block_cost_eur"));
    }

    [Fact]
    public async Task A_scheduled_site_earns_for_its_schedule_and_a_gap_in_the_recording_earns_nothing()
    {
        // 0.5 MW for two hours at 10 EUR/MW/h, less the hour without a frequency: the last reading holds for three steps.
        var schedule = Folder.Write("schedule.csv", $"start,end,mw\n{Utc(0)},{Utc(7200)},0.5\n");
        var recording = Recording(10_800, second => second is > 1794 and < 5400 ? null : 0, 2000);

        var json = await ReplayAsync(
            recording, "--site", Site(point: "fcr_mw = 1\nvolume = \"schedule\""), "--schedule", schedule, "--fcr-prices", FcrPrices(40));

        Assert.Equal(5, json.Number("fcr_revenue_eur"));
        Assert.Contains("for only 2 h of the 3 h", json.Text("warnings"));
    }

    [Fact]
    public async Task Blocks_are_valued_at_the_energy_price_and_all_else_at_the_imbalance_price()
    {
        // Bought 0.05 MWh at 100 and sold 0.1 MWh at 60. The response gives 0.1 MW and the auxiliaries take 0.01 MW, at 50 and then −20.
        var blocks = Folder.Write("blocks.csv", $"start,end,mw\n{Utc(900)},{Utc(1800)},0.2\n{Utc(3600)},{Utc(7200)},-0.1\n");
        var site = Site(External + "[model]\nauxiliary_mw = 0.01\n");

        var json = await ReplayAsync(
            Recording(7200, _ => -20), "--site", site, "--blocks", blocks, "--fcr-prices", FcrPrices(40),
            "--energy-prices", Hourly("energy.csv", 100, 60, 0), "--imbalance-prices", Hourly("imbalance.csv", 50, -20, 0));

        Assert.Equal((5 - 6, -2.7), (json.Number("block_cost_eur"), json.Number("imbalance_cost_eur")));
        Assert.Equal(20 + 1 + 2.7, json.Number("net_eur"));
    }

    [Fact]
    public async Task A_block_that_a_full_battery_cannot_take_is_paid_and_then_sold_as_imbalance()
    {
        var blocks = Folder.Write("blocks.csv", $"start,end,mw\n{Utc(2700)},{Utc(3600)},0.2\n");

        var json = await ReplayAsync(
            Recording(7199, _ => 0), "--site", Site(External), "--soc", "100", "--blocks", blocks,
            "--energy-prices", Hourly("energy.csv", 100, 900), "--imbalance-prices", Hourly("imbalance.csv", 40, 900));

        Assert.Equal((5, -2), (json.Number("block_cost_eur"), json.Number("imbalance_cost_eur")));
    }

    [Fact]
    public async Task The_expected_penalty_is_that_of_six_checks()
    {
        // Six variations from 8 to −42 mHz or back. Each asks 0.25 MW and gets 0.21 MW: 6 × 0.2 × 0.16 of half an hour at 1,000 EUR/MW/h.
        var recording = Recording(1900, second => second % 600 < 300 ? 8 : -42);

        var json = await ReplayAsync(recording, "--site", Site(), "--fcr-prices", FcrPrices(4000));

        Assert.Equal(1000 * 1901 / 3600.0, json.Number("fcr_revenue_eur"), tolerance: 0.005);
        Assert.Equal(0.192 * 1000 * 1901 / 3600.0, json.Number("activation_penalty_eur"), tolerance: 0.005);
    }

    [Fact]
    public async Task The_variations_behind_the_penalty_are_those_that_the_judge_finds_in_the_trace()
    {
        var (random, mhz) = (new Random(4), 0);
        var recording = Recording(14_400, second => second is > 5000 and < 5100 ? null : mhz = (mhz * 49 / 50) + random.Next(-9, 10));
        var trace = Folder.PathOf("trace.csv");

        var json = await ReplayAsync(
            recording, "--site", Site("[model]\nlag_seconds = 20\n"), "--fcr-prices", FcrPrices(40), "--trace", trace);
        var judged = (await RunAsync(JudgeCommand.Create(), "activation", trace, "--mw", "1", "--json")).Json.Items("variations")
            .Where(one => one.Flag("judged") && one.Number("requested_mw") > 0).ToList();

        Assert.InRange(json.Number("failed_variations"), 1, json.Number("variations") - 1);
        Assert.Equal(
            (judged.Count, judged.Count(one => one.Number("failure_factor") > 0)),
            (json.Number("variations"), json.Number("failed_variations")));
    }

    [Fact]
    public async Task Time_without_a_price_is_named_and_left_out()
    {
        var energy = Folder.Write("energy.csv", $"start,price\n{Utc(0)},10\n{Utc(900)},10\n{Utc(2700)},10\n{Utc(3600)},\n");

        var json = await ReplayAsync(
            Recording(4 * 3600, _ => 0, 2000), "--site", Site(), "--fcr-prices", FcrPrices(40), "--energy-prices", energy);

        Assert.Equal((30, false), (json.Number("fcr_revenue_eur"), json.Flag("prices_complete")));
        Assert.Equal(
            [("fcr-prices", Utc(10_800)), ("energy-prices", Utc(1800)), ("energy-prices", Utc(3600))],
            json.Items("missing_prices").Select(one => (one.Text("table"), one.Text("start"))));
        Assert.Contains("fcr.csv (--fcr-prices) has no price from 2026-03-02T04:00+01:00", json.Items("warnings")[0].ToString());
    }

    [Fact]
    public async Task Generated_frequency_starts_with_the_prices_and_every_result_says_what_it_is()
    {
        var report = Folder.PathOf("earnings.html");
        var prices = Folder.Write("fcr.csv", "day,cctu,price_eur_per_mw_cctu\n2026-01-31,1,40\n2026-02-01,6,70\n");
        string[] args = ["--generated", "2", "--site", Site(Unmanaged), "--fcr-prices", prices];

        var summary = (await RunAsync(ReplayCommand.Create(), [.. args, "--report", report])).Output;
        var json = await ReplayAsync(args);

        Assert.Equal(
            [("2026-01", 40), ("2026-02", 70)], json.Items("months").Select(one => (one.Text("month"), one.Number("fcr_revenue_eur"))));
        Assert.Equal((true, 2 * 86_400), (json.Flag("generated"), json.Number("samples")));
        Assert.All([summary, File.ReadAllText(report), json.Text("warnings")], text => Assert.Contains("frequency is generated", text));
        Assert.Contains("<title>FCR revenue, Feb 2026: 70 EUR</title>", File.ReadAllText(report));
    }

    [Theory]
    [InlineData("add --generated DAYS")]
    [InlineData("not both", "day.csv", "--generated", "1")]
    [InlineData("would be ignored", "day.csv", "--seed", "2")]
    [InlineData("whole number", "--generated", "1.5")]
    public async Task A_run_needs_one_source_of_frequency(string cause, params string[] args)
    {
        var outcome = await RunAsync(ReplayCommand.Create(), [.. args, "--site", Site()]);

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task One_MW_in_every_block_of_2025_earns_what_the_published_prices_add_up_to()
    {
        var prices = Repository.Prices("RESULT_OVERVIEW_CAPACITY_MARKET_FCR_2025-01-01_2025-12-31.xlsx");
        var hours = Enumerable.Range(0, 8760).Select(hour => $"{1_735_686_000 + (3600 * hour)},50.000\n");

        var json = await ReplayAsync(
            Folder.Write("year.csv", "time,frequency\n" + string.Concat(hours)), "--site", Site(Unmanaged), "--fcr-prices", prices);

        Assert.Equal(155_200, json.Number("fcr_revenue_eur"), tolerance: 0.5);
        Assert.Equal((12, true), (json.Items("months").Count, json.Flag("prices_complete")));
    }

    private static async Task<JsonElement> ReplayAsync(params string[] args)
    {
        var outcome = await RunAsync(ReplayCommand.Create(), [.. args, "--json"]);
        Assert.Equal("", outcome.Error);
        return outcome.Json;
    }

    private string FcrPrices(int eur) => Folder.Write("fcr.csv", $"day,cctu,price_eur_per_mw_cctu\n2026-03-02,1,{eur}\n");

    private string Hourly(string name, params int[] eur) =>
        Folder.Write(name, "start_utc,eur_per_mwh\n" + string.Concat(eur.Select((price, hour) => $"{Utc(3600 * hour)},{price}\n")));
}
