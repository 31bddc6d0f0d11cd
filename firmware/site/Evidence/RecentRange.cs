namespace FcrController.Site.Evidence;

/// <summary>The lowest and highest that a held value has been, looking back between one and two spans. It starts at 0.</summary>
internal sealed class RecentRange(int spanMs)
{
    private int value;
    private int spanLowest;
    private int spanHighest;
    private long spanEndMs;

    public int Lowest;

    public int Highest;

    /// <summary>Call at each change, and before a look at the range.</summary>
    public void Hold(int newValue, long nowMs)
    {
        if (nowMs >= spanEndMs)
        {
            var spanIsRecent = nowMs - spanEndMs < spanMs;
            Lowest = spanIsRecent ? spanLowest : value;
            Highest = spanIsRecent ? spanHighest : value;
            spanLowest = spanHighest = value;
            spanEndMs = nowMs + spanMs;
        }

        value = newValue;
        if (value < spanLowest)
        {
            spanLowest = value;
            Lowest = Core.Whole.Min(Lowest, value);
        }
        else if (value > spanHighest)
        {
            spanHighest = value;
            Highest = Core.Whole.Max(Highest, value);
        }
    }
}
