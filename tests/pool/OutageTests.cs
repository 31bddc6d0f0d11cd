using FcrController.Market;
using FcrController.Pool.Commands;
using FcrController.Pool.Tests.World;
using FcrController.Site.Commands;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.World.SimulatedPool;

namespace FcrController.Pool.Tests;

public sealed class OutageTests
{
    private readonly ModelSite a = new("a"), b = new("b"), c = new("c");

    [Fact]
    public void Only_what_cannot_be_covered_becomes_an_outage_with_one_notice_that_outlasts_a_restart()
    {
        using var world = new SimulatedPool(a, b, c).Owing(1.5);
        Assert.Equal(CommandStatus.Conflict, world.Pool.Outages.Notify(null, world.NowMs).Status);
        (a.Tripped, b.InService) = (true, false);
        world.Run(15);
        var notice = world.Status.GetProperty("forced_outage").GetProperty("notice").GetString();
        Assert.Contains("Updated Volume after FO [MW]: 1\n", notice);
        Assert.Contains("0.5 MW of it. Cause: a (unavailable), b (out of service).", notice);

        world.Pool.Outages.Notify(StartMs + 30_000, world.NowMs);
        world.KillPool();
        world.RestartPool();
        for (var flap = 0; flap < 4; flap++)
        {
            a.Tripped = !a.Tripped;
            world.Run(20);
        }

        Assert.Single(world.Pool.Outages.All);
        Assert.Equal("2027-03-01T14:00:30Z", world.Status.GetProperty("forced_outage").GetProperty("deadline").GetString());
        a.Tripped = false;
        world.Run(35);
        Assert.DoesNotContain("forced_outage", world.Alarms);
    }

    [Fact]
    public void Short_losses_become_an_outage_only_when_they_add_up_to_10_s()
    {
        using var world = new SimulatedPool(a).Owing(1);
        for (var losses = 1; losses <= 3; losses++)
        {
            a.Tripped = true;
            world.Run(4);
            a.Tripped = false;
            world.Run(16);
            Assert.Equal(losses == 3, world.Alarms.Contains("forced_outage"));
        }
    }

    [Fact]
    public async Task The_exported_outage_excuses_the_lowered_bid_in_the_settlement()
    {
        using var world = new SimulatedPool(a, b).Owing(2);
        string[] exportOutages = ["export", "--outages", "--pool", world.File];
        Assert.Contains("Has the pool run yet?", (await CommandOutcome.OfAsync(ExportCommand.Create(), exportOutages)).Error);
        a.Tripped = true;
        world.Run(20);
        world.Pool.Outages.Notify(null, world.NowMs);
        world.NowMs += HourMs;
        a.Tripped = false;
        world.Run(60);
        world.KillPool();

        var export = await CommandOutcome.OfAsync(ExportCommand.Create(), exportOutages);
        Assert.Matches(@"^notified,end,mw,id\n2027-03-01T10:00:40Z,2027-03-01T11:00:4[\d.]+Z,1,outage-\d+\n$", export.Output);
        var later = await CommandOutcome.OfAsync(ExportCommand.Create(), [.. exportOutages, "--from", "2027-03-01T11:01Z"]);
        Assert.Equal("notified,end,mw,id\n", later.Output);

        // The bid is 1 MW short from 11:15 to 12:00, Brussels time, which lies within the outage.
        string[] settle =
        [
            "settle", "--month", "2027-03", "--json",
            "--awards", world.Folder.Write("awards.csv", "day,cctu,mw,price_eur_per_mw_h\n2027-03-01,3,2,10\n"),
            "--bids",
            world.Folder.Write("bids.csv", "start,end,mw\n2027-03-01T08:00,2027-03-01T11:15,2\n2027-03-01T11:15,2027-03-01T12:00,1\n"),
        ];
        var unexcused = await CommandOutcome.OfAsync(SettleCommand.Create(), settle);
        var excused = await CommandOutcome.OfAsync(
            SettleCommand.Create(), [.. settle, "--outages", world.Folder.Write("outages.csv", export.Output)]);
        Assert.True(unexcused.Json.GetProperty("penalties_eur").GetDouble() > 0, unexcused.Output);
        Assert.Equal(0, excused.Json.GetProperty("penalties_eur").GetDouble());
    }
}
