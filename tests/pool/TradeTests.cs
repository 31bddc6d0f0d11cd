using FcrController.Pool.Tests.World;
using FcrController.Pool.Trades;
using FcrController.Site.Commands;
using static FcrController.Pool.Tests.World.SimulatedPool;
using static FcrController.Pool.Tests.World.SimulatedSite;

namespace FcrController.Pool.Tests;

public sealed class TradeTests : IDisposable
{
    private readonly SimulatedPool world = new(new ModelSite("a"), new ModelSite("b"), new ModelSite("c"));

    public void Dispose() => world.Dispose();

    [Fact]
    public void Blocks_are_netted_into_lots_with_the_remainder_shown_and_a_repeat_counts_once()
    {
        Order(0, quarter: 4, 0.25);
        Order(1, quarter: 4, 0.2);
        Order(1, quarter: 4, 0.2);
        Order(2, quarter: 4, -0.08);
        Order(0, quarter: 5, -0.15);
        Order(0, quarter: 6, 0.05);
        Assert.Equal(
            """
            start,end,side,mw,remainder_mw,net_mw,traded_mw,open_mw,sites,gate
            2027-03-01T11:00:00Z,2027-03-01T11:15:00Z,buy,0.3,0.07,0.37,0,0.3,3,2027-03-01T10:55:00Z
            2027-03-01T11:15:00Z,2027-03-01T11:30:00Z,sell,-0.1,-0.05,-0.15,0,-0.1,1,2027-03-01T11:10:00Z
            2027-03-01T11:30:00Z,2027-03-01T11:45:00Z,,0,0.05,0.05,0,0,1,2027-03-01T11:25:00Z

            """,
            TradeList.Csv(world.Pool.Trades));
    }

    [Fact]
    public void An_untraded_quarter_hour_raises_an_alarm_near_its_gate_and_again_if_a_late_block_changes_it()
    {
        // It starts at 10:30, so its gate is at 10:25 and the alarm at 10:10.
        Order(0, quarter: 2, 0.25);
        world.Run(599);
        Assert.Empty(world.Alarms);
        world.Run(2);
        Assert.Equal(["trade_due"], world.Alarms);

        Assert.Equal(CommandStatus.Conflict, world.Pool.Trades.Mark(StartMs + QuarterMs, null).Result.Status);
        Assert.Equal(CommandStatus.Invalid, world.Pool.Trades.Mark(StartMs + (2 * QuarterMs), 250_000).Result.Status);
        Assert.Equal(CommandStatus.Accepted, world.Pool.Trades.Mark(StartMs + (2 * QuarterMs), null).Result.Status);
        world.KillPool();
        world.RestartPool();
        world.Run(10);
        Assert.Empty(world.Alarms);

        Order(1, quarter: 2, 0.05);
        world.Run(1);
        Assert.Equal(["trade_due"], world.Alarms);
        Assert.Equal(0.1, world.Status.GetProperty("trades")[0].GetProperty("open_mw").GetDouble());
    }

    private void Order(int site, int quarter, double mw) => world.Deliver(site, "block",
        $$"""{"time_utc":"{{Iso(StartMs)}}","event":"block_ordered","start":"{{Iso(StartMs + (quarter * QuarterMs))}}","mw":{{mw}}}""");
}
