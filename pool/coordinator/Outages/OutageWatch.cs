using FcrController.Journal.Outages;
using FcrController.Site.Commands;

namespace FcrController.Pool.Outages;

/// <summary>A time in which the sites together could not hold the obligation.</summary>
/// <param name="MostLostW">The largest shortfall so far.</param>
internal sealed record Outage(long SinceUtcMs, int MostLostW, string Cause)
{
    public long? NotifiedUtcMs { get; init; }

    public long? EndedUtcMs { get; init; }
}

/// <summary>Makes one forced outage for the bid out of whatever the sites cannot cover for each other (Art. II.10.8).</summary>
internal sealed class OutageWatch(IEnumerable<Outage> saved, Action<Outage, string> tell)
{
    /// <summary>Shortfalls that follow each other closely add up.</summary>
    public const int BeginsAfterMs = 10_000;

    /// <summary>Longer than it takes to begin, so that a flapping site makes one outage and not many.</summary>
    public const int EndsAfterMs = 30_000;

    private const int MostKept = 5_000;

    private readonly List<Outage> outages = [.. saved];
    private long? shortSinceUtcMs;
    private long? coveredSinceUtcMs;
    private long shortMs;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Outage> All => outages;

    public Outage? Current => outages is [.., { EndedUtcMs: null } last] ? last : null;

    /// <summary>Call it at each of the coordinator's decisions.</summary>
    public void Follow(int lostW, Func<string> cause, long nowUtcMs)
    {
        if (lostW > 0)
        {
            FollowShortfall(lostW, cause, nowUtcMs);
            return;
        }

        coveredSinceUtcMs ??= nowUtcMs;
        if (nowUtcMs - coveredSinceUtcMs >= EndsAfterMs)
        {
            (shortSinceUtcMs, shortMs) = (null, 0);
            if (Current is { } outage)
            {
                // A notice that was sent while the cover was already back still belongs to this outage.
                var endedUtcMs = Math.Max(coveredSinceUtcMs.Value, outage.NotifiedUtcMs + 1_000 ?? 0);
                Change(outage with { EndedUtcMs = endedUtcMs }, "The forced outage is over.");
            }
        }
    }

    /// <summary>The provider says when the notice was sent. Without a time it is now, unless a time was given before.</summary>
    public CommandResult Notify(long? utcMs, long nowUtcMs)
    {
        if (outages is not [.., var last] || (last.EndedUtcMs is not null && utcMs is null))
        {
            return CommandResult.Conflict("There is no forced outage. For the last one that has ended, give the time.");
        }

        if (utcMs > (last.EndedUtcMs - 1 ?? nowUtcMs + 60_000) || utcMs < last.SinceUtcMs - OutageNotice.GraceMs)
        {
            return CommandResult.Invalid("The time must lie between 4 h before the outage began and its end, or now.");
        }

        var notifiedUtcMs = utcMs ?? last.NotifiedUtcMs ?? nowUtcMs;
        var message = $"Elia was notified; the 4 hours end at {Words.Local(notifiedUtcMs + OutageNotice.GraceMs)}.";
        Change(last with { NotifiedUtcMs = notifiedUtcMs }, message);
        return CommandResult.Accepted(message);
    }

    private void FollowShortfall(int lostW, Func<string> cause, long nowUtcMs)
    {
        coveredSinceUtcMs = null;
        shortSinceUtcMs ??= nowUtcMs;
        shortMs += Coordinator.DecideEveryMs;
        if (Current is { } outage)
        {
            if (lostW > outage.MostLostW)
            {
                Change(outage with { MostLostW = lostW, Cause = cause() }, $"The forced outage has grown to {Words.Mw(lostW)} MW.");
            }
        }
        else if (shortMs >= BeginsAfterMs)
        {
            outages.RemoveRange(0, Math.Max(outages.Count + 1 - MostKept, 0));
            outages.Add(new Outage(shortSinceUtcMs.Value, lostW, cause()));
            tell(outages[^1], $"Forced outage of {Words.Mw(lostW)} MW: notify Elia now. The page shows the notice.");
        }
    }

    private void Change(Outage last, string line)
    {
        outages[^1] = last;
        tell(last, line);
    }
}
