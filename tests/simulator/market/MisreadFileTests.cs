using FcrController.TestSupport;

namespace FcrController.Market.Tests;

/// <summary>
/// Ordinary files in which something that changes the money could be dropped in silence. The provider has won 4 MW at 20 EUR/MW/h from
/// 08:00 to 20:00, so each MW that is missing for a CCTU costs 1 × 4 × 20 = 80 EUR.
/// </summary>
public sealed class MisreadFileTests : IDisposable
{
    private const string Afternoon = "2026-11-17T12:00,2026-11-17T16:00";
    private const string PlatformHeader =
        "DATE_FROM,DATE_TO,TYPE_OF_RESERVES,PRODUCT,OFFERED_CAPACITY_PRICE_[EUR/MW],OFFERED_CAPACITY_[MW],"
        + "ALLOCATED_CAPACITY_[MW],COUNTRY,SETTLEMENTCAPACITY_PRICE_[EUR/MW],NOTE";

    private readonly Provider provider = new Provider().Awards("2026-11-17,3,4,20", "2026-11-17,4,4,20", "2026-11-17,5,4,20");

    public void Dispose() => provider.Dispose();

    [Theory]
    [InlineData("Grand total,4")]
    [InlineData("Total général,4")]
    [InlineData("Eindtotaal,4")]
    [InlineData("Gesamtergebnis,4")]
    [InlineData("Totale complessivo,4")]
    [InlineData("Sum of both sites,4")]
    [InlineData("Итого,4")]
    [InlineData(",4")]
    [InlineData("TOTAL,")]
    public async Task A_row_of_totals_is_no_site(string row)
    {
        var plan = await provider.Table("delivery-points", "name,mw", "North,2.5", "South,1.5", row).PlanAsync();

        Assert.Equal(["North", "South"], plan.Texts("schedules", "site"));
        Assert.Equal([2.5m, 1.5m], plan.List("schedules").SelectMany(site => site.Numbers("periods", "mw")));
        Assert.Contains("line 4", plan.Warnings());
    }

    [Fact]
    public async Task A_site_that_only_resembles_a_total_stays_and_one_with_the_sum_is_pointed_out()
    {
        var plan = await provider.Table("delivery-points", "name,mw", "Total Antwerp,1", "North,1", "South,2").PlanAsync();

        Assert.Equal(["Total Antwerp", "North", "South"], plan.Texts("schedules", "site"));
        Assert.Contains("'South' is taken as a site", plan.Warnings());
    }

    [Theory]
    [InlineData("notified,mw|2026-11-17T12:00,1")]
    [InlineData("notified,mw_lost|2026-11-17T12:00,1")]
    [InlineData("notified,Impacted volume (kW)|2026-11-17T12:00,1000")]
    [InlineData("Notified,FCR Energy Bid Reference,Updated Volume after FO [MW],Justification of FO,Estimated duration of FO|"
        + "2026-11-17T12:00,B-7,3,inverter trip,1 h")]
    [InlineData("notified,mw_lost|2026-11-17T12:00,1", "--column", "mw=mw_lost")]
    [InlineData("notified,Size|2026-11-17T12:00,1", "--column", "mw=Size")]
    [InlineData("notified,Size|2026-11-17T12:00,3", "--column", "outages:remaining_mw=2")]
    public async Task An_outage_of_one_MW_excuses_one_of_three_that_are_missing(string lines, params string[] flags)
    {
        var result = await ShortByThreeMw().Table("outages", lines.Split('|')).SettleAsync("2026-11", flags);

        Assert.Equal(160, result.Number("penalties_eur"));
    }

    [Fact]
    public async Task An_updated_volume_is_that_of_the_bid_that_the_outage_names()
    {
        // Bid B fell from 2 MW to 1.5 MW by the outage, and was then sent as 1 MW: half a MW is not excused.
        provider.Table("awards", Provider.AwardHeader, "2026-11-17,4,4,20")
            .Table("bids", "start,end,mw,id", $"{Afternoon},2,A", $"{Afternoon},1,B")
            .Table("outages", "notified,FCR Energy Bid Reference,Updated Volume after FO [MW]", "2026-11-17T12:00,B,1.5");

        Assert.Equal(40, (await provider.SettleAsync("2026-11")).Number("penalties_eur"));
    }

