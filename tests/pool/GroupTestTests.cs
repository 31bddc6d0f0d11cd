using FcrController.Core.EliaTests;
using FcrController.Judge;
using FcrController.Pool.Commands;
using FcrController.Pool.Tests.World;
using FcrController.Site.Commands;
using FcrController.TestSupport;
using static FcrController.Pool.Tests.World.SimulatedPool;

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
        Assert.Equal("completed", TestStateOf(world));
        var verdict = await JudgeAsync(world, "capacity TRACE.csv --start 2027-03-01T10:03:00Z --mw 1.5 --signal 2027-03-01T10:01:00Z");
        Assert.True(verdict.ExitStatus == 0, verdict.Output + verdict.Error);
    }

    /// <summary>The small site has a third of the test. At 70 % of its power, the group gives 90 %.</summary>
    [Theory]
    [InlineData(true, 100, true)]
    [InlineData(false, 100, true)]
    [InlineData(true, 70, false)]
    public async Task An_energy_test_is_judged_as_a_group(bool upward, int smallPercent, bool passes)
    {
        using var world = new SimulatedPool(large, small, other);
        world.OpenJournal();
        world.Owing(2).Run(40);
        small.DeliveredPercent = smallPercent;
        var request = RequestOf(world, TestKind.Energy, 1.5, upward);
        Assert.Equal(CommandStatus.Accepted, world.Pool.Tests.Request(request, ["large", "small"], world.NowMs).Status);
        RunToEnd(world, minutes: 30);

        var verdict = await JudgeAsync(world,
            $"energy TRACE.csv --start 2027-03-01T10:03:00Z --mw 1.5 --signal 2027-03-01T10:01:00Z --direction {(upward ? "up" : "down")}");
        Assert.True(verdict.ExitStatus == (passes ? 0 : 1), verdict.Output + verdict.Error);
    }

    /// <summary>
    /// Each site has half of the test. With one at 70 % of its power the group gives 85 %, in the profile and again in the follow-up.
    /// That leaves 1.6 MW × 0.85 × 0.85 = 1.156 MW, and 1.179 MW because a site aims 2 % high in the profile.
    /// </summary>
    [Theory]
    [InlineData(100, 1.6)]
    [InlineData(70, 1.179)]
    public async Task A_prequalification_is_judged_as_a_group_while_another_site_holds_the_bid(int smallPercent, double fcrMaxMw)
    {
        using var world = new SimulatedPool(large, small, other);
        world.OpenJournal();
        world.Owing(1).Run(40);
        small.DeliveredPercent = smallPercent;
        Assert.Equal(CommandStatus.Accepted, Request(world, TestKind.Prequalification, 1.6, "small", "other").Status);
        world.AfterTick = () => large.DeviationMhz = small.DeviationMhz = other.DeviationMhz =
            world.NowMs - StartMs is > 2 * HourMs and < (2 * HourMs) + 300_000 ? -45 : 0;
        RunToEnd(world, minutes: 305);
        Assert.Empty(world.Alarms);

        var verdict = await JudgeAsync(world, "prequal TRACE.csv --start 2027-03-01T10:03:00Z --mw 1.6 --rest 120");
        Assert.Equal(fcrMaxMw, verdict.Json.GetProperty("fcr_max_mw").GetDouble(), precision: 3);
        Assert.Equal(smallPercent == 100, verdict.Json.GetProperty("passed").GetBoolean());
    }

    [Fact]
    public void An_abort_outlasts_a_new_test_and_a_restart_until_it_has_reached_its_site()
    {
        using var world = new SimulatedPool(large, small, other).Owing(2);
        Request(world, TestKind.Capacity, 1.5, "large", "small");
        world.Run(2);
        small.IsLinked = false;
        world.Pool.Tests.Abort(world.NowMs);
        Assert.Contains("abort of an earlier test: large, small.", Request(world, TestKind.Energy, 1, "large", "small").Message);
        world.Run(3);

        var second = Request(world, TestKind.Energy, 1);
        Assert.Equal("The test goes to large, other. Left out until they confirm the abort of an earlier test: small.", second.Message);
        world.KillPool();
        world.RestartPool();
        world.Run(30);
        Assert.Equal("small", world.Pool.Alarms.All.Single(alarm => alarm.Name == "test_not_aborted").Detail);
        Assert.Equal(TestKind.Capacity, small.Test?.Kind);

        small.IsLinked = true;
        world.Run(15);
        Assert.Equal((null, TestKind.Energy, TestKind.Energy), (small.Test, large.Test?.Kind, other.Test?.Kind));
        Assert.Empty(world.Alarms);
        Assert.Empty(world.Pool.State.EarlierTests!);
    }

    [Fact]
    public void An_abort_also_reaches_a_site_that_runs_the_test_without_having_been_heard_to_accept_it()
    {
        using var world = new SimulatedPool(small, other).Owing(1);
        var losses = new Queue<bool>([false, true]);
        world.LosesMessage = () => losses.TryDequeue(out var lost) && lost;
        world.Run(0.25);
        Request(world, TestKind.Energy, 0.5, "small");
        world.Run(1);
        small.IsLinked = false;
        world.Run(180);
        Assert.Equal(("missed", TestPhase.Profile), (TestStateOf(world), small.Latest.TestPhase));

        Assert.Equal(CommandStatus.Accepted, world.Pool.Tests.Abort(world.NowMs).Status);
        small.IsLinked = true;
        world.Run(5);
        Assert.Null(small.Test);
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

        world.Pool.Tests.Abort(world.NowMs);
        world.Run(45);
        Assert.Equal("aborted", TestStateOf(world));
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
        Assert.Equal("refuser", world.Pool.Alarms.All[0].Detail);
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

    private static string? TestStateOf(SimulatedPool world) => world.Status.GetProperty("test").GetProperty("state").GetString();

    private static TestRequest RequestOf(SimulatedPool world, TestKind kind, double mw, bool upward = true) =>
        new() { Kind = kind, SignalUtcMs = world.NowMs, StartUtcMs = world.NowMs + 120_000, VolumeW = (int)(mw * 1e6), Upward = upward };

    private static void RunToEnd(SimulatedPool world, int minutes)
    {
        world.Run(60 * minutes);
        Assert.Equal("completed", TestStateOf(world));
    }

    /// <summary>Exports the test, and runs the command that the export names.</summary>
    private static async Task<CommandOutcome> JudgeAsync(SimulatedPool world, string expected)
    {
        await world.SettleJournalAsync();
        world.KillPool();
        var export = await CommandOutcome.OfAsync(ExportCommand.Create(), "export", "--test", "--pool", world.File);
        Assert.Equal($"Judge it with: fcrsim judge {expected}", export.Error.Trim());
        var trace = world.Folder.Write("trace.csv", export.Output);
        return await CommandOutcome.OfAsync(
            JudgeCommand.Create(), ["judge", .. expected.Replace("TRACE.csv", trace, StringComparison.Ordinal).Split(' '), "--json"]);
    }

    private static CommandResult Request(SimulatedPool world, TestKind kind, double mw, params string[] sites) =>
        world.Pool.Tests.Request(RequestOf(world, kind, mw), sites.Length > 0 ? sites : null, world.NowMs);
}
