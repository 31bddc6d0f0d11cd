using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using static FcrController.Simulation.Tests.World.Sites;

namespace FcrController.Simulation.Tests;

public class RestartAndClockTests
{
    private const long HourMs = 3_600_000;

    /// <summary>At 3 % SoC and −100 mHz, SoC is critical all along, so the transition starts 25 min after the first sample.</summary>
    private static SimulatedSite InTransition()
    {
        var site = new SimulatedSite(Reference + NoManagement, socPercent: 14).Run(1_652, deviationMhz: -100);
        Assert.Equal(0.5, site.Witness.Last.WeightPpm / 1e6, tolerance: 0.01);
        return site;
    }

    private static SiteCommand Schedule(CommandKind kind, int powerW, long fromMs = 0, long untilMs = 4 * HourMs)
    {
        var table = new Timetable(1);
        table.TryAdd(SimulatedSite.StartUtcMs + fromMs, SimulatedSite.StartUtcMs + untilMs, powerW);
        return new SiteCommand(kind) { Periods = table };
    }

    private static SimulatedSite Restart(SimulatedSite site, double downSeconds)
    {
        site.Kill();
        return site.Run(downSeconds).Boot();
    }

    [Fact]
    public void A_restart_in_a_transition_resumes_with_its_alert_weight_and_mean()
    {
        var site = Restart(InTransition(), 20).Run(10, deviationMhz: -160);
        var record = site.Witness.Last;
        Assert.True(record.Alert);
        Assert.Equal(0.6, record.WeightPpm / 1e6, tolerance: 0.01);

        // Four or five of the 150 steps hold −160 and the others −100.
        Assert.Equal(-58, record.ZeroMeanMhz);
    }

    [Fact]
    public void A_restart_does_not_set_back_the_five_minutes_to_Alert_State()
    {
        var site = Restart(new SimulatedSite(Reference).Run(200, deviationMhz: -120), 30).Run(68);
        Assert.False(site.Witness.Last.Alert);
        Assert.True(site.Run(6).Witness.Last.Alert);
    }

    [Fact]
    public void A_stop_of_over_a_minute_ends_the_Alert_State_but_not_Reserve_Mode()
    {
        var record = Restart(InTransition(), 200).Run(6).Witness.Last;
        Assert.Equal((false, 1_000_000), (record.Alert, record.WeightPpm));
    }

    [Fact]
    public void After_a_power_cut_that_lost_the_clock_it_resumes_where_it_was()
    {
        var site = InTransition();
        (site.ClockErrorMs, site.UtcTrusted) = (-SimulatedSite.StartUtcMs, false);
        var record = Restart(site, 30).Run(6).Witness.Last;
        Assert.Equal((true, true, false), (record.Alert, record.DeliversFcr, record.ClockTrusted));
        Assert.Equal(0.52, record.WeightPpm / 1e6, tolerance: 0.015);
    }

    [Theory]
    [InlineData(-20)]
    [InlineData(-60)]
    public void A_long_power_cut_that_lost_the_clock_is_found_out_by_the_grid_or_the_clock(int deviationMhz)
    {
        var site = InTransition();
        site.Kill();
        site.Run(86_400, deviationMhz).Bench.SetSoc(50);
        site.UtcTrusted = false;
        Assert.Equal(deviationMhz == -20, site.Boot().Run(5).Witness.Last.WeightPpm == 0);
        site.UtcTrusted = true;
        Assert.Equal((5_000 * deviationMhz, false), (site.Run(3).Bench.SetpointW, site.Witness.Last.Alert));
    }

    [Fact]
    public void Outdated_state_is_set_aside_with_a_warning()
    {
        var site = Restart(InTransition(), 3_600).Run(6);
        Assert.Equal(0, site.Witness.Last.WeightPpm);
        Assert.Equal([StateSlot.Controller], site.Disk.SetAsideSlots);
        Assert.Contains("saved_state_set_aside", site.Witness.Active);
    }

