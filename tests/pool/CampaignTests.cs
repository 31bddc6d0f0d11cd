using FcrController.Pool.Tests.World;
using static FcrController.Pool.Tests.World.SimulatedPool;

namespace FcrController.Pool.Tests;

/// <summary>Sites fail and return at random, and so do the broker and the pool. FCR_POOL_SEEDS=n runs n seeds.</summary>
public sealed class CampaignTests
{
    private const int Minutes = 25;

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("FCR_POOL_SEEDS"), out var count) ? count : 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_obligation_is_covered_whenever_it_can_be_and_no_site_is_asked_too_much(int seed)
    {
        var random = new Random(seed);
        ModelSite[] sites = [.. Enumerable.Range(0, random.Next(2, 8))
            .Select(index => new ModelSite($"site{index}", random.Next(1, 21) / 10.0) { IsOldRelease = random.Next(4) == 0 })];
        using var world = new SimulatedPool(sites);
        var referee = new Referee(world, sites);
        world.AfterTick = referee.Check;
        world.LosesMessage = () => seed % 2 == 0 && random.Next(40) == 0;
        Oblige(world, referee, sites, random);

        List<(ModelSite Site, Action Mend)> faults = [];
        while (world.NowMs < StartMs + (Minutes * 60_000))
        {
            world.Run(random.Next(3) == 0 ? random.Next(1, 40) / 4.0 : random.Next(30, 90));
            var site = sites[random.Next(sites.Length)];
            var draw = random.Next(12);
            if (draw == 0)
            {
                Interrupt(world, random);
            }
            else if (draw == 1)
            {
                Oblige(world, referee, sites, random);
            }
            else if (faults.FindIndex(fault => fault.Site == site || draw < 4) is >= 0 and var place)
            {
                faults[place].Mend();
                referee.Changed(faults[place].Site, isLoss: false);
                faults.RemoveAt(place);
            }
            else
            {
                faults.Add((site, Break(site, random)));
                referee.Changed(site, isLoss: true);
            }
        }

        Assert.True(referee.Checks > 1_000 && referee.ChecksWithSiteOut > 0, "The seed has left too little time to check.");
    }

    private static void Oblige(SimulatedPool world, Referee referee, ModelSite[] sites, Random random)
    {
        var totalMw = sites.Sum(site => site.RatingMw);
        double[] quartersMw = [.. Enumerable.Range(0, 8).Select(_ => Math.Round(totalMw * random.Next(0, 11) / 10, 1))];
        world.Owe([.. quartersMw.Select((mw, quarter) => (quarter * QuarterMs, (quarter + 1) * QuarterMs, mw))]);
        referee.OwedMw = utcMs => quartersMw[(utcMs - StartMs) / QuarterMs];
        referee.Changed(null, isLoss: true);
    }

    private static void Interrupt(SimulatedPool world, Random random)
    {
        if (random.Next(2) == 0)
        {
            world.KillPool();
            world.Run(random.Next(1, 30));
            world.RestartPool();
        }
        else
        {
            world.SetBroker(up: false);
            world.Run(random.Next(1, 30));
            world.SetBroker(up: true);
        }
    }

    /// <summary>Returns what mends it.</summary>
    private static Action Break(ModelSite site, Random random)
    {
        switch (random.Next(5))
        {
            case 0:
                site.Tripped = true;
                return () => site.Tripped = false;
            case 1:
                site.InService = false;
                return () => site.InService = true;
            case 2:
                site.PowerLimitMw = site.RatingMw * random.NextDouble();
                return () => site.PowerLimitMw = 1.25 * site.RatingMw;
            case 3:
                site.UpwardMwh = 0.4 * site.RatingMw * random.NextDouble();
                return () => site.UpwardMwh = site.RatingMw;
            default:
                site.IsLinked = false;
                return () =>
                {
                    site.IsLinked = true;
                    site.Greet();
                };
        }
    }
}
