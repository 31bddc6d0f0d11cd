namespace FcrController.Market.Tests;

public sealed class MadeAvailableTests : IDisposable
{
    private readonly Provider provider = new();

    public void Dispose() => provider.Dispose();

    [Fact]
    public async Task The_example_of_Annex_14A_leaves_25_MW_not_made_available()
    {
        // The annex calls 16:00 to 20:00 CCTU 4; counted from 1, it is the fifth.
        provider.Awards("2026-06-10,5,70,8").Bids(
            "2026-06-10T16:00,2026-06-10T16:30,70",
            "2026-06-10T16:30,2026-06-10T16:45,50",
            "2026-06-10T16:45,2026-06-10T17:00,60",
            "2026-06-10T17:00,2026-06-10T19:00,70",
            "2026-06-10T19:00,2026-06-10T19:15,40",
            "2026-06-10T19:15,2026-06-10T19:30,30",
            "2026-06-10T19:30,2026-06-10T20:00,70");

        var result = await provider.SettleAsync("2026-06");

        Assert.Equal([25m], result.Numbers("made_available", "mw_not_made_available"));
        Assert.Equal(200, result.Number("made_available_eur"));
    }

    [Theory]
    [InlineData(0, 25, 400)]
    [InlineData(10, 150, 2400)]
    public async Task The_examples_of_the_design_note(int earlierFailures, int secondCctuEur, int thirdCctuEur)
    {
        for (var earlier = 0; earlier < 25; earlier++)
        {
            var day = $"2026-05-{earlier + 5:00}";
            _ = earlier < earlierFailures ? provider.Awards($"{day},1,10,5") : provider.Delivered(day, 1, 10, 5);
        }

        provider.Delivered("2026-06-01", 1, 10, 5).Awards("2026-06-01,2,10,5", "2026-06-01,3,10,5")
            .Bids("2026-06-01T04:00,2026-06-01T04:15,0", "2026-06-01T04:15,2026-06-01T08:00,10");

        var result = await provider.SettleAsync("2026-06");

        Assert.Equal([2.5m, 40m], result.Numbers("made_available", "mw_not_made_available"));
        Assert.Equal([secondCctuEur, thirdCctuEur], result.Numbers("made_available", "eur"));
        Assert.Equal(secondCctuEur + thirdCctuEur, result.Number("made_available_eur"));
        Assert.Empty(result.List("rejected_bids"));
    }

    [Theory]
    [InlineData("2026-05-11", 40)] // D-30: 1 × 4 MW × 10
    [InlineData("2026-05-12", 200)] // D-29: 2 × 4 MW × (1 × 10 + 3 × 30) ÷ 4
    [InlineData("2026-07-01", 40)]
    public async Task The_window_is_day_D_and_the_29_before_across_the_month_end(string otherDay, int eur)
    {
        provider.Awards($"{otherDay},1,3,30", "2026-06-10,1,1,10");

        Assert.Equal(eur, (await provider.SettleAsync("2026-06")).Number("made_available_eur"));
    }

    [Fact]
    public async Task Earlier_awards_without_any_earlier_bid_are_pointed_out()
    {
        provider.Awards("2026-05-30,1,1,10", "2026-06-10,1,1,10").Bids("2026-06-10T00:00,2026-06-10T03:00,1");

        Assert.Contains("no bid from 2026-05-03 to 2026-05-31", (await provider.SettleAsync("2026-06")).Warnings());
    }

    [Fact]
    public async Task A_window_that_reaches_past_the_first_award_is_pointed_out()
    {
        provider.Awards("2026-06-10,1,1,10");

        Assert.Contains("look back to 2026-05-12", (await provider.SettleAsync("2026-06")).Warnings());
    }

    [Fact]
    public async Task A_bid_above_the_obligation_makes_nothing_available_in_those_quarter_hours()
    {
        provider.Awards("2026-06-10,1,3,10", "2026-06-10,2,2,10")
            .Bids("2026-06-10T00:00,2026-06-10T05:00,3", "2026-06-10T05:00,2026-06-10T08:00,2");

        // 04:00 to 05:00 loses all of its 2 MW.
        Assert.Equal(20, (await provider.SettleAsync("2026-06")).Number("made_available_eur"));
    }

