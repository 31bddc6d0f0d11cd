using FcrController.Site.Messages;

namespace FcrController.Pool.Cover;

/// <summary>One site's volume for each period of the obligation.</summary>
internal sealed class Schedule(Period[] horizon, int[] volumesW)
{
    public bool IsFor(Period[] periods) => ReferenceEquals(periods, horizon);

    public int VolumeAtW(long utcMs) => HighestW(utcMs, utcMs + 1);

    public int HighestW(long fromUtcMs, long toUtcMs) => RangeW(fromUtcMs, toUtcMs).Highest;

    /// <summary>The lowest and the highest volume in what is left of a period, which may be one of a newer obligation.</summary>
    public (int Lowest, int Highest) RangeW(Period[] periods, int place, long nowUtcMs) => IsFor(periods)
        ? (volumesW[place], volumesW[place])
        : RangeW(Math.Max(periods[place].StartUtcMs, nowUtcMs), periods[place].EndUtcMs);

    /// <summary>As the body of a site's schedule command, without the periods that have ended.</summary>
    public void Write(JsonWriter json, string name, long nowUtcMs) => Period.WriteList(json, name, Period.Joined(
        horizon.Select((period, place) => period with { VolumeW = volumesW[place] }).Where(period => period.EndUtcMs > nowUtcMs)));

    private (int Lowest, int Highest) RangeW(long fromUtcMs, long toUtcMs)
    {
        int lowestW = int.MaxValue, highestW = 0;
        var reachedUtcMs = fromUtcMs;
        var first = Period.FirstEndingAfter(horizon, fromUtcMs);
        for (var place = first; place < horizon.Length && horizon[place].StartUtcMs < toUtcMs; place++)
        {
            lowestW = horizon[place].StartUtcMs > reachedUtcMs ? 0 : Math.Min(lowestW, volumesW[place]);
            highestW = Math.Max(highestW, volumesW[place]);
            reachedUtcMs = horizon[place].EndUtcMs;
        }

        return (reachedUtcMs < toUtcMs ? 0 : lowestW, highestW);
    }
}
