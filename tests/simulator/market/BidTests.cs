using System.Text.Json;

namespace FcrController.Market.Tests;

/// <summary>3 MW are awarded from 08:00 to 12:00 on 10 June, which is 06:00 to 10:00 UTC.</summary>
public sealed class BidTests : IDisposable
{
    private const string Block = "2026-06-10T08:00,2026-06-10T12:00";

    private readonly Provider provider = new Provider().Awards("2026-06-10,3,3,10");

    public void Dispose() => provider.Dispose();

    [Theory]
    [InlineData("2026-03-29", 92, 1)]
    [InlineData("2026-06-11", 96, 1)]
    [InlineData("2026-10-25", 100, 2)]
    public async Task A_whole_day_has_its_real_quarter_hours_and_no_bid_is_longer_than_24_hours(string day, int quarterHours, int bids)
    {
        var plan = await provider.Awards(Enumerable.Range(1, 6).Select(cctu => $"{day},{cctu},1,10")).PlanAsync("--from", day, "--to", day);

        Assert.Equal((quarterHours, bids), (plan.List("obligation").Count, plan.List("proposed_bids").Count));
        Assert.Empty(plan.List("problems"));
    }

    [Fact]
    public async Task The_proposal_follows_awards_and_transfers()
    {
        provider.Table("transfers", Provider.PeriodHeader, "2026-06-10T09:00,2026-06-10T10:00,-1.5", "2026-06-10T11:45,2026-06-10T12:15,1");

        Assert.Equal(
            ["06:00-07:00 3", "07:00-08:00 1.5", "08:00-09:45 3", "09:45-10:00 4", "10:00-10:15 1"], Proposal(await provider.PlanAsync()));
    }

    [Fact]
    public async Task What_no_valid_bid_can_cover_is_a_problem()
    {
        provider.Table("transfers", Provider.PeriodHeader, "2026-06-10T08:00,2026-06-10T09:00,-2.5")
            .Table("delivery-points", "name,mw,frequency_meter", "A,2.58,a");

        var plan = await provider.PlanAsync("--submitted", "2026-06-10T08:20");

        Assert.Equal(["07:15-10:00 2.5"], Proposal(plan));
        Assert.Equal(3, plan.List("problems").Count);
        Assert.Contains("would stop a site", plan.Warnings());
    }

    [Theory]
    [InlineData("1,2026-06-10T07:00,accepted", 4, null)]
    [InlineData("1,2026-06-10T07:00:01,accepted", 3, "gate_closed")]
    [InlineData("1,,pending", 3, "not_accepted")]
    [InlineData("1.1,,Accepted", 3, "above_fcr_max")]
    public async Task A_transfer_counts_when_accepted_an_hour_ahead_within_FCR_max(string cells, int obligationMw, string? code)
    {
        var plan = await provider.Table("transfers", "start,end,mw,accepted,status", $"{Block},{cells}").PlanAsync("--fcr-max", "4");

        Assert.Equal([obligationMw], plan.Numbers("obligation", "mw").Distinct());
        Assert.Equal(code, plan.Texts("rejected_transfers", "code").SingleOrDefault());
    }

    [Fact]
    public async Task Ceding_to_one_counterpart_makes_room_to_take_over_from_another()
    {
        provider.Table("transfers", "start,end,mw,counterpart", $"{Block},2,North", $"{Block},-1,South");

        Assert.Equal(["06:00-10:00 4"], Proposal(await provider.PlanAsync("--fcr-max", "4")));
    }