    [Fact]
    public async Task The_repeated_hour_in_October_needs_its_own_bid()
    {
        provider.Awards("2026-10-25,1,2,10").Bids("2026-10-25T00:00,2026-10-25T02:00+01:00,2", "2026-10-25T03:00,2026-10-25T04:00,2");

        Assert.Equal(20, (await provider.SettleAsync("2026-10")).Number("made_available_eur"));
    }

    [Theory]
    [InlineData("2026-06-10T00:00,,", 120)] // the first CCTU is excused and not counted: 1 × 12 MW × 10
    [InlineData("2026-06-10T00:07,,", 240)] // 00:15 to 04:15: 2 × (0.75 + 11.25) × 10
    [InlineData("2026-06-10T00:00,2026-06-10T01:00,", 420)] // 2 × (9 + 12) × 10
    [InlineData("2026-06-10T00:00,,1", 400)] // 2 × (8 + 12) × 10
    [InlineData("2026-06-09T20:00,2026-06-11T00:00,", 480)] // expired: 2 × (12 + 12) × 10
    public async Task A_forced_outage_excuses_its_volume_for_four_hours_from_the_notification(string outage, int eur)
    {
        provider.Awards("2026-06-10,1,3,10", "2026-06-10,2,3,10").Table("outages", "notified,end,mw", outage);

        Assert.Equal(eur, (await provider.SettleAsync("2026-06")).Number("made_available_eur"));
    }

    [Fact]
    public async Task Without_awards_in_the_window_the_auction_average_is_asked_for_and_used()
    {
        provider.Delivered("2026-06-30", 1, 10, 10).Table("transfers", Provider.PeriodHeader, "2026-06-10T04:00,2026-06-10T05:00,2");

        var refused = await provider.RunSettleAsync("2026-06");
        var result = await provider.Table("auction-prices", "day,cctu,price_eur_per_mw_cctu", "2026-06-10,2,28").SettleAsync("2026-06");

        Assert.Equal(2, refused.ExitStatus);
        Assert.Matches("2026-06-10 CCTU 2 .* --auction-prices", refused.Error);
        Assert.Equal(14, result.Number("made_available_eur"));
    }

    [Fact]
    public async Task FCR_max_is_not_applied_to_the_days_before_the_month()
    {
        provider.Delivered("2026-05-30", 1, 5, 10).Awards("2026-06-10,1,1,10");

        Assert.Equal(40, (await provider.SettleAsync("2026-06", "--fcr-max", "4")).Number("made_available_eur"));
    }

    [Fact]
    public async Task Random_months_agree_with_the_formula_worked_on_plain_arrays()
    {
        var random = new Random(14);
        for (var round = 0; round < 5; round++)
        {
            // 2026-05-01 to 2026-06-30 has no clock change, so CCTU n starts 4n hours in.
            using var other = new Provider();
            var (mw, price, missing) = (new decimal[366], new decimal[366], new decimal[366]);
            foreach (var n in Enumerable.Range(0, 366).Where(_ => random.Next(3) == 0))
            {
                var start = new DateTime(2026, 5, 1).AddHours(4 * n);
                (mw[n], price[n]) = (random.Next(2, 9), random.Next(1, 5000) / 100m);
                var (quarters, offered) = (random.Next(1, 17), mw[n] + (random.Next(-10, 3) / 10m));
                other.Awards($"{start:yyyy-MM-dd},{(n % 6) + 1},{mw[n]},{price[n]}")
                    .Bids($"{start:s},{start.AddMinutes(15 * quarters):s},{offered}");
                missing[n] = ((16 * mw[n]) - (offered > mw[n] ? 0 : quarters * offered)) / 4;
            }

            var expected = Enumerable.Range(31 * 6, 30 * 6).Where(n => missing[n] > 0).Sum(n =>
            {
                var window = Enumerable.Range(((n / 6) - 29) * 6, 180).ToList();
                return window.Count(k => missing[k] > 0) * missing[n] * window.Sum(k => mw[k] * price[k]) / window.Sum(k => mw[k]);
            });

            Assert.Equal(
                Math.Round(expected, 2, MidpointRounding.AwayFromZero), (await other.SettleAsync("2026-06")).Number("made_available_eur"));
        }
    }
}
