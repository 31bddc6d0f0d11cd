using System.Text.Json;

namespace FcrController.Market.Tests;

public sealed class ScheduleTests : IDisposable
{
    private const string Block = "2026-06-10T08:00,2026-06-10T12:00";

    private readonly Provider provider = new();

    private string Out => provider.Folder.PathOf("out");

    public void Dispose() => provider.Dispose();

    [Fact]
    public async Task Each_site_gets_its_share_as_the_body_that_fcrd_takes_and_as_CSV()
    {
        provider.Awards("2026-06-10,3,1,10", "2026-06-10,4,1,10").Table("delivery-points", "name,mw", "Big one,2", "../Small,1");

        await provider.PlanAsync("--out", Out);

        var period = Assert.Single(JsonElement.Parse(Read("schedule-big-one.json")).EnumerateArray());
        Assert.Equal(["start 2026-06-10T06:00:00Z", "end 2026-06-10T14:00:00Z", "mw 0.667"],
            period.EnumerateObject().Select(key => $"{key.Name} {key.Value}"));
        Assert.Equal("start,end,mw\n2026-06-10T06:00:00Z,2026-06-10T14:00:00Z,0.333\n", Read("schedule-small.csv"));
    }

    [Fact]
    public async Task Schedules_can_name_their_site()
    {
        await provider.Awards("2026-06-10,3,1,10").Table("delivery-points", "name,mw", "A,2")
            .PlanAsync("--out", Out, "--name-sites");

        Assert.Equal("A", JsonElement.Parse(Read("schedule-a.json"))[0].Text("site"));
    }

    [Fact]
    public async Task The_schedule_of_a_site_that_left_the_pool_is_set_aside_so_that_the_folder_adds_up_to_the_bid()
    {
        await provider.Awards("2026-06-10,3,16,10").Table("delivery-points", "name,mw", "A,10", "B,9", "C,1").PlanAsync("--out", Out);
        File.WriteAllText(Path.Combine(Out, "schedule-notes.txt"), "mine");

        var plan = await provider.Table("delivery-points", "name,mw", "A,10", "B,9").PlanAsync("--out", Out);

        Assert.Equal(16, Directory.GetFiles(Out, "*.json").Sum(file => JsonElement.Parse(File.ReadAllText(file))[0].Number("mw")));
        Assert.Equal(2, Directory.GetFiles(Out, "schedule-*.csv").Length);
        Assert.Contains("0.8", Read("old-schedule-c.json.bak"));
        Assert.Equal("mine", Read("schedule-notes.txt"));
        Assert.Contains("schedule-c.json is of no site in this plan", plan.Warnings());
    }

    [Fact]
    public async Task The_reports_plot_shows_Brussels_time()
    {
        var path = provider.Folder.PathOf("plan.html");
        await provider.Awards("2026-06-10,4,1,10").PlanAsync("--report", path);

        // The plot runs from x = 64 to 872 over one day, so the award starts at noon, in the middle.
        var page = File.ReadAllText(path);
        Assert.Matches("<text x='468' [^>]*>12:00</text>", page);
        Assert.Matches(@"class='series'[^>]* 468,178 468,10", page);
        Assert.Contains("Brussels time, 2026-06-10", page);
    }

    [Fact]
    public async Task A_bid_on_named_Delivery_Points_goes_to_them_and_one_on_the_pool_takes_what_is_free()
    {
        provider.Awards("2026-06-10,3,3,10").Table("bids", "start,end,mw,id,delivery_points", $"{Block},2,x,", $"{Block},1,y,V")
            .Table("delivery-points", "name,mw,virtual_delivery_point", "A,4,", "B,0.6,V", "C,0.4,V");

        var plan = await provider.PlanAsync();

        Assert.Equal([2m, 0.6m, 0.4m], plan.List("schedules").Select(site => site.Numbers("periods", "mw").Single()));
    }

    [Fact]
    public async Task A_rejected_bid_leaves_the_schedule_empty()
    {
        await provider.Awards("2026-06-10,3,1,10").Bids($"{Block},2").Table("delivery-points", "name,mw", "A,2").PlanAsync("--out", Out);

        Assert.Equal("[]\n", Read("schedule-a.json"));
    }

    [Fact]
    public async Task Random_proposals_pass_the_check_and_their_shares_add_up_within_each_site()
    {
        var random = new Random(10);
        for (var round = 0; round < 20; round++)
        {
            using var other = new Provider();
            var sizes = Enumerable.Range(0, random.Next(1, 8)).Select(_ => random.Next(1, 1500) / 1000m).Append(1).ToList();
            var awarded = random.Next(10, 80) / 10m;
            other.Awards($"2026-10-25,{random.Next(1, 7)},{awarded},10")
                .Table("delivery-points", ["name,mw", .. sizes.Select((mw, index) => $"site {index},{mw}")]);

            await other.PlanAsync("--out", Out);
            var plan = await other.PlanAsync("--bids", Path.Combine(Out, "proposed-bids.csv"));

            var shares = plan.List("schedules").Select(site => site.Numbers("periods", "mw").SingleOrDefault()).ToList();
            Assert.Empty(plan.List("rejected_bids"));
            Assert.Equal(Math.Min(awarded, Math.Floor(sizes.Sum() * 10) / 10), shares.Sum());
            Assert.All(shares.Zip(sizes), pair => Assert.InRange(pair.First, 0, pair.Second));
        }
    }

    [Fact]
    public async Task A_schedule_too_long_for_fcrd_is_refused_and_nothing_is_written()
    {
        // Every other quarter-hour, so that no two periods join.
        var first = new DateTime(2026, 1, 1);
        var transfers = Enumerable.Range(0, 4001).Select(n => $"{first.AddMinutes(30 * n):s}Z,{first.AddMinutes((30 * n) + 15):s}Z,1");
        provider.Awards("2026-01-01,2,1,10")
            .Table("transfers", [.. transfers.Prepend("start,end,mw")])
            .Table("delivery-points", "name,mw", "A,2");

        var outcome = await provider.RunBidsAsync("--out", Out);

        Assert.Equal((2, false), (outcome.ExitStatus, Directory.Exists(Out)));
        Assert.Contains("periods and fcrd takes 4000", outcome.Error);
    }

    [Fact]
    public async Task Two_sites_never_share_a_file()
    {
        var outcome = await provider.Awards("2026-06-10,3,1,10").Table("delivery-points", "name,mw", "A 1,2", "a/1,2")
            .RunBidsAsync("--out", Out);

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains("delivery-points.csv, line 3", outcome.Error);
    }

    [Fact]
    public async Task An_edited_proposal_given_as_the_bids_is_not_overwritten()
    {
        var edited = provider.Folder.Write("proposed-bids.csv", $"start,end,mw\n{Block},1\n");

        var outcome = await provider.Awards("2026-06-10,3,2,10").RunBidsAsync("--bids", edited, "--out", provider.Folder.Path);

        Assert.Equal((2, $"start,end,mw\n{Block},1\n"), (outcome.ExitStatus, File.ReadAllText(edited)));
    }

    private string Read(string name) => File.ReadAllText(Path.Combine(Out, name));
}
