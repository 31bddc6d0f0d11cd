using FcrController.Core;
using FcrController.Pool.Settings;
using FcrController.Pool.Sites;

namespace FcrController.Pool.Signals;

/// <summary>Sums each Time Step as soon as every site has reported it, and at the deadline without the late ones.</summary>
internal sealed class LiveSums(IReadOnlyList<PoolSite> sites)
{
    /// <summary>It leaves time to publish the sum within a second of its Time Step.</summary>
    public const int DeadlineMs = 800;

    private const int StepsKept = 300;
    private const int StaleAfterMs = 5_000;

    private readonly SiteEntry[] entries = [.. sites.Select(site => site.Entry)];
    private readonly Queue<Sum> recent = new();
    private StepSums? latest;

    /// <summary>How many Time Steps have been summed, and how many of those lacked a site.</summary>
    public long Steps { get; private set; }

    public long IncompleteSteps { get; private set; }

    /// <summary>The pool's sums of the last 10 minutes.</summary>
    public IEnumerable<Sum> Recent => recent;

    public StepSums? Current(long nowUtcMs) => nowUtcMs - latest?.Pool.TimeUtcMs < StaleAfterMs ? latest : null;

    /// <summary>Null unless a Time Step has just become ready.</summary>
    public StepSums? SumIfReady(long nowUtcMs)
    {
        var stepUtcMs = nowUtcMs / Contract.TimeStepMs * Contract.TimeStepMs;
        if (stepUtcMs == latest?.Pool.TimeUtcMs || (nowUtcMs - stepUtcMs < DeadlineMs && !AllHaveReported(stepUtcMs)))
        {
            return null;
        }

        latest = new StepSums(stepUtcMs, entries, entry => sites[entry.Index].Evidence.RecordAt(stepUtcMs));
        Steps++;
        IncompleteSteps += latest.Pool.MissingSites > 0 ? 1 : 0;
        recent.Enqueue(latest.Pool);
        if (recent.Count > StepsKept)
        {
            recent.Dequeue();
        }

        return latest;
    }

    private bool AllHaveReported(long stepUtcMs) => sites.All(site => site.Evidence.Latest?.TimeUtcMs >= stepUtcMs);
}
