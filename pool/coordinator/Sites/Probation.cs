namespace FcrController.Pool.Sites;

/// <summary>A site that has failed must stay well for a while before volume moves back to it, and for longer after each relapse.</summary>
internal sealed class Probation
{
    public const int ShortestMs = 60_000;
    private const int LongestMs = 32 * ShortestMs;
    private const int ForgivenAfterMs = 60 * ShortestMs;

    private long? failedUtcMs;
    private int lengthMs;
    private bool failing;

    public long? EndUtcMs => failedUtcMs + lengthMs;

    public bool IsOver(long nowUtcMs) => failedUtcMs is null || nowUtcMs >= EndUtcMs;

    public void Follow(bool failsNow, long nowUtcMs)
    {
        if (failsNow && !failing)
        {
            lengthMs = nowUtcMs - failedUtcMs < ForgivenAfterMs ? Math.Min(2 * lengthMs, LongestMs) : ShortestMs;
        }

        if (failsNow)
        {
            failedUtcMs = nowUtcMs;
        }

        failing = failsNow;
    }
}
