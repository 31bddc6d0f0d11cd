using FcrController.Board.Commands;

namespace FcrController.Portable.Tests.Board;

/// <summary>What only a board does with commands. <see cref="BoardPolicyTests"/> has what it shares with fcrd.</summary>
public sealed class CommandTests
{
    private const string CapacityTest = """{"kind":"capacity","start":"2025-01-01T00:03:00Z","mw":1}""";

    private readonly Desk desk = new Desk().Run(5);

    [Fact]
    public void A_schedule_is_acknowledged_followed_and_kept_across_a_restart()
    {
        Assert.Equal(0, desk.Inverter.InjectedW);

        Assert.Equal("accepted", desk.Command(Desk.Schedule("s1", "0.8")).Status);

        Assert.Equal("s1", desk.Broker.On("ack")[0].GetProperty("id").GetString());
        Assert.Equal(400_000, desk.Inverter.InjectedW);
        desk.Restart();
        Assert.Equal(400_000, desk.Run(20).Inverter.InjectedW);
    }

    [Fact]
    public void A_test_runs_and_its_end_is_published()
    {
        desk.Meter.DeviationMhz = 0;
        Assert.Equal("accepted", desk.Command(Desk.Envelope("t1", "test", CapacityTest)).Status);

        Assert.Equal(1_020_000, desk.Run(300).Inverter.InjectedW);
        Assert.Equal("completed", Assert.Single(desk.Run(360).Broker.On("test")).GetProperty("ending").GetString());
    }

    [Fact]
    public void A_command_that_expires_while_it_waits_does_not_run()
    {
        desk.Broker.Send(Desk.Schedule("s", "1"));
        desk.Plant.Pass(600_000);

        Assert.Contains("expired", Assert.Single(desk.Run(5).Broker.On("ack")).GetProperty("message").GetString());
        Assert.Equal(0, desk.Inverter.InjectedW);
    }

    [Fact]
    public void A_command_over_64_KiB_is_refused_with_its_id()
    {
        AssertRefused(desk.Command($$"""{"body":[{{new string(' ', 65_536)}}],"command":"schedule","id":"long"}"""), "64 KiB");

        Assert.Equal("long", Assert.Single(desk.Broker.On("ack")).GetProperty("id").GetString());
    }

    [Fact]
    public void A_stop_is_not_undone_by_a_command_that_it_overtook()
    {
        desk.Broker.Send(Desk.Schedule("s", "1") + new string(' ', 1_000));
        desk.Broker.Send(Desk.Service("go", inService: true));
        desk.Broker.Send(Desk.Service("stop", inService: false));

        Assert.Equal(["stop accepted", "s accepted", "go conflict"], desk.Run(5).Answers());
        Assert.Equal(0, desk.Inverter.InjectedW);
    }

    [Fact]
    public void A_return_to_service_that_follows_a_stop_stands_and_a_repeated_stop_overtakes_nothing()
    {
        desk.Command(Desk.Service("stop", inService: false));
        desk.Broker.Send(Desk.Schedule("s", "1") + new string(' ', 1_000));
        desk.Broker.Send(Desk.Service("go", inService: true));
        desk.Broker.Send(Desk.Service("stop", inService: false));

        Assert.Equal(["stop accepted", "stop conflict", "s accepted", "go accepted"], desk.Run(10).Answers());
        Assert.Equal(500_000, desk.Inverter.InjectedW);
    }

    [Fact]
    public void Schedules_that_fill_the_queue_leave_room_for_a_stop()
    {
        for (var i = 0; i <= CommandQueue.MostBeforeLong; i++)
        {
            desk.Broker.Send(Desk.Schedule($"s{i}", "1") + new string(' ', 1_000));
        }

        desk.Broker.Send(Desk.Service("stop", inService: false));

        Assert.Equal(["s8 conflict", "stop accepted", .. Enumerable.Range(0, 8).Select(i => $"s{i} accepted")], desk.Run(2).Answers());
    }

    [Fact]
    public void No_answer_goes_out_before_the_flash_has_the_command()
    {
        desk.Broker.Send(Desk.Schedule("s", "1"));

        // The store catches whatever a write throws, a failed assertion too.
        var answeredEarly = false;
        desk.Flash.BeforeWrite = () => answeredEarly |= desk.Broker.On("ack").Count > 0;
        while (desk.Broker.On("ack").Count == 0)
        {
            desk.Rig.Run(1);
        }

        Assert.False(answeredEarly);
        desk.Flash.BeforeWrite = null;
        desk.Restart();

        Assert.Equal(500_000, desk.Run(20).Inverter.InjectedW);
    }

    [Theory]
    [InlineData(400, "accepted")]
    [InlineData(401, "invalid")]
    public void A_schedule_has_at_most_400_periods(int count, string status)
    {
        var start = new System.DateTime(2025, 1, 1);
        var periods = Enumerable.Range(0, count)
            .Select(i => $$"""{"start":"{{start.AddHours(i):s}}Z","end":"{{start.AddHours(i + 1):s}}Z","mw":1}""");

        Assert.Equal(status, desk.Command(Desk.Envelope("s", "schedule", $"[{string.Join(',', periods)}]")).Status);
    }

    [Fact]
    public void A_burst_is_answered_in_full_and_a_command_turned_away_can_be_sent_again()
    {
        for (var i = 0; i <= CommandQueue.MostWaiting; i++)
        {
            desk.Broker.Send(Desk.Schedule($"s{i}", "1"));
        }

        var statuses = desk.Run(3).Broker.On("ack").Select(ack => ack.GetProperty("status").GetString());

        Assert.Equal(["conflict", .. Enumerable.Repeat("accepted", 32)], statuses);
        Assert.Equal("accepted", desk.Command(Desk.Schedule("s32", "1")).Status);
    }

    [Fact]
    public void No_live_id_is_forgotten_to_make_room_and_a_stop_needs_none()
    {
        for (var i = 0; i < BoardCommands.MostIds; i++)
        {
            desk.Command(Desk.Schedule($"s{i}", "0"));
        }

        AssertRefused(desk.Command(Desk.Schedule("more", "1")), "Too many");
        Assert.Equal("accepted", desk.Command(Desk.Service("stop", inService: false)).Status);
        var later = Desk.Envelope("more", "service", """{"in_service":true}""", expires: "2025-01-01T00:30:00Z");
        Assert.Equal("accepted", desk.Run(600).Command(later).Status);
    }

    [Fact]
    public void With_a_broken_flash_the_site_can_still_be_stopped_and_says_what_it_could_not_save()
    {
        desk.Command(Desk.Schedule("s", "1"));
        desk.Flash.CutAfterBytes = 0;

        var (status, message) = desk.Command(Desk.Envelope("stop", "service", """{"in_service":false}"""));

        Assert.Equal(("accepted", 0), (status, desk.Inverter.InjectedW));
        Assert.Contains("not saved yet", message);
        Assert.Contains(desk.Run(60).Broker.On("alarm"), alarm => alarm.GetProperty("name").GetString() == "state_not_saved");
    }

    [Fact]
    public void A_board_that_takes_no_commands_does_not_subscribe()
    {
        Assert.Equal("fcr/a/command", desk.Broker.Subscription);
        Assert.Null(new Desk(takesCommands: false).Run(5).Broker.Subscription);
    }

    private void AssertRefused((string? Status, string? Message) answer, string why)
    {
        Assert.NotEqual("accepted", answer.Status);
        Assert.Contains(why, answer.Message);
        Assert.Equal(0, desk.Run(2).Inverter.InjectedW);
    }
}