    [Fact]
    public void State_with_any_byte_changed_or_cut_off_is_set_aside()
    {
        var site = InTransition();
        var saved = site.Disk.Files[StateSlot.Controller];
        for (var at = 0; at < saved.Length; at++)
        {
            site.Disk.Files[StateSlot.Controller] = [.. saved[..at], (byte)(saved[at] ^ (1 << (at % 8))), .. saved[(at + 1)..]];
            site.Boot().Disk.Files[StateSlot.Controller] = saved[..at];
            site.Boot();
        }

        Assert.Equal(2 * saved.Length, site.Disk.SetAsideSlots.Count);
        Assert.Equal((0, true), (site.Run(6).Witness.Last.WeightPpm, site.Witness.Last.DeliversFcr));
    }

    [Fact]
    public void Version_1_of_the_saved_instructions_opens()
    {
        // "FCRS", 1; out of service; one period of 0.8 MW over the first hour of 2026-03-02; no blocks.
        byte[] content =
            Convert.FromHexString("46435253" + "00000001" + "00" + "00000001" + "001E0CC0" + "001E0CC4" + "000C3500" + "00000000");
        var crc = Core.SavedState.Crc16.Of(content, content.Length);
        var site = new SimulatedSite(Scheduled + Meinberg + SunSpec);
        site.Disk.Files[StateSlot.Instructions] = [.. content, 0, 0, (byte)(crc >> 8), (byte)crc];
        var record = site.Boot().Run(6).Witness.Last;
        Assert.Equal((false, 800_000), (record.InService, record.VolumeW));
    }

    [Fact]
    public void Ordered_blocks_are_delivered_after_a_restart_and_reported_if_it_lasted_through_them()
    {
        var site = new SimulatedSite(Reference, socPercent: 30).Run(1_810);
        Assert.Equal([(SimulatedSite.StartUtcMs + (5 * HourMs / 4), 250_000), (SimulatedSite.StartUtcMs + (6 * HourMs / 4), 250_000)],
            site.Witness.Ordered);
        Assert.Equal(250_000, Restart(site, 10).Run(2_690).Bench.SetpointW);

        // Down from 10 s into the first block until after the second.
        Restart(site, 1_800).Run(6);
        Assert.Equal([890.0, 900], site.Witness.Undelivered.Select(block => block.MissingJ / 250_000.0), (a, b) => Math.Abs(a - b) <= 10);
    }

    [Fact]
    public void Schedule_service_state_and_a_running_test_survive_a_restart()
    {
        var site = new SimulatedSite(Scheduled + Meinberg + SunSpec + NoManagement).Run(30);
        site.Execute(Schedule(CommandKind.Schedule, 600_000));
        var nowMs = site.UtcMs;
        var test = new TestRequest { Kind = TestKind.Capacity, SignalUtcMs = nowMs, StartUtcMs = nowMs + 120_000, VolumeW = 500_000 };
        site.Execute(new SiteCommand(CommandKind.StartTest) { Test = test });
        Assert.Equal(-510_000, Restart(site.Run(130), 5).Run(5).Bench.SetpointW);
        Assert.Equal(600_000, site.Witness.Last.VolumeW);

        site.Execute(new SiteCommand(CommandKind.TakeOutOfService));
        Assert.Equal([TestEnding.Aborted], site.Witness.TestEndings);
        Assert.Equal(0, Restart(site, 7_200).Run(6, deviationMhz: -100).Bench.SetpointW);
        site.Execute(new SiteCommand(CommandKind.ReturnToService));
        Assert.Equal(-300_000, site.Run(0.1).Bench.SetpointW);
    }

    [Fact]
    public void A_damaged_file_does_not_put_a_site_back_in_service()
    {
        var site = new SimulatedSite(Reference).Run(6, deviationMhz: -100);
        site.Execute(new SiteCommand(CommandKind.TakeOutOfService));
        site.Disk.Files[StateSlot.Instructions][9] ^= 1;
        Assert.Equal(0, Restart(site, 2).Run(10).Bench.SetpointW);
        Assert.Equal(0, Restart(site, 2).Run(10).Bench.SetpointW);
    }

