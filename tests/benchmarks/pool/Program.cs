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
    if (parsed.GetValue(sites) < 20 || parsed.GetValue(seconds) < 10)
    {
        throw new BadInputException("A run needs at least --sites 20 and --seconds 10.");
    }

    List<Figures> runs = [];
    foreach (var count in (int[])[parsed.GetValue(sites) / 10, parsed.GetValue(sites)])
    {
        using var load = new Load(count, parsed.GetValue(embedded));
        var run = await load.MeasureAsync(parsed.GetRequiredValue(program), parsed.GetValue(seconds));
        var sums = run.Sums;
        Console.WriteLine($"""
            {count} sites: {100 * run.Cores:0.0} % of a core, {run.PeakMb:0} MB at the peak, a trip covered in {run.CoverSeconds:0.0} s.
              Of {sums.Due} sums due, {sums.Missing} missing, {sums.Late} late, {sums.Incomplete} incomplete and {sums.Wrong} wrong.
              From a Time Step to its sum at a subscriber: {sums.MedianMs} ms at the median, {sums.WorstMs} ms at worst.
              The simulated sites took up to {run.SitesLateMs} ms of that to send their records.
            """);
        runs.Add(run);
    }

    var (small, large) = (runs[0], runs[1]);
    var (timeRatio, memoryRatio) = (large.Cores / small.Cores, large.PeakMb / small.PeakMb);
    Console.WriteLine($"Ten times the sites took {timeRatio:0.0} times the processor time and {memoryRatio:0.0} times the memory.");
    var passed = runs.TrueForAll(run => run is { Cores: < 1, PeakMb: < 200, Sums.Passed: true, CoverSeconds: <= 20 })
        && timeRatio <= 10 && memoryRatio <= 10;
    Console.WriteLine($"{(passed ? "PASSED" : "FAILED")}: one core, 200 MB, every sum right in 1 s, cover in 20 s, at most tenfold cost.");
    return passed ? ExitStatus.Done : ExitStatus.Failed;
});
return await CommandRunner.RunAsync(root, args, Console.Out, Console.Error);
