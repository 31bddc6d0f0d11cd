using FcrController.Board;
using FcrController.Core.EliaTests;
using FcrController.Site;

namespace FcrController.Portable.Tests.Board;

public sealed class RestartTests
{
    private const long DayMs = 86_400_000;

    private static readonly SiteRecord Idle = new() { TimeUtcMs = 60_000 };
    private static readonly SiteRecord Delivering = Idle with { VolumeW = 1_000_000, DeviationMhz = -30 };

    [Fact]
    public void An_idle_board_restarts_on_day_400_and_says_so()
    {
        var desk = new Desk(uptimeMs: (400 * DayMs) - 20_000);
        Assert.False(desk.Run(19).Controller.HasStopped);

        Assert.True(desk.Run(5).Controller.HasStopped);
        Assert.Contains("planned_restart", string.Concat(desk.Broker.On("alarm")));
    }

    [Fact]
    public void A_board_that_finds_no_quiet_moment_goes_to_zero_and_restarts_on_day_460()
    {
        // Day 400 is 5 February 2026.
        var desk = new Desk(uptimeMs: (400 * DayMs) - 20_000).Run(5);
        const string Always = """[{"start":"2026-01-01T00:00:00Z","end":"2027-01-01T00:00:00Z","mw":1}]""";
        desk.Command(Desk.Envelope("s", "schedule", Always, expires: "2026-02-05T00:10:00Z"));
        Assert.False(desk.Run(60).Controller.HasStopped);
        desk = new Desk(flash: desk.Flash, uptimeMs: (460 * DayMs) - 30_000).Run(29);
        Assert.Equal((false, 500_000), (desk.Controller.HasStopped, desk.Inverter.InjectedW));

        desk.Run(3);

        Assert.Equal((true, 0), (desk.Controller.HasStopped, desk.Inverter.InjectedW));
    }

    [Fact]
    public void From_day_430_a_frequency_inside_the_deadband_is_quiet_enough()
    {
        Assert.False(IsDue(429, Delivering with { DeviationMhz = 10 }));
        Assert.True(IsDue(430, Delivering with { DeviationMhz = 10 }));
        Assert.False(IsDue(459, Delivering));
    }

    [Fact]
    public void No_event_test_block_quarter_hour_or_waiting_message_is_interrupted()
    {
        SiteRecord[] busy =
        [
            Idle with { Alert = true }, Idle with { WeightPpm = 1 }, Idle with { TestPhase = TestPhase.Waiting },
            Idle with { ChargeDischargeW = 50_000 }, Idle with { TimeUtcMs = 14 * 60_000 },
        ];

        Assert.True(IsDue(459, Idle));
        Assert.All(busy, record => Assert.False(IsDue(459, record)));
        Assert.False(PlannedRestart.IsDue(459 * DayMs, Idle, isSettled: false));
    }

    private static bool IsDue(int day, SiteRecord record) => PlannedRestart.IsDue(day * DayMs, record, isSettled: true);
}
