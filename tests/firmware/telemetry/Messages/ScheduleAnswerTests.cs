using CsCheck;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Site.Commands;

namespace FcrController.Telemetry.Tests.Messages;

/// <summary>It is 10:05 UTC on 1 March 2026, and hours count from that day's midnight.</summary>
public sealed class ScheduleAnswerTests
{
    private const long MidnightUtcMs = 1_772_323_200_000;
    private const long NowUtcMs = MidnightUtcMs + (605 * 60_000);

    private CommandDesk desk = Desk(followsSchedule: true);

    [Fact]
    public void The_answer_says_what_changed_and_until_when_the_site_is_covered()
    {
        // From 10:00 to 12:00 there are 8 quarter-hours, and from 20:00 to 24:00 there are 16.
        Assert.Equal(
            "It changes 24 quarter-hours, first at 2026-03-01T10:00:00Z from 0 MW to 0.8 MW. The site is covered until "
            + "2026-03-01T16:00:00Z; later periods lie between 2026-03-01T20:00:00Z and 2026-03-02T00:00:00Z.",
            Send((8, 12, 800_000), (12, 16, 0), (20, 24, 1_000_000)).Message);
        Assert.Equal(
            "Nothing changes from now on. The site is covered until 2026-03-02T00:00:00Z.",
            Send((9, 11, 800_000), (11, 12, 800_000), (12, 20, 0), (20, 24, 1_000_000)).Message);
    }

    [Fact]
    public void Only_a_drop_of_the_volume_in_force_is_warned_of()
    {
        Send((8, 12, 800_000));

        Assert.DoesNotContain("WARNING", Send((8, 11, 800_000)).Message);
        Assert.DoesNotContain("WARNING", Send((8, 11, 900_000)).Message);
        Assert.EndsWith("WARNING: the volume in force drops from 0.9 MW to 0.5 MW.", Send((8, 11, 500_000)).Message);
        var emptied = Send();
        Assert.Equal((CommandStatus.Accepted, Unknown.Wide), (emptied.Status, emptied.CoveredUntilUtcMs));
        Assert.EndsWith("The site is not covered now. WARNING: the volume in force drops from 0.5 MW to 0 MW.", emptied.Message);
    }

    [Fact]
    public void A_schedule_that_has_ended_changes_nothing()
    {
        Send((8, 12, 800_000));

        var answer = Send((4, 10, 1_000_000));

        Assert.Equal((CommandStatus.Invalid, At(12)), (answer.Status, answer.CoveredUntilUtcMs));
        Assert.StartsWith("Nothing changes", Send((8, 12, 800_000)).Message);
    }

    /// <summary>From 12:00 the profile takes about an hour, and its follow-up ends a few minutes after 17:00.</summary>
    [Theory]
    [InlineData(8, 11, 1_000_000, "Accepted")]
    [InlineData(8, 12, 1_000_000, "Conflict")]
    [InlineData(17, 20, 1_000_000, "Conflict")]
    [InlineData(18, 20, 1_000_000, "Accepted")]
    [InlineData(8, 20, 0, "Accepted")]
    public void A_prequalification_is_refused_while_a_volume_is_scheduled(int fromHour, int toHour, int volumeW, string status)
    {
        Send((fromHour, toHour, volumeW));

        var answer = Test(TestKind.Prequalification);

        Assert.Equal((status, status == "Conflict"), (answer.Status.ToString(), answer.Message.Contains("Art. II.7.8")));
    }

    [Fact]
    public void An_availability_test_needs_its_volume_and_is_not_refused_for_it()
    {
        Send((8, 20, 1_000_000));

        Assert.Equal(CommandStatus.Accepted, Test(TestKind.Capacity).Status);
    }

    [Fact]
    public void A_schedule_that_meets_a_coming_prequalification_warns()
    {
        Test(TestKind.Prequalification);

        Assert.Contains("during the prequalification", Send((16, 20, 1_000_000)).Message);
    }

    [Fact]
    public void A_site_that_always_delivers_takes_a_prequalification_with_a_warning()
    {
        desk = Desk(followsSchedule: false);

        var answer = Test(TestKind.Prequalification);

        Assert.Equal(CommandStatus.Accepted, answer.Status);
        Assert.Matches("^WARNING.*Art. II.7.8", answer.Message);
    }

    [Fact]
    public void The_change_is_what_comparing_each_hour_gives()
    {
        // A negative power stands for an hour that is left out.
        var day = Gen.Int[-1, 2].Array[24];
        Gen.Select(day, day).Sample(
            (before, after) =>
            {
                static Timetable Of(int[] hours) =>
                    Table([.. hours.Index().Where(h => h.Item >= 0).Select(h => (h.Index, h.Index + 1, h.Item))]);
                var changed = Enumerable.Range(10, 14).Where(hour => Math.Max(before[hour], 0) != Math.Max(after[hour], 0)).ToList();

                var change = new TimetableChange(Of(before), Of(after), NowUtcMs);

                Assert.Equal((4 * changed.Count, changed.Count == 0 ? Unknown.Wide : At(changed[0])), (change.Quarters, change.FirstUtcMs));
            },
            seed: "0000000000aa",
            threads: 1);
    }

    private static long At(int hour) => MidnightUtcMs + (hour * 3_600_000L);

    private static CommandDesk Desk(bool followsSchedule)
    {
        var settings = new ControllerSettings
        {
            FcrW = 1_000_000,
            RatedW = 1_250_000,
            CapacityJ = 7_200_000_000,
            FollowsSchedule = followsSchedule,
        };
        var controller = new Controller(settings, null);
        controller.Step(new ControllerInputs { MonotonicMs = 0, UtcMs = NowUtcMs });
        return new CommandDesk(settings, controller, new Instructions());
    }

    private static Timetable Table((int FromHour, int ToHour, int PowerW)[] periods)
    {
        var table = new Timetable(periods.Length);
        Assert.All(periods, period => Assert.True(table.TryAdd(At(period.FromHour), At(period.ToHour), period.PowerW)));
        return table;
    }

    private CommandResult Send(params (int FromHour, int ToHour, int PowerW)[] periods) =>
        desk.Apply(new SiteCommand(CommandKind.Schedule) { Periods = Table(periods) }, 0, NowUtcMs);

    private CommandResult Test(TestKind kind)
    {
        var test = new TestRequest { Kind = kind, SignalUtcMs = NowUtcMs, StartUtcMs = At(12), VolumeW = 1_000_000 };
        return desk.Apply(new SiteCommand(CommandKind.StartTest) { Test = test }, 0, NowUtcMs);
    }
}