    [Fact]
    public void The_first_record_of_a_healthy_site_is_whole()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var site = new SimulatedSite(Reference, seed: seed);
            site.Witness.RecordTaken += record => Assert.Equal(-100, record.DeviationMhz);
            Assert.True(Restart(site.Run(0, deviationMhz: -100), seed / 10.0).Run(6).Witness.Last.DeliversFcr);
        }
    }

    [Fact]
    public void A_quiet_hour_saves_once_a_minute()
    {
        var site = new SimulatedSite(Reference).Run(3_600, deviationMhz: 5);

        // And once at the start.
        Assert.Equal(61, site.Disk.Saves);
    }

    [Theory]
    [InlineData(HourMs + 700)]
    [InlineData(-HourMs - 700)]
    public void A_step_of_the_wall_clock_leaves_the_timers_alone(long stepMs)
    {
        var site = InTransition();
        var weightPpm = site.Witness.Last.WeightPpm;
        site.Witness.RecordTaken += record => Assert.Equal(0, record.TimeUtcMs % 2_000);
        site.ClockErrorMs = stepMs;
        Assert.Equal(weightPpm + 200_000, site.Run(60).Witness.Last.WeightPpm, tolerance: 7_000);
        Assert.InRange(site.UtcMs - site.Witness.Last.TimeUtcMs, 0, 1_999);
        Assert.Contains("clock_stepped", site.Witness.Active);
    }

    [Fact]
    public void No_schedule_is_followed_on_an_untrusted_clock()
    {
        var site = new SimulatedSite(Scheduled + Meinberg + SunSpec).Run(4, deviationMhz: -100);
        site.Execute(Schedule(CommandKind.Schedule, 600_000));
        Assert.Equal(-300_000, site.Run(1).Bench.SetpointW);

        site.UtcTrusted = false;
        Assert.Equal((0, false), (site.Run(3).Bench.SetpointW, site.Witness.Last.DeliversFcr));
        Assert.Contains("clock_untrusted", site.Witness.Active);
    }

    [Fact]
    public void A_schedule_beyond_the_prequalified_volume_changes_nothing()
    {
        var site = new SimulatedSite(Scheduled + Meinberg + SunSpec).Run(4);
        site.Execute(Schedule(CommandKind.Schedule, 600_000));
        Assert.Equal(CommandStatus.Invalid, site.Execute(Schedule(CommandKind.Schedule, 1_000_001)).Status);
        Assert.Equal(CommandStatus.Conflict, site.Execute(Schedule(CommandKind.Blocks, 100_000)).Status);
        Assert.Equal(600_000, site.Run(2).Witness.Last.VolumeW);
    }

    [Fact]
    public void An_outside_setpoint_uses_only_the_headroom_and_lapses()
    {
        var site = new SimulatedSite(Reference + "[energy_management]\nstrategy = 'external'\n").Run(4);
        site.Execute(Schedule(CommandKind.Blocks, 100_000));
        site.Execute(new SiteCommand(CommandKind.OutsideSetpoint) { PowerW = 1_000_000, ValidForMs = 10_000 });
        Assert.Equal((250_000, 250_000), (site.Run(9).Bench.SetpointW, site.Witness.Last.ChargeDischargeW));
        Assert.Equal(100_000, site.Run(1.3).Bench.SetpointW);
    }

    [Fact]
    public void Shutdown_leaves_zero_and_says_so_only_once_that_is_confirmed()
    {
        var site = new SimulatedSite(Reference).Run(5, deviationMhz: -200);
        site.Loop!.BeginShutdown();
        Assert.False(site.Loop.Devices.Fleet.AtZero);
        Assert.Equal((0, true), (site.Run(1.5).Bench.SetpointW, site.Loop.Devices.Fleet.AtZero));
        Assert.NotEqual(Unknown.Value, site.Witness.Last.DeviationMhz);
    }
}
