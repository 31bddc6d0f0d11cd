using System;
using System.Text.Json;
using FcrController.Board.Settings;
using FcrController.BoardBenchmark;
using FcrController.SelfTest;

namespace FcrController.Portable.Tests;

/// <summary>These count instructions and use no real clock, so they give the same result on any machine.</summary>
public sealed class SpeedTests
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    [Theory]
    [InlineData(1, 70_000)]
    [InlineData(4, 140_000)]
    public void A_second_of_control_stays_within_its_instructions_and_close_to_the_estimate(int inverters, int most)
    {
        var counted = Measurements.Control(inverters).Instructions;
        var estimated = BoardLoad.Of(new MemoryPlant(inverters, 50).Describe(followsSchedule: true, hasPowerMeter: true));

        Assert.InRange(counted, 1, most);
        Assert.InRange(estimated, counted, counted * 5 / 4);
    }

    [Fact]
    public void A_days_schedule_stays_within_its_instructions() => Assert.InRange(Measurements.Schedule().Instructions, 50_000, 500_000);

    [Fact]
    public void So_does_one_that_is_indented_and_in_local_time()
    {
        var midnight = new DateTimeOffset(2025, 1, 1, 1, 0, 0, TimeSpan.FromHours(1));
        var body = Enumerable.Range(0, 96)
            .Select(i => new { start = midnight.AddMinutes(15 * i), end = midnight.AddMinutes(15 * (i + 1)), mw = 0.9 });
        var envelope = new { id = "second", expires = midnight.AddMinutes(30), command = "schedule", body };

        Assert.InRange(Measurements.Schedule(JsonSerializer.SerializeToUtf8Bytes(envelope, Indented)).Instructions, 50_000, 500_000);
    }

    [Fact]
    public void At_a_boards_speed_a_schedule_a_stop_and_a_second_schedule_are_all_answered_and_end_right()
    {
        var board = Measurements.Delivering(inverters: 1).Workload;
        board.Hold(-100, 2);
        board.Rig.WorkTakesTime = true;
        board.Rig.LongestHeartbeatPauseMs = 0;

        board.SendDaySchedule("older", 600_000);
        board.Rig.Run(300);
        board.SendService("stop", false);
        board.SendDaySchedule("newer", 800_000);
        board.Hold(-100, 1);

        // The first schedule is still being read.
        Assert.Equal(0, (int)board.Plant.InjectedW);
        board.Hold(-100, 15);
        var answers = Answers((string)board.Around.Acknowledgements);
        Assert.Equal(["first accepted", "stop accepted", "older accepted", "newer accepted"], answers);
        Assert.Equal(0, (int)board.Plant.InjectedW);

        // The external watchdog allows 3 s.
        Assert.InRange((long)board.Rig.LongestHeartbeatPauseMs, 250, 1_000);
        Assert.InRange((long)board.Rig.LongestControlTurnMs, 1, 300);

        board.Rig.CutPower();
        board.Hold(-100, 15);
        Assert.Equal(0, (int)board.Plant.InjectedW);
        board.SendService("go", true);
        board.Hold(-100, 10);
        Assert.Equal(400_000, (int)board.Plant.InjectedW);
    }

    [Fact]
    public void At_a_boards_speed_four_inverters_start_and_deliver_in_every_Time_Step_while_a_schedule_is_read()
    {
        var board = new CountedBoard(inverters: 4).Workload;
        board.Rig.WorkTakesTime = true;
        board.Hold(-100, 10);
        board.SendDaySchedule("first", 4_000_000);
        board.Hold(-100, 20);

        // Getting to know four inverters at once keeps the control thread busy. The watchdog allows 3 s.
        Assert.InRange((long)board.Rig.LongestHeartbeatPauseMs, 250, 2_500);
        board.Rig.LongestHeartbeatPauseMs = 0;
        board.SendDaySchedule("second", 4_000_000);
        for (var step = 0; step < 20; step++)
        {
            var deviationMhz = -100 + (2 * step);
            board.Hold(deviationMhz, 2);

            // 4 MW at 200 mHz is 20 kW for each mHz.
            Assert.Equal(-20_000.0 * deviationMhz, (int)board.Plant.InjectedW, tolerance: 400);
            Assert.Contains("\"dp_fcr\":1,", (string)board.Around.LatestRecord);
        }

        Assert.Equal(["first accepted", "second accepted"], Answers((string)board.Around.Acknowledgements));
        Assert.InRange((long)board.Rig.LongestHeartbeatPauseMs, 250, 1_000);
    }

    private static IEnumerable<string> Answers(string lines) => lines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => JsonElement.Parse(line)).Select(ack => $"{ack.GetProperty("id")} {ack.GetProperty("status")}");
}
