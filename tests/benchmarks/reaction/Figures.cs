using System.Diagnostics;

namespace FcrController.ReactionBenchmark;

internal sealed class Figures(Process controller)
{
    private readonly List<double> reactionsMs = [];
    private readonly List<double> socatMs = [];
    private readonly List<double> residentMb = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan cpuAtStart = controller.TotalProcessorTime;

    public void Add(double reactionMs, double forwardedMs)
    {
        reactionsMs.Add(reactionMs);
        socatMs.Add(forwardedMs);
        if (clock.Elapsed.TotalSeconds >= residentMb.Count)
        {
            controller.Refresh();
            residentMb.Add(controller.WorkingSet64 / 1e6);
        }
    }

    /// <summary>True if the targets are met. Under load only the tail and the memory have one.</summary>
    public bool Print(TextWriter output, bool loaded, double mostMb)
    {
        controller.Refresh();
        var cpuPercent = 100 * (controller.TotalProcessorTime - cpuAtStart) / clock.Elapsed;
        var ratio = Quantile(reactionsMs, 0.5) / Quantile(socatMs, 0.5);
        var peakMb = controller.PeakWorkingSet64 / 1e6;
        output.WriteLine($"{reactionsMs.Count} telegrams in {clock.Elapsed.TotalSeconds:0} s");
        foreach (var (name, times) in new[] { ("fcrd ", reactionsMs), ("socat", socatMs) })
        {
            output.WriteLine(
                $"{name} median {Quantile(times, 0.5):0.000} ms, p99 {Quantile(times, 0.99):0.000} ms, longest {times.Max():0.000} ms");
        }

        var fifths = Enumerable.Range(1, 5).Select(fifth => $"{residentMb[(fifth * (residentMb.Count - 1)) / 5]:0.0}");
        output.WriteLine($"ratio of the medians {ratio:0.00}; CPU {cpuPercent:0.00} % of a core");
        output.WriteLine($"resident at most {peakMb:0.0} MB; after each fifth of the run {string.Join(", ", fifths)} MB");
        return Quantile(reactionsMs, 0.99) <= 10 && peakMb <= mostMb && (loaded || (ratio <= 1.5 && cpuPercent < 2));
    }

    private static double Quantile(List<double> values, double share) =>
        values.Order().ElementAt((int)Math.Ceiling(share * values.Count) - 1);
}
