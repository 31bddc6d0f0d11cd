using FcrController.Pool.Sites;

namespace FcrController.Pool.Cover;

/// <summary>
/// Takes the sites from what they hold to what the plan wants, making before breaking: a site is raised at once, and lowered only
/// when the others are confirmed to hold the rest. So there is no dip, even if the pool dies halfway.
/// </summary>
internal sealed class Handover(IReadOnlyList<PoolSite> sites, Plan plan)
{
    /// <summary>More at once would only queue at the broker, and the sites would get the blame for answering late.</summary>
    public const int MostUnanswered = 250;

    private Period[] horizon = [];
    private long[] confirmedW = [];

    /// <summary>What the sites have accepted for a period and can hold. For the present one, their records must show it too.</summary>
    public long ConfirmedW(Period period) => Array.IndexOf(horizon, period) is >= 0 and var place ? confirmedW[place] : 0;

    public void Advance(long nowUtcMs)
    {
        if (plan.Obligation is null)
        {
            return;
        }

        horizon = plan.Horizon;
        confirmedW = new long[horizon.Length];
        var first = Period.FirstEndingAfter(horizon, nowUtcMs);
        foreach (var site in sites)
        {
            for (var place = first; place < horizon.Length; place++)
            {
                confirmedW[place] += CountedW(site, place, nowUtcMs);
            }
        }

        var sharesW = Array.ConvertAll(horizon, period => plan.SharesW(period.VolumeW)!);
        var askedW = new int[horizon.Length];
        var room = MostUnanswered - sites.Count(site => site.Courier.IsAwaited(nowUtcMs));
        var presentW = plan.SharesW(plan.ObligationW(nowUtcMs));
        var raisedFirst = sites.Where(site => site.Standing != Standing.Silent && site.Courier.IsFree(nowUtcMs))
            .OrderByDescending(site => presentW?[site.Entry.Index] > site.Evidence.Latest?.VolumeW);
        foreach (var site in raisedFirst.TakeWhile(_ => room > 0))
        {
            var accepted = site.Courier is { InDoubt: null, Accepted: { } schedule } && schedule.IsFor(horizon) ? schedule : null;
            var differs = accepted is null;
            for (var place = first; place < horizon.Length; place++)
            {
                askedW[place] = NextVolumeW(site, place, sharesW[place][site.Entry.Index], nowUtcMs);
                confirmedW[place] -= Math.Max(CountedW(site, place, nowUtcMs) - askedW[place], 0);
                differs |= askedW[place] != accepted?.RangeW(horizon, place, nowUtcMs).Highest;
            }

            if (differs)
            {
                site.Courier.Send(new Schedule(horizon, [.. askedW]), nowUtcMs);
                room--;
            }
        }
    }

    private int NextVolumeW(PoolSite site, int place, int shareW, long nowUtcMs)
    {
        var surplusW = confirmedW[place] - plan.AllocatedW(horizon[place].VolumeW);
        if (site.IsStopped || surplusW >= Math.Max(CountedW(site, place, nowUtcMs) - shareW, 0))
        {
            return shareW;
        }

        // It keeps what it holds for now. Of that, what it only may hold is never asked beyond its capacity.
        var (lowestW, highestW) = HeldW(site, place, nowUtcMs);
        return Math.Max(Math.Max(shareW, lowestW), Math.Min(highestW, site.Capacity.MostW));
    }

    private int CountedW(PoolSite site, int place, long nowUtcMs)
    {
        var countedW = Math.Min(HeldW(site, place, nowUtcMs).Lowest, site.Capacity.MostW);
        return horizon[place].Holds(nowUtcMs) ? Math.Min(countedW, site.Evidence.SteadyW) : countedW;
    }

    /// <summary>The least and the most that the site may hold. After the pool's restart, only its records tell.</summary>
    private (int Lowest, int Highest) HeldW(PoolSite site, int place, long nowUtcMs)
    {
        var shownW = horizon[place].Holds(nowUtcMs) ? Math.Min(site.Evidence.Latest?.VolumeW ?? 0, site.Entry.RatingW) : 0;
        var (lowestW, highestW) = site.Courier.Accepted?.RangeW(horizon, place, nowUtcMs) ?? (shownW, shownW);
        return site.Courier.InDoubt?.RangeW(horizon, place, nowUtcMs) is { } sent
            ? (Math.Min(lowestW, sent.Lowest), Math.Max(highestW, sent.Highest))
            : (lowestW, highestW);
    }
}
