namespace FcrController.Pool.Tests.World;

/// <summary>Checks after each tick what a provider expects of the pool. It knows only the sites and the obligation.</summary>
internal sealed class Referee(SimulatedPool world, ModelSite[] sites)
{
    private const double Rounding = 1e-5;

    private readonly long[] changedMs = new long[sites.Length];
    private readonly long[] unknowableUntilMs = new long[sites.Length];
    private readonly int[] appliedSeen = new int[sites.Length];
    private long lossMs = world.NowMs;
    private long gainMs = world.NowMs;
    private long notTooMuchMs = world.NowMs;
    private (double DeliveredMw, double OwedMw) before;

    public Func<long, double> OwedMw { get; set; } = _ => 0;

    /// <summary>Ticks in which cover was required, and how many of those had a site out.</summary>
    public int Checks { get; private set; }

    public int ChecksWithSiteOut { get; private set; }

    /// <summary>A loss must be covered within 20 s. What comes back may take 30 s to be used.</summary>
    public void Changed(ModelSite? site, bool isLoss)
    {
        (lossMs, gainMs) = isLoss ? (world.NowMs, gainMs) : (lossMs, world.NowMs);
        if (site is not null)
        {
            changedMs[Array.IndexOf(sites, site)] = world.NowMs;
        }
    }

    public void Check()
    {
        var nowMs = world.NowMs;
        var (deliveredMw, owedMw) = (sites.Sum(site => site.DeliveredMw(nowMs)), OwedMw(nowMs));
        if (!world.PoolIsUp || !world.BrokerIsUp)
        {
            gainMs = nowMs;
        }

        for (var index = 0; index < sites.Length; index++)
        {
            CheckSite(index, nowMs);
        }

        if (nowMs - Math.Max(lossMs, gainMs) > 10_000 && owedMw == before.OwedMw && sites.All(site => !IsUnknowable(site)))
        {
            // A site that is short of energy is taken down to a whole step of 2 %.
            var steps = sites.Where(site => site.HoldableMw < site.RatingMw).Sum(site => 0.02 * site.RatingMw);
            Require(deliveredMw >= Math.Min(before.DeliveredMw - steps, owedMw) - Rounding,
                $"a dip from {before.DeliveredMw} to {deliveredMw}");
        }

        if (IsSettled)
        {
            var possibleMw = sites.Where(site => site.IsLinked && !IsUnknowable(site))
                .Sum(site => site.HoldableMw < site.RatingMw ? Math.Max(site.HoldableMw - (0.02 * site.RatingMw), 0) : site.RatingMw);
            Require(deliveredMw >= Math.Min(owedMw, possibleMw) - Rounding, $"{deliveredMw} of {owedMw} is covered; {possibleMw} could be");
            Checks++;
            ChecksWithSiteOut += sites.Any(site => site.HoldableMw == 0 || !site.IsLinked) ? 1 : 0;
        }

        if (!IsSettled || sites.Where(site => site.IsLinked).Sum(site => site.DeliveredMw(nowMs)) <= owedMw + Rounding)
        {
            notTooMuchMs = nowMs;
        }

        Require(nowMs - notTooMuchMs <= 30_000, $"the sites that can be reached have delivered more than {owedMw} for 30 s");
        before = (deliveredMw, owedMw);
    }

    private bool IsSettled => world.NowMs - lossMs >= 20_000 && world.NowMs - gainMs >= 30_000;

    /// <summary>A site of release 0.1.0 does not say how far it is derated, so the pool may count on less until it tries again.</summary>
    private bool IsUnknowable(ModelSite site) => world.NowMs < unknowableUntilMs[Array.IndexOf(sites, site)];

    private void CheckSite(int index, long nowMs)
    {
        var site = sites[index];
        if (site.IsOldRelease && site.PowerLimitMw < site.RatingMw)
        {
            unknowableUntilMs[index] = nowMs + 660_000;
        }

        var isKnown = !IsUnknowable(site) && site.IsLinked && nowMs - changedMs[index] > 10_000;
        for (; appliedSeen[index] < site.Applied.Count; appliedSeen[index]++)
        {
            var (id, _, beforeMw, afterMw) = site.Applied[appliedSeen[index]];
            Require(appliedSeen[index] == 0 || world.CommandOrder[id] > world.CommandOrder[site.Applied[appliedSeen[index] - 1].Id],
                $"{site.Name} has applied a schedule out of order");
            Require(!isKnown || afterMw <= Math.Max(beforeMw, site.HoldableMw) + Rounding,
                $"{site.Name} was raised to {afterMw}, and can hold {site.HoldableMw}");
        }

        if (isKnown && IsSettled && site.VolumeMw(nowMs) > site.HoldableMw + Rounding)
        {
            Require(false, $"{site.Name} is left with {site.VolumeMw(nowMs)}, and can hold {site.HoldableMw}");
        }
    }

    private void Require(bool holds, FormattableString fault)
    {
        if (!holds)
        {
            var story = string.Join('\n', world.Events.TakeLast(15));
            Assert.Fail($"At {SimulatedSite.Iso(world.NowMs)} {fault}.\n{story}\n{world.Status.GetProperty("sites")}");
        }
    }
}
