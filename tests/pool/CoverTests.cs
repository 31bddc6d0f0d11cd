using FcrController.Pool.Tests.World;
using static FcrController.Pool.Tests.World.SimulatedPool;

namespace FcrController.Pool.Tests;

public sealed class CoverTests
{
    private readonly ModelSite a = new("a"), b = new("b"), c = new("c");

    [Fact]
    public void The_obligation_is_shared_by_what_each_site_can_hold()
    {
        // 0.3125 MWh lasts 0.6 MW for 25 minutes, with a quarter to spare.
        ModelSite large = new("large", 2), drained = new("drained") { UpwardMwh = 0.3125 }, resting = new("resting") { InService = false };
        using var world = new SimulatedPool(a, large, drained, resting).Owing(1.8);
        AssertVolumes(world, [a, large, drained, resting], 0.5, 1.0, 0.3, 0);
    }

    [Fact]
    public void Without_an_obligation_the_sites_keep_their_schedules_and_an_empty_one_clears_them()
    {
        a.Schedule = [(StartMs, StartMs + HourMs, 0.7)];
        using var world = new SimulatedPool(a);
        world.Run(30);
        Assert.Empty(a.Commands);

        world.Owe();
        world.Run(2);
        Assert.Empty(a.Schedule);
    }

    [Fact]
    public void A_trip_is_covered_within_4_s_and_the_volume_moves_back_without_a_dip_after_a_minute()
    {
        using var world = new SimulatedPool(a, b, c).Owing(1.5);
        a.Tripped = true;
        world.Run(4);
        AssertVolumes(world, [a, b, c], 0, 0.75, 0.75);
        Assert.Equal(["site_unavailable"], world.Alarms);

        world.AfterTick = () => Assert.True(new[] { a, b, c }.Sum(site => site.DeliveredMw(world.NowMs)) >= 1.5);
        a.Tripped = false;
        world.Run(58);
        AssertVolumes(world, [a, b, c], 0, 0.75, 0.75);
        world.Run(45);
        AssertVolumes(world, [a, b, c], 0.5, 0.5, 0.5);
        Assert.DoesNotContain(world.Events, happening => happening.GetProperty("event").GetString() == "forced_outage");
    }

    [Fact]
    public void A_silent_site_keeps_its_schedule_and_is_covered_as_well()
    {
        using var world = new SimulatedPool(a, b, c).Owing(1.5);
        a.IsLinked = false;
        world.Run(9);
        AssertVolumes(world, [a, b, c], 0.5, 0.75, 0.75);
        var worst = world.Status.GetProperty("sites")[0];
        Assert.Equal(("a", false), (worst.GetProperty("name").GetString(), worst.GetProperty("online").GetBoolean()));
    }

    [Theory]
    [InlineData(5, 5)]
    [InlineData(10, 45)]
    [InlineData(10, 100)]
    public void A_flapping_site_does_not_make_the_rest_hunt(int downSeconds, int upSeconds)
    {
        using var world = new SimulatedPool(a, b, c).Owing(1.5);
        while (world.NowMs < StartMs + (2 * QuarterMs))
        {
            a.Tripped = true;
            world.Run(downSeconds);
            a.Tripped = false;
            world.Run(upSeconds);
        }

        // The first share and the first cover; and, if it stayed well for over a minute, one return and one more cover.
        Assert.Equal(upSeconds > 60 ? 4 : 2, b.Applied.Count);
    }

    [Fact]
    public void A_site_on_probation_is_used_at_once_for_what_the_others_cannot_hold()
    {
        using var world = new SimulatedPool(a, b).Owing(1.4);
        a.Tripped = true;
        world.Run(6);
        a.Tripped = false;
        world.Run(4);
        AssertVolumes(world, [a, b], 0.4, 1.0);
    }

    [Theory]
    [InlineData(false, 0.24, 0.78)]
    [InlineData(true, 0, 0.9)]
    public void A_derated_site_is_covered_within_20_s(bool isOldRelease, double keptMw, double othersMw)
    {
        // It keeps 0.3 MW / 1.25, unless it cannot say how much it has left.
        var derated = new ModelSite("derated") { IsOldRelease = isOldRelease };
        using var world = new SimulatedPool(derated, b, c).Owing(1.8);
        derated.PowerLimitMw = 0.3;
        world.Run(20);
        AssertVolumes(world, [derated, b, c], keptMw, othersMw, othersMw);
    }

    [Fact]
    public void A_derated_site_of_the_old_release_is_halved_until_it_holds_what_the_others_cannot()
    {
        var derated = new ModelSite("derated") { IsOldRelease = true };
        using var world = new SimulatedPool(derated, b).Owing(2);
        derated.PowerLimitMw = 0.3;
        world.Run(40);
        AssertVolumes(world, [derated, b], 0.24, 1);
    }

    [Fact]
    public void Energy_that_is_spent_on_a_grid_event_is_no_outage_but_otherwise_it_is()
    {
        using var world = new SimulatedPool(a).Owing(1);
        (a.InGridEvent, a.UpwardMwh) = (true, 0.125);
        world.Run(60);
        AssertVolumes(world, [a], 1);
        Assert.Empty(world.Alarms);

        a.InGridEvent = false;
        world.Run(20);
        AssertVolumes(world, [a], 0.3);
        Assert.Contains("forced_outage", world.Alarms);
    }

    [Fact]
    public void Nothing_moves_while_the_broker_or_the_pool_is_away_or_when_they_return()
    {
        using var world = new SimulatedPool(a, b, c).Owing(1.5);
        world.AfterTick = () => AssertVolumes(world, [a, b, c], 0.5, 0.5, 0.5);
        world.SetBroker(up: false);
        world.Run(120);
        world.SetBroker(up: true);
        world.Run(60);
        world.KillPool();
        world.Run(60);
        world.RestartPool();
        world.Run(60);
        Assert.DoesNotContain(world.Events, happening => happening.GetProperty("event").GetString() is "alarm" or "forced_outage");
        Assert.Equal(1.5, world.Status.GetProperty("confirmed_mw").GetDouble());
    }

