using FcrController.Core.EliaTests;
using FcrController.Judge;
using FcrController.Pool.Commands;
using FcrController.Pool.Tests.World;
using FcrController.Site.Commands;
using FcrController.TestSupport;

namespace FcrController.Pool.Tests;

public sealed class GroupTestTests
{
    private readonly ControlledSite large = new("large", 2), small = new("small", 1), other = new("other", 1);

    [Fact]
    public async Task One_request_goes_to_the_sites_concerned_is_mirrored_outlasts_a_restart_and_passes_as_a_group()
    {
        using var world = new SimulatedPool(large, small, other);
        world.OpenJournal();
        world.Owing(2).Run(40);
        Assert.Equal(CommandStatus.Accepted, Request(world, TestKind.Capacity, 1.5, "large", "small").Status);
        world.Run(2);
        Assert.Equal((1_000_000, 500_000, null), (large.Test?.VolumeW, small.Test?.VolumeW, other.Test));
        var mirror = world.Status.GetProperty("test");
        Assert.Equal(("capacity", "accepted"), (mirror.GetProperty("kind").GetString(), mirror.GetProperty("state").GetString()));
        Assert.Equal("2027-03-01T10:03:00Z", mirror.GetProperty("start").GetString());
        Assert.Equal(1.5, mirror.GetProperty("accepted_mw").GetDouble());
        Assert.Equal(CommandStatus.Conflict, Request(world, TestKind.Energy, 1, "other").Status);

        world.KillPool();
        world.RestartPool();
        world.Run(600);
        Assert.Equal("completed", world.Status.GetProperty("test").GetProperty("state").GetString());
        await world.SettleJournalAsync();
        world.KillPool();

        var export = await CommandOutcome.OfAsync(ExportCommand.Create(), "export", "--test", "--pool", world.File);
        const string Judge = "judge capacity TRACE.csv --start 2027-03-01T10:03:00Z --mw 1.5 --signal 2027-03-01T10:01:00Z";
        Assert.Equal($"Judge it with: fcrsim {Judge}", export.Error.Trim());
        var trace = world.Folder.Write("trace.csv", export.Output);
        var verdict = await CommandOutcome.OfAsync(
            JudgeCommand.Create(), Judge.Replace("TRACE.csv", trace, StringComparison.Ordinal).Split(' '));
        Assert.True(verdict.ExitStatus == 0, verdict.Output + verdict.Error);
    }

    [Fact]
    public void A_site_that_prequalifies_first_hands_its_volume_to_the_others_and_an_abort_gives_it_back()
    {
        using var world = new SimulatedPool(large, small, other).Owing(2);
        Assert.Contains("cannot hold the 2 MW", Request(world, TestKind.Prequalification, 3, "large", "small").Message);
        Assert.Equal(CommandStatus.Accepted, Request(world, TestKind.Prequalification, 1, "small").Status);
        world.AfterTick = () =>
            Assert.True(new[] { large, small, other }.Sum(site => site.Latest.DeliversFcr ? site.Latest.VolumeW : 0) >= 2e6);
        world.Run(200);
        Assert.Equal(TestPhase.Profile, small.Latest.TestPhase);
        Assert.Empty(world.Alarms);

        world.Pool.Tests.Abort();
        world.Run(45);
        Assert.Equal("aborted", world.Status.GetProperty("test").GetProperty("state").GetString());
        Assert.Equal((null, 500_000), (small.Test, small.Latest.VolumeW));
    }

    [Fact]
    public void A_lost_answer_is_made_good_by_the_sites_records_and_a_refusal_raises_an_alarm()
    {
        using var world = new SimulatedPool(small, new ModelSite("refuser") { DeviationMhz = 0 }).Owing(1);
        var losses = new Queue<bool>([false, false, true]);
        world.LosesMessage = () => losses.TryDequeue(out var lost) && lost;
        Request(world, TestKind.Capacity, 1);
        world.Run(20);
        var parts = world.Status.GetProperty("test").GetProperty("sites");
        Assert.Equal("accepted", parts[0].GetProperty("state").GetString());
        Assert.Equal("This site runs no tests.", parts[1].GetProperty("message").GetString());
        Assert.Equal(["test_incomplete"], world.Alarms);
    }

    [Theory]
    [InlineData(1.1, "small", "more than the fcr_mw")]
    [InlineData(0, "small", "above 0")]
    [InlineData(1, "nowhere", "named 'nowhere'")]
    public void A_request_that_is_wrong_reaches_no_site(double mw, string site, string cause)
    {
        using var world = new SimulatedPool(large, small).Owing(1);
        Assert.Contains(cause, Request(world, TestKind.Capacity, mw, site).Message);
        world.Run(2);
        Assert.Null(small.Test);
    }

    [Fact]
    public void A_communication_test_names_each_broken_link_and_moves_no_power()
    {
        ModelSite deaf = new("deaf") { TakesCommands = false }, gone = new("gone") { IsLinked = false };
        using var world = new SimulatedPool(small, deaf, gone);
        world.Run(10);
        world.AfterTick = () => Assert.Equal((null, 0), (small.Test, small.Latest.SetpointW));
        world.Pool.Tests.TestCommunication(world.NowMs);
        world.Run(11);
        var result = world.Status.GetProperty("communication_test");
        var faults = result.GetProperty("sites").EnumerateArray().Select(site => site.GetProperty("fault").GetString()?[..15]);
        Assert.Equal("failed", result.GetProperty("state").GetString());
        Assert.Equal([null, "It does not ans", "No records come"], faults);
    }

    private static CommandResult Request(SimulatedPool world, TestKind kind, double mw, params string[] sites) => world.Pool.Tests.Request(
        new TestRequest { Kind = kind, SignalUtcMs = world.NowMs, StartUtcMs = world.NowMs + 120_000, VolumeW = (int)(mw * 1e6) },
        sites.Length > 0 ? sites : null,
        world.NowMs);
}