    [Theory]
    [InlineData("3,", null)]
    [InlineData("3,A+b", null)]
    [InlineData("0.9,", "below_minimum")]
    [InlineData("2.95,", "volume_step")]
    [InlineData("3.1,", "above_obligation")]
    [InlineData("3,A", "above_dp_fcr_cb")]
    [InlineData("3,A+C", "unknown_delivery_point")]
    public async Task Each_rejection_has_its_line_and_reason(string cells, string? code)
    {
        provider.Table("bids", "start,end,mw,delivery_points", $"{Block},{cells}")
            .Table("delivery-points", "name,mw,frequency_meter", "A,2,a", "B,2,b");

        var plan = await provider.PlanAsync();

        Assert.Equal(code, plan.Texts("rejected_bids", "code").SingleOrDefault());
        Assert.Equal(code is null ? [] : [2m], plan.Numbers("rejected_bids", "line"));
        Assert.Equal([code is null ? 3 : 0], plan.Numbers("obligation", "made_available_mw").Distinct());
        Assert.Equal(code is null, plan.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public async Task An_award_above_FCR_max_stands_and_is_a_problem_although_Elia_takes_its_bid()
    {
        var plan = await provider.Bids($"{Block},3").PlanAsync("--fcr-max", "2");

        Assert.Empty(plan.List("rejected_bids"));
        Assert.Equal(["06:00-10:00 2"], Proposal(plan));
        Assert.Contains("is above FCR_max", plan.Text("problems"));
    }

    [Fact]
    public async Task Bids_that_exceed_the_obligation_together_all_fall_where_they_do()
    {
        provider.Table("bids", "start,end,mw,id", $"{Block},2,x", "2026-06-10T11:00,2026-06-10T12:00,1.1,y");

        var plan = await provider.PlanAsync();

        Assert.Equal(["09:00-10:00 2", "09:00-10:00 1.1"], plan.List("rejected_bids").Select(Short));
        Assert.Equal(12 * 2, plan.Numbers("obligation", "made_available_mw").Sum());
    }

    [Theory]
    [InlineData("2026-06-09T15:00", null, false)]
    [InlineData("2026-06-10T07:15", null, true)]
    [InlineData("2026-06-10T07:16", "06:00-06:15 3", true)]
    public async Task Bids_are_due_at_15_the_day_before_and_close_45_minutes_ahead(string submitted, string? rejected, bool late)
    {
        var plan = await provider.Table("bids", "start,end,mw,submitted", $"{Block},3,{submitted}").PlanAsync();

        Assert.Equal(rejected, plan.List("rejected_bids").Select(Short).SingleOrDefault());
        Assert.Equal(late, plan.Warnings().Contains("2026-06-09T15:00+02:00", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("A,2,a,|B,0.7,v,V|C,0.799,,V", "")]
    [InlineData("A,2,a,|B,0.7,v,V|C,0.8,v,V", "V virtual_too_large")]
    [InlineData("A,2,yes,no|B,1,yes,yes", "")]
    [InlineData("A,2,a,|B,1,,", "B no_meter")]
    [InlineData("A,2,a,|B,1,,V", "V no_meter")]
    [InlineData("A,2,a,|B,1,A,", "A shared_meter|B shared_meter")]
    [InlineData("A,2,a,|B,0.5,v,V|C,0.5,v,W", "V shared_meter|W shared_meter")]
    public async Task Each_Delivery_Point_needs_its_own_meter_and_a_virtual_one_stays_small(string rows, string faults)
    {
        var plan = await provider
            .Table("delivery-points", ["name,mw,frequency_meter,virtual_delivery_point", .. rows.Split('|')]).PlanAsync();

        Assert.Equal(
            faults, string.Join('|', plan.List("metering_faults").Select(one => $"{one.Text("delivery_point")} {one.Text("code")}")));
        Assert.Equal(faults.Length == 0, plan.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public async Task A_pool_without_a_meter_column_is_said_to_be_unchecked()
    {
        Assert.Contains("not checked", (await provider.Table("delivery-points", "name,mw", "A,3").PlanAsync()).Warnings());
    }

    private static IEnumerable<string> Proposal(JsonElement plan) => plan.List("proposed_bids").Select(Short);

    private static string Short(JsonElement row) => $"{row.Text("start")[11..16]}-{row.Text("end")[11..16]} {row.Number("mw"):0.###}";
}