    [Theory]
    [InlineData("outages", "notified,MW out of service|2026-11-17T12:00,1", "outages:mw=")]
    [InlineData("bids", $"start,end,mw,Elia says|{Afternoon},4,Rejected", "--ignore-column 'Elia says'")]
    [InlineData("bids", $"start,end,mw,unit|{Afternoon},4,kW", "'kW' in 'unit'")]
    [InlineData("transfers", $"start,end,mw,kind|{Afternoon},3,Ceded", "'Ceded' in 'kind'")]
    [InlineData("transfers", $"start,end,mw,direction|{Afternoon},3,sold", "'ceded' or 'taken over'")]
    [InlineData("transfers", $"start,end,mw,direction|{Afternoon},-3,taken over", "negative volume")]
    public async Task A_column_that_plainly_matters_and_is_not_understood_is_refused(string table, string lines, string cause)
    {
        var outcome = await provider.Table(table, lines.Split('|')).RunSettleAsync("2026-11");

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains($"{table}.csv, line 2: ", outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task Every_column_that_is_not_read_is_named_and_one_that_may_matter_brings_a_warning()
    {
        provider.Table("bids", "start,end,mw,Trader,Final volume", "2026-11-17T08:00,2026-11-17T20:00,4,AB,3");

        var result = await provider.SettleAsync("2026-11");
        var summary = (await provider.RunSettleAsync("2026-11")).Output;
        var quiet = await provider.SettleAsync("2026-11", "--ignore-column", "bids:Final volume");

        Assert.Equal(["Trader", "Final volume"], result.Texts("ignored_columns", "heading"));
        Assert.Contains("'Final volume' is not read", Assert.Single(result.List("warnings")).ToString());
        Assert.Contains("bids.csv: columns not read: 'Trader', 'Final volume'.", summary);
        Assert.Empty(quiet.List("warnings"));
    }

    [Theory]
    [InlineData("3,ceded,OtherCo", 1)]
    [InlineData("-3,Cédé,OtherCo", 1)]
    [InlineData("3,overgenomen,OtherCo", 7)]
    public async Task A_transfer_goes_the_way_that_its_direction_says(string cells, int mw)
    {
        var plan = await provider.Table("transfers", "start,end,mw,direction,counterpart", $"{Afternoon},{cells}").PlanAsync();

        Assert.Equal([4, mw, 4], plan.Numbers("proposed_bids", "mw"));
    }

    [Theory]
    [InlineData("mw,direction", "-3,sold")]
    [InlineData("mw,kind", "-3,Ceded")]
    [InlineData("Volume (kW),unit", "-3000,kW")]
    public async Task A_column_that_only_agrees_with_what_is_read_is_no_reason_to_refuse(string headings, string cells)
    {
        var plan = await provider.Table("transfers", $"start,end,{headings}", $"{Afternoon},{cells}").PlanAsync();

        Assert.Equal([4, 1, 4], plan.Numbers("proposed_bids", "mw"));
    }

    [Fact]
    public async Task A_transfer_whose_state_is_rejected_does_not_count()
    {
        var plan = await provider.Table("transfers", "start,end,mw,State", $"{Afternoon},-3,Rejected").PlanAsync();

        Assert.Equal([4], plan.Numbers("proposed_bids", "mw"));
    }

    [Theory]
    [InlineData("Rejected", 320, "left out")]
    [InlineData("niet aanvaard", 320, "left out")]
    [InlineData("Sent", 0, "'Sent' is not known")]
    public async Task A_bid_counts_by_its_status(string status, int eur, string warning)
    {
        provider.Table(
            "bids",
            "start,end,mw,status",
            "2026-11-17T08:00,2026-11-17T12:00,4,Accepted",
            $"{Afternoon},4,{status}",
            "2026-11-17T16:00,2026-11-17T20:00,4,Accepted");

        var result = await provider.SettleAsync("2026-11");

        Assert.Equal(eur, result.Number("penalties_eur"));
        Assert.Matches($"line 3: .*{warning}", result.Warnings());
    }

    [Fact]
    public async Task A_bid_that_was_not_awarded_brings_no_obligation()
    {
        provider.Table("awards", Provider.AwardHeader + ",status", "2026-11-17,3,4,20,Awarded", "2026-11-17,4,4,35,Not awarded");

        Assert.Equal(["2026-11-17T11:00:00Z"], (await provider.PlanAsync()).Texts("proposed_bids", "end"));
    }

    [Theory]
    [InlineData("\"Time zone: (UTC+01:00) Brussels, Copenhagen, Madrid, Paris\"|start,end,mw|2026-07-14 10:00,2026-07-14 12:00,-2",
        "08", "10")]
    [InlineData("Start (UTC),End,mw|2026-07-14 06:00,2026-07-14 10:00,-2", "06", "10")]
    [InlineData("Start,End (UTC),mw|2026-07-14 06:00,2026-07-14 10:00,-2", "06", "10")]
    [InlineData("Start (UTC),End (local),mw|2026-07-14 06:00,2026-07-14 10:00,-2", "06", "08")]
    [InlineData("start,end,mw,accepted (UTC)|2026-07-14 10:00,2026-07-14 12:00,-2,2026-07-13 10:00", "08", "10")]
    public async Task A_zone_that_is_stated_is_taken_as_it_is_meant(string lines, string fromUtcHour, string toUtcHour)
    {
        provider.Table("awards", Provider.AwardHeader, "2026-07-14,3,4,20", "2026-07-14,4,4,20").Table("transfers", lines.Split('|'));

        var lowered = Assert.Single((await provider.PlanAsync()).List("proposed_bids"), bid => bid.Number("mw") == 2);

        Assert.Equal(($"2026-07-14T{fromUtcHour}:00:00Z", $"2026-07-14T{toUtcHour}:00:00Z"), (lowered.Text("start"), lowered.Text("end")));
    }

    [Theory]
    [InlineData("""{"kind":"capacity","start":"2026-11-17T09:02:0@Z","mw":4,"judged":true,"passed":false,"missing_mw":0.5}""")]
    [InlineData("""{"kind":"energy","start":"2026-11-17T09:@0:00Z","passed":false,"missing_time_seconds":60,"failed_energy_factor":0.1}""")]
    [InlineData("""
        {"kind":"activation","variations":[{"start":"2026-11-17T14:02:0@Z","peak":"2026-11-17T14:02:40Z","requested_mw":1,
        "supplied_mw":0.9,"failure_factor":0.1,"named":true}]}
        """)]
    public async Task One_test_judged_twice_with_its_start_corrected_is_refused(string json)
    {
        var outcome = await provider.Result(json.Replace('@', '0')).Result(json.Replace('@', '2'))
            .RunSettleAsync("2026-11", "--fcr-max", "4");

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Matches("result-2.json: .* duplicates one in .*result-1.json", outcome.Error);
    }

    [Theory]
    [InlineData("NEGPOS_08_12", "NEGPOS_12_16", "NEGPOS_16_20")]
    [InlineData("3", "4", "5")]
    public async Task The_auction_platforms_list_of_bids_gives_the_awards(params string[] products)
    {
        provider.Table("awards", [PlatformHeader, .. products.Select(product => $"2026-11-17,2026-11-17,FCR,{product},11.0,5,4,BE,80.0,")]);

        var plan = await provider.PlanAsync();
        var bid = Assert.Single(plan.List("proposed_bids"));

        Assert.Equal(("2026-11-17T07:00:00Z", "2026-11-17T19:00:00Z", 4), (bid.Text("start"), bid.Text("end"), bid.Number("mw")));
        Assert.Empty(plan.List("warnings"));
        Assert.Equal(3 * 4 * 80, (await provider.SettleAsync("2026-11")).Number("remuneration_eur"));
    }

    [Fact]
    public async Task The_platforms_bids_add_up_and_those_of_another_country_or_service_are_left_out()
    {
        string[] rows =
        [
            "FCR,NEGPOS_08_12,1,1,1,BE,80,", "FCR,NEGPOS_08_12,2,2,2,BE,80,", "FCR,NEGPOS_08_12,1,9,9,DE,70,",
            "aFRR,POS_08_12,1,9,9,BE,5,",
        ];
        var plan = await provider.Table("awards", [PlatformHeader, .. rows.Select(row => $"2026-11-17,2026-11-17,{row}")]).PlanAsync();

        Assert.Equal([3], plan.Numbers("proposed_bids", "mw"));
        Assert.Matches("(?s)'DE'.*aFRR", plan.Warnings());
    }

    [Fact]
    public async Task The_platforms_overview_gives_the_Belgian_price_of_each_CCTU()
    {
        // 1 MW is taken over for the whole day and not offered: 6 CCTUs, each 6 non-compliant × 4 MW × 80 ÷ 4 EUR.
        provider.Table("awards", Provider.AwardHeader).Table("transfers", Provider.PeriodHeader, "2026-11-17,2026-11-18,1").Table(
            "auction-prices",
            [
                "DATE_FROM,DATE_TO,PRODUCT_TYPE,TENDER_NUMBER,PRODUCTNAME,CROSSBORDER_SETTLEMENTCAPACITY_PRICE_[EUR/MW],"
                    + "BELGIUM_DEMAND_[MW],"
                    + "BELGIUM_SETTLEMENTCAPACITY_PRICE_[EUR/MW]",
                .. Enumerable.Range(0, 6).Select(block =>
                    $"2026-11-17,2026-11-17,FCR,1,NEGPOS_{4 * block:00}_{(4 * block) + 4:00},33.0,90,80.0"),
                "2026-11-17,2026-11-17,FCR,2,NEGPOS_00_04,35.0,0,-",
            ]);

        Assert.Equal(Enumerable.Repeat(480m, 6), (await provider.SettleAsync("2026-11")).Numbers("made_available", "eur"));
    }

    [Fact]
    public async Task The_documented_name_of_a_price_can_be_given_to_a_column()
    {
        provider.Table("awards", "day,cctu,mw,Price [EUR/MW]", "2026-11-17,3,4,80");

        var result = await provider.SettleAsync("2026-11", "--column", "price_eur_per_mw_cctu=Price [EUR/MW]");

        Assert.Equal(320, result.Number("remuneration_eur"));
    }

    [Theory]
    [InlineData("--column", "volume=mw", "has a column called volume")]
    [InlineData("--column", "mw=Volume", "has a column 'Volume'")]
    [InlineData("--column", "bids:cctu=1", "--bids has no column called cctu")]
    [InlineData("--column", "outages:mw=2", "there is no --outages")]
    [InlineData("--sheet", "November", "no table was found on a sheet of that name")]
    public async Task A_flag_that_would_do_nothing_is_refused(string flag, string value, string cause)
    {
        var outcome = await provider.RunSettleAsync("2026-11", flag, value);

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task A_zone_can_be_given_for_one_table()
    {
        provider.Bids("2026-11-17T08:00,2026-11-17T12:00,4")
            .Table("transfers", Provider.PeriodHeader, "2026-11-17T11:00,2026-11-17T19:00,-4");

        Assert.True((await provider.PlanAsync("--time-zone", "transfers:UTC")).GetProperty("passed").GetBoolean());
    }

    [Theory]
    [InlineData]
    [InlineData("--sheet", "Bids")]
    [InlineData("--sheet", "bids:Bids", "--sheet", "transfers:transfers")]
    public async Task Each_table_of_one_workbook_comes_from_its_own_sheet(params string[] flags)
    {
        var path = Repository.PathOf("tests/simulator/market/workbooks/month-in-one-workbook.xlsx");

        var outcome = await CommandOutcome.OfAsync(
            BidsCommand.Create(), ["bids", "--awards", path, "--bids", path, "--transfers", path, "--json", .. flags]);

        Assert.Equal([4, 3], outcome.Json.Numbers("obligation", "mw").Distinct());
        Assert.Equal(["above_obligation"], outcome.Json.Texts("rejected_bids", "code"));
    }

    [Fact]
    public async Task A_sheet_whose_last_cell_is_only_formatted_ends_with_its_table()
    {
        var path = Repository.PathOf("tests/simulator/market/workbooks/awards-formatted-last-cell.xlsx");

        var outcome = await CommandOutcome.OfAsync(BidsCommand.Create(), "bids", "--awards", path);

        Assert.Contains("Bid 4 MW from 2026-11-17T08:00+01:00 to 2026-11-17T12:00+01:00", outcome.Output);
    }

    [Fact]
    public async Task Bids_above_an_FCR_max_that_has_since_risen_cost_nothing()
    {
        var result = await provider.Bids("2026-11-17T08:00,2026-11-17T20:00,4").SettleAsync("2026-11", "--fcr-max", "3");

        Assert.Equal(0, result.Number("penalties_eur"));
        Assert.Contains("above FCR_max", result.Warnings());
    }

    [Theory]
    [InlineData("awards", Provider.AwardHeader + "|2026-11-17,3,4000,20", "If it is in kW")]
    [InlineData("outages", "notified,mw|2026-11-17T12:00,250", "only 4 MW was owed")]
    [InlineData("outages", "notified,mw|2026-11-17T12:00,", "excuses any shortfall")]
    [InlineData("transfers", $"start,end,mw,direction|{Afternoon},3,", "as its sign says")]
    public async Task A_volume_far_too_large_or_a_cell_left_empty_is_pointed_out(string table, string lines, string warning) =>
        Assert.Contains(warning, (await ShortByThreeMw().Table(table, lines.Split('|')).SettleAsync("2026-11")).Warnings());

    private Provider ShortByThreeMw() =>
        provider.Bids("2026-11-17T08:00,2026-11-17T12:00,4", $"{Afternoon},1", "2026-11-17T16:00,2026-11-17T20:00,4");
}
