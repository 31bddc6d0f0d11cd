using FcrController.Core;
using FcrController.Pool.Settings;
using FcrController.Pool.Sites;

namespace FcrController.Pool.Signals;

/// <summary>Sums each Time Step as soon as every site has reported it, and at the deadline without the late ones.</summary>
internal sealed class LiveSums(IReadOnlyList<PoolSite> sites)
{
    /// <summary>It leaves time to publish the sum within a second of its Time Step.</summary>
    public const int DeadlineMs = 800;

    /// <summary>The pool looks many times a second, so after a longer pause it has been held up.</summary>
    private const int HeldUpAfterMs = 400;

    private const int StepsKept = 300;
    private const int StaleAfterMs = 5_000;

    private readonly SiteEntry[] entries = [.. sites.Select(site => site.Entry)];
    private readonly Queue<Sum> recent = new();
    private StepSums? latest;
    private long? lookedUtcMs;
    private long? resumedUtcMs;

    /// <summary>How many Time Steps have been summed, and how many of those lacked a site.</summary>
    public long Steps { get; private set; }

    public long IncompleteSteps { get; private set; }

    /// <summary>The pool's sums of the last 10 minutes.</summary>
    public IEnumerable<Sum> Recent => recent;

    public StepSums? Current(long nowUtcMs) => nowUtcMs - latest?.Pool.TimeUtcMs < StaleAfterMs ? latest : null;

    /// <summary>Null unless a Time Step has just become ready.</summary>
    public StepSums? SumIfReady(long nowUtcMs)
    {
        NoteHoldUp(nowUtcMs);
        var stepUtcMs = NextStepUtcMs(nowUtcMs);
        if (stepUtcMs > nowUtcMs || !(IsPastDeadline(stepUtcMs, nowUtcMs) || AllHaveReported(stepUtcMs)))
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

    /// <summary>It counts at most once in a Time Step, or a machine that is always slow would never reach a deadline.</summary>
    private void NoteHoldUp(long nowUtcMs)
    {
        if (nowUtcMs - lookedUtcMs > HeldUpAfterMs && !HasResumedWithin(Contract.TimeStepMs, nowUtcMs))
        {
            resumedUtcMs = nowUtcMs;
        }

        lookedUtcMs = nowUtcMs;
    }

    private bool HasResumedWithin(int spanMs, long nowUtcMs) => resumedUtcMs is { } utcMs && Math.Abs(nowUtcMs - utcMs) < spanMs;

    /// <summary>A pool that was held up makes up the Time Steps that it has missed, as far back as it keeps the sites' records.</summary>
    private long NextStepUtcMs(long nowUtcMs)
    {
        var presentUtcMs = nowUtcMs / Contract.TimeStepMs * Contract.TimeStepMs;
        var oldestUtcMs = presentUtcMs - ((SiteEvidence.RecordsKept - 1) * Contract.TimeStepMs);
        return latest?.Pool.TimeUtcMs is { } summedUtcMs && summedUtcMs <= presentUtcMs
            ? Math.Max(summedUtcMs + Contract.TimeStepMs, oldestUtcMs)
            : presentUtcMs;
    }

    /// <summary>Records that came while the pool was held up are still unread. It must not call their sites missing.</summary>
    private bool IsPastDeadline(long stepUtcMs, long nowUtcMs) =>
        nowUtcMs - stepUtcMs >= DeadlineMs && !HasResumedWithin(DeadlineMs, nowUtcMs);

    private bool AllHaveReported(long stepUtcMs) => sites.All(site => site.Evidence.Latest?.TimeUtcMs >= stepUtcMs);
}
