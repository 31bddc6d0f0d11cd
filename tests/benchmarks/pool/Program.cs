using System.CommandLine;
using FcrController.CommandLine;
using FcrController.PoolBenchmark;

var program = new Option<string>("--fcrpool") { Description = "The program to measure.", Required = true };
var sites = new Option<int>("--sites") { Description = "In the large pool; the small one has a tenth.", DefaultValueFactory = _ => 2_000 };
var seconds = new Option<int>("--seconds") { Description = "How long each pool is measured.", DefaultValueFactory = _ => 120 };
var embedded = new Option<bool>("--embedded") { Description = "Use the pool's own broker, and not Mosquitto." };
var root = new RootCommand("Loads fcrpool with simulated sites, each on its own connection.") { program, sites, seconds, embedded };
root.SetAction(async (parsed, _) =>
{
    Console.WriteLine("sites  % of a core  peak MB  sum out, ms: median  worst  complete sums  trip covered, s");
    List<Figures> runs = [];
    foreach (var count in (int[])[parsed.GetValue(sites) / 10, parsed.GetValue(sites)])
    {
        using var load = new Load(count, parsed.GetValue(embedded));
        var run = await load.MeasureAsync(parsed.GetRequiredValue(program), TimeSpan.FromSeconds(parsed.GetValue(seconds)));
        Console.WriteLine($"{count,5}  {100 * run.Cores,11:0.0}  {run.PeakMb,7:0}  {run.DelaysMs[run.DelaysMs.Length / 2],19}  "
            + $"{run.DelaysMs[^1],5}  {$"{run.CompleteSums} of {run.DelaysMs.Length}",13}  {run.CoverSeconds,15:0.0}");
        runs.Add(run);
    }

    var (small, large) = (runs[0], runs[1]);
    Console.WriteLine($"Ten times the sites took {large.Cores / small.Cores:0.0} times the processor time "
        + $"and {large.PeakMb / small.PeakMb:0.0} times the memory.");
    var passed = large is { Cores: < 1, PeakMb: < 200, DelaysMs: [.., <= 1_000], CoverSeconds: <= 20 }
        && large.CompleteSums == large.DelaysMs.Length && large.Cores <= 10 * small.Cores;
    Console.WriteLine($"{(passed ? "PASSED" : "FAILED")}: one core, 200 MB, complete sums in 1 s, cover in 20 s, at most tenfold cost.");
    return passed ? ExitStatus.Done : ExitStatus.Failed;
});
return await CommandRunner.RunAsync(root, args, Console.Out, Console.Error);
