using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>
/// A device that is starting shows only its first models, and the battery's limits come last. So where models that we would use are
/// lacking, a chain without its end marker is first waited for, and the end of any chain is read again and again.
/// </summary>
internal sealed class ChainEndWatch(SunSpecChain chain)
{
    // Some devices never have the marker, so the wait is bounded. Zeros are what a starting device shows; a refusal seldom is.
    private const int WaitOnZerosMs = 15_000;
    private const int WaitOnRefusalMs = 2_000;
    private const int LongestStartMs = 10 * 60_000;

    private const int OpenPeriodMs = 1_000;
    private const int SettledPeriodMs = 60_000;

    private bool lacksModels;
    private bool grew;
    private long layoutSinceMs;

    /// <summary>When to read the end of the chain again.</summary>
    public long DueAtMs = long.MaxValue;

    /// <summary>Call whenever the points have been located.</summary>
    public void Follow(PointSet points, long sameLayoutSinceMs, long nowMs)
    {
        lacksModels = points.LacksOptionalModel;
        layoutSinceMs = sameLayoutSinceMs;
        grew = false;
        Plan(nowMs);
    }

    public bool IsWorthWaiting(long nowMs) => IsOpenFor(chain.EndsInZeros ? WaitOnZerosMs : WaitOnRefusalMs, nowMs);

    public bool MayLackModels(long nowMs) => IsOpenFor(LongestStartMs, nowMs);

    /// <summary>Takes a reading of the chain's end. True once two in a row have shown something new there.</summary>
    public bool ConfirmsGrowth(Transaction read, int outcome, long nowMs)
    {
        var grewBefore = grew;
        grew = chain.HasGrown(read, outcome);
        if (!grew)
        {
            Plan(nowMs);
        }

        return grew && grewBefore;
    }

    private bool IsOpenFor(int durationMs, long nowMs) => lacksModels && !chain.Ended && nowMs - layoutSinceMs < durationMs;

    private void Plan(long nowMs) =>
        DueAtMs = !lacksModels ? long.MaxValue : nowMs + (MayLackModels(nowMs) ? OpenPeriodMs : SettledPeriodMs);
}