    [Fact]
    public void A_lost_command_is_repeated_under_its_id_and_a_lost_answer_does_no_harm()
    {
        using var world = new SimulatedPool(a).Owing(0.5);
        var losses = new Queue<bool>([true, false, true]);
        world.LosesMessage = () => losses.TryDequeue(out var lost) && lost;
        a.Commands.Clear();
        world.Owe((0, HourMs, 0.8));
        world.Run(20);
        Assert.Equal(a.Commands[0], a.Commands[1]);
        Assert.Equal([(StartMs, StartMs + HourMs, 0.8)], a.Schedule);
        Assert.True(world.Status.GetProperty("sites")[0].GetProperty("schedule_acknowledged").GetBoolean());
    }

    [Fact]
    public void A_site_that_takes_no_commands_is_covered_until_it_does()
    {
        a.TakesCommands = false;
        using var world = new SimulatedPool(a, b).Owing(0.8);
        AssertVolumes(world, [a, b], 0, 0.8);
        Assert.Equal(["site_unresponsive"], world.Alarms);

        a.TakesCommands = true;
        world.Run(120);
        AssertVolumes(world, [a, b], 0.4, 0.4);
    }

    [Fact]
    public void A_site_that_refuses_its_share_gets_less_and_one_that_loses_its_schedule_gets_it_again()
    {
        a.OwnRatingMw = 0.5;
        using var world = new SimulatedPool(a, b).Owing(1.4);
        AssertVolumes(world, [a, b], 0.34, 1);

        b.Schedule = [];
        world.Run(15);
        AssertVolumes(world, [a, b], 0.34, 1);
    }

    [Fact]
    public void A_coming_period_that_cannot_be_covered_is_shown()
    {
        using var world = new SimulatedPool(a, b).Owing(1);
        var answer = world.Owe((0, HourMs, 1), (HourMs, HourMs + QuarterMs, 2.5));
        world.Run(20);
        Assert.Contains("WARNING: the sites cannot hold the 2.5 MW from 2027-03-01 12:00 CET", answer.Message);
        var uncovered = Assert.Single(world.Status.GetProperty("uncovered").EnumerateArray());
        Assert.Equal("2027-03-01T11:00:00Z", uncovered.GetProperty("start").GetString());
        Assert.Equal(0.5, uncovered.GetProperty("uncovered_mw").GetDouble());
        Assert.Equal(["obligation_uncovered"], world.Alarms);
    }

    [Fact]
    public void A_long_obligation_goes_out_400_periods_at_a_time_and_the_same_one_is_not_sent_twice()
    {
        using var world = new SimulatedPool(a);
        (long, long, double)[] periods =
            [.. Enumerable.Range(0, 1_000).Select(at => (at * QuarterMs, (at + 1) * QuarterMs, 0.5 + (at % 2 / 2.0)))];
        world.Owe(periods);
        world.Run(20);
        world.Owe(periods);
        world.Run(20);
        Assert.Equal((1, StartMs + (400 * QuarterMs)), (a.Applied.Count, a.Schedule[^1].EndMs));

        world.NowMs += 24 * HourMs;
        world.Run(20);
        Assert.Equal(StartMs + (496 * QuarterMs), a.Schedule[^1].EndMs);
    }

    [Fact]
    public void A_large_pool_is_sent_its_schedules_250_at_a_time_and_cover_goes_first()
    {
        ModelSite[] sites = [.. Enumerable.Range(0, 1_000).Select(index => new ModelSite($"site{index}"))];
        using var world = new SimulatedPool(sites);
        world.Owe((0, HourMs, 500));
        world.Run(8);

        // The sites that cover are the last in the file, because the others have no room.
        Array.ForEach(sites[..900], site => site.PowerLimitMw = 0.5);
        sites[0].Tripped = true;
        world.Run(2);
        world.Owe((0, 2 * HourMs, 500));
        world.Run(0.5);
        Assert.Equal(250, sites.Count(site => site.Applied.Count == 2));
        Assert.Equal(500, sites.Sum(site => site.DeliveredMw(world.NowMs)), 1e-3);
    }

    [Fact]
    public void The_pool_goes_on_covering_after_its_clock_is_set_back()
    {
        using var world = new SimulatedPool(a, b).Owing(1);
        world.Run(600);
        world.NowMs -= 500_000;
        world.Run(10);
        a.Tripped = true;
        world.Run(6);
        AssertVolumes(world, [a, b], 0, 1);
    }

    [Fact]
    public void A_site_that_follows_a_meter_which_the_pool_file_does_not_allow_gets_no_volume()
    {
        const string Keys = "virtual_delivery_point = \"v\"\nzone = \"Ruien\"\n";
        ModelSite source = new("source", 0.5) { PoolKeys = Keys };
        ModelSite allowed = new("allowed", 0.5) { PoolKeys = Keys + "frequency_from = \"source\"", MeterTopic = "fcr/source" };
        a.MeterTopic = "fcr/source";
        using var world = new SimulatedPool(source, allowed, a).Owing(0.8);
        AssertVolumes(world, [source, allowed, a], 0.4, 0.4, 0);
        Assert.Equal(["shared_meter_not_allowed"], world.Alarms);
    }

    private static void AssertVolumes(SimulatedPool world, ModelSite[] sites, params double[] volumesMw) =>
        Assert.Equal(volumesMw, sites.Select(site => site.VolumeMw(world.NowMs)));
}
