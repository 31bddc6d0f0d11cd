namespace FcrController.Pool.Sites;

/// <summary>Whether a site's silence means anything. While the pool itself is cut off it does not, and no volume may move.</summary>
internal sealed class Hearing(IReadOnlyList<PoolSite> sites)
{
    /// <summary>The broker answers each Time Step's sum. Its loss must be noticed before any site counts as silent.</summary>
    public const int CutOffAfterMs = 4_000;

    /// <summary>Sites try the broker every 2 s, and then send a record within 2 s.</summary>
    public const int GatheringMs = 8_000;

    private long? answeredUtcMs;
    private long gatheringSinceUtcMs;
    private bool liveRecordCame;
    private bool heardBefore;

    public bool IsClear { get; private set; }

    public void BrokerAnswered(long nowUtcMs)
    {
        if (IsCutOff(nowUtcMs))
        {
            (IsClear, liveRecordCame, gatheringSinceUtcMs) = (false, false, nowUtcMs);
        }

        answeredUtcMs = nowUtcMs;
    }

    public void ConnectionEnded() => (IsClear, answeredUtcMs) = (false, null);

    /// <summary>After the pool's absence, live records come only behind those that the broker has kept for it.</summary>
    public void RecordCame(bool isLive, long nowUtcMs)
    {
        liveRecordCame |= isLive;
        if (!IsClear && !liveRecordCame)
        {
            gatheringSinceUtcMs = nowUtcMs;
        }
    }

    public void Follow(long nowUtcMs)
    {
        IsClear = !IsCutOff(nowUtcMs)
            && (IsClear || nowUtcMs - gatheringSinceUtcMs >= GatheringMs || sites.All(site => IsBack(site, nowUtcMs)));
        heardBefore |= IsClear;
    }

    private bool IsCutOff(long nowUtcMs) => answeredUtcMs is not { } utcMs || Math.Abs(nowUtcMs - utcMs) >= CutOffAfterMs;

    /// <summary>A site that was silent before the pool was cut off is not waited for.</summary>
    private bool IsBack(PoolSite site, long nowUtcMs) => (heardBefore && site.Standing == Standing.Silent)
        || (site.Evidence.IsHeard(nowUtcMs) && site.Evidence.Latest?.TimeUtcMs >= gatheringSinceUtcMs);
}
