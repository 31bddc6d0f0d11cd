namespace FcrController.Pool.Cover;

/// <summary>The obligation, and the share of it that each site should have in each period.</summary>
internal sealed class Plan
{
    /// <summary>The most periods that a board takes. At least 304 of them lie after today.</summary>
    public const int MostPeriodsSent = 400;
    public const int RebalanceEveryMs = 30_000;

    private const long DayMs = 86_400_000;

    /// <summary>Periods with the same obligation have the same shares, so that nothing moves between them.</summary>
    private readonly Dictionary<int, int[]> sharesByVolumeW = [];
    private long horizonDay;
    private long rebalancedUtcMs;
    private long capacityW;

    /// <summary>Null until one is given. The pool then leaves the sites' schedules alone.</summary>
    public Period[]? Obligation { get; private set; }

    /// <summary>The periods that the sites are told of. It is another object after each change, and each day.</summary>
    public Period[] Horizon { get; private set; } = [];

    public void Use(Period[] obligation)
    {
        if (Obligation is null || !Obligation.SequenceEqual(obligation))
        {
            Obligation = obligation;
            horizonDay = long.MinValue;
        }
    }

    public IEnumerable<Period> Coming(long nowUtcMs) => Obligation?.Skip(Period.FirstEndingAfter(Obligation, nowUtcMs)) ?? [];

    public int ObligationW(long utcMs) => Coming(utcMs).Take(1).Sum(period => period.Holds(utcMs) ? period.VolumeW : 0);

    /// <summary>How much of an obligation the sites could hold when they were last assessed.</summary>
    public int AllocatedW(int obligationW) => (int)Math.Min(obligationW, capacityW);

    /// <summary>Each site's share of an obligation, by its index; null if no period of the horizon has that obligation.</summary>
    public int[]? SharesW(int obligationW) => sharesByVolumeW.GetValueOrDefault(obligationW);

    /// <param name="mayRebalance">False while volume should move only if it must.</param>
    public void Update(Capacity[] sites, bool mayRebalance, long nowUtcMs)
    {
        capacityW = sites.Sum(site => (long)site.MostW);
        if (Obligation is not null && horizonDay != nowUtcMs / DayMs)
        {
            horizonDay = nowUtcMs / DayMs;
            Horizon = [.. Coming(nowUtcMs).Take(MostPeriodsSent)];
            foreach (var unused in sharesByVolumeW.Keys.Except(Horizon.Select(period => period.VolumeW)).ToList())
            {
                sharesByVolumeW.Remove(unused);
            }
        }

        var rebalancing = mayRebalance && Math.Abs(nowUtcMs - rebalancedUtcMs) >= RebalanceEveryMs;
        if (rebalancing)
        {
            rebalancedUtcMs = nowUtcMs;
        }

        foreach (var volumeW in Horizon.Select(period => period.VolumeW).Distinct())
        {
            if (!sharesByVolumeW.TryGetValue(volumeW, out var sharesW))
            {
                sharesByVolumeW[volumeW] = sharesW = Sharing.Fair(volumeW, sites);
            }

            Sharing.Repair(sharesW, volumeW, sites);
            if (rebalancing)
            {
                Sharing.Rebalance(sharesW, sites);
            }
        }
    }
}
