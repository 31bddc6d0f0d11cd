using System.Collections.Concurrent;
using System.Globalization;
using FcrController.Simulation.Tests.Checkers;
using FcrController.Site.Commands;

namespace FcrController.Simulation.Tests.Campaigns;

public class CampaignTests
{
    private const int HoursPerSeed = 8;
    private const int UsualSeeds = 125;

    /// <summary>FCR_SEED=n replays one seed, and FCR_SEED=n,count runs that many from n on.</summary>
    [Fact]
    public void A_thousand_hours_of_faults_and_lies_break_no_rule()
    {
        var chosen =
            Environment.GetEnvironmentVariable("FCR_SEED")?.Split(',').Select(n => int.Parse(n, CultureInfo.InvariantCulture)).ToArray();
        var (first, count) = chosen == null ? (0, UsualSeeds) : (chosen[0], chosen.Length > 1 ? chosen[1] : 1);
        var runs = new ConcurrentBag<(int Seed, string? Failure, long[] Judged, long[] Accepted)>();
        Parallel.For(first, first + count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var campaign = new Campaign(seed);
            runs.Add((seed, campaign.Run(HoursPerSeed), campaign.Judged, campaign.Accepted));
        });

        var failures = runs.OrderBy(run => run.Seed).Select(run => run.Failure).OfType<string>().ToList();
        Assert.True(
            failures.Count == 0,
            $"{failures.Count} of {count} seeds failed:\n{string.Join('\n', failures.Select(failure => failure.Split('\n')[0]))}\n\n"
            + string.Join("\n\n", failures.Take(40)));

        var judged = Enum.GetValues<Rule>().ToDictionary(rule => rule, rule => runs.Sum(run => run.Judged[(int)rule]));
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', judged.Select(rule => $"{rule.Value,12} {rule.Key}")));
        if (count >= UsualSeeds)
        {
            Assert.DoesNotContain(judged, rule => rule.Value == 0);
            Assert.DoesNotContain(Enum.GetValues<CommandKind>(), kind => runs.All(run => run.Accepted[(int)kind] == 0));
        }
    }

    [Fact]
    public void A_seed_gives_the_same_run_again()
    {
        Campaign first = new(4), second = new(4);
        Assert.Equal(first.Run(hours: 1), second.Run(hours: 1));
        Assert.Equal(first.Judged, second.Judged);
    }
}
