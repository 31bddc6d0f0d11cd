using FcrController.Pool.Tests.World;
using FcrController.TestSupport;

namespace FcrController.Pool.Tests;

public sealed class ReleasedStateTests
{
    /// <summary>The released fcrpool wrote the file at 10:45 UTC, while one site had yet to confirm the abort of a test.</summary>
    [Fact]
    public void The_state_of_release_0_2_0_opens_whole_and_its_abort_goes_on()
    {
        var south = new ModelSite("depot-south");
        using var world = new SimulatedPool(new ModelSite("quarry", 3), new ModelSite("depot-north"), south);
        File.Copy(Repository.PathOf("tests/pool/Released/state.json"), world.Folder.PathOf("state.json"));
        world.NowMs = DateTimeOffset.Parse("2026-12-20T10:46:00Z", null).ToUnixTimeMilliseconds();
        world.RestartPool();
        world.Run(10);

        Assert.Equal([3_000_000, 5_000_000], world.Pool.Plan.Obligation!.Select(period => period.VolumeW));
        Assert.Equal([(400_000, 400_000), (250_000, 0)], world.Pool.Trades.All.Select(trade => (trade.NetW(), trade.TradedW)));
        Assert.Equal("harbour (silent)", Assert.Single(world.Pool.Outages.All).Cause);
        Assert.Contains(south.Commands, command => command.Contains("abort", StringComparison.Ordinal));
    }
}
