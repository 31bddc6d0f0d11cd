using FcrController.Core;

namespace FcrController.Site.Meters;

/// <summary>What a telegram's own clock says about it.</summary>
internal enum Timeliness
{
    /// <summary>It is the first after a silence, or one of a backlog that comes faster than time passes.</summary>
    Unproven,
    Fresh,
    Stopped,
    Late,
}

/// <summary>
/// Holds a meter's clock against ours. The clock may be hours off and may drift, so what counts is the offset between the two.
/// The smallest offset belongs to a telegram that did not wait, and any other telegram has waited for the difference, wherever that was.
/// </summary>
internal sealed class TelegramClock(int staleAfterMs)
{
    private const int DayMs = 24 * 3_600_000;

    // Only a meter that sends several times a second shows a second more than once, and only so long even if its line stalls.
    private const int QuickRepeatMs = 800;
    private const int LongestSecondMs = 1_500;

    /// <summary>Two telegrams whose offsets are this close came as far apart as they were sent.</summary>
    private const int InStepMs = 400;

    /// <summary>A clock may lose one part in this many, which is more than even one that runs on the mains does.</summary>
    private const int DriftParts = 200;

    /// <summary>No buffer holds telegrams from this long before the newest that we have had: the clock was set.</summary>
    private const int DeepestBufferMs = 10 * 60_000;

    /// <summary>A backlog drains or grows, and we reopen the link. A delay that stays the same for this long is a clock set back.</summary>
    private const int SetBackAfterMs = 5 * 60_000;

    /// <summary>The clock shows whole seconds, so less than that cannot be told from being on time.</summary>
    private readonly int latestMs = Whole.Max(1_500, staleAfterMs - 1_500);

    private Timeliness verdict;
    private int seconds;
    private long seenMs = Unknown.Wide;
    private long movedMs;
    private long movedOffsetMs;
    private long promptOffsetMs = Unknown.Wide;
    private long freshMs;
    private long lateOffsetMs;
    private long lateSinceMs = Unknown.Wide;

    public bool WasSeenLately(long nowMs) => seenMs != Unknown.Wide && nowMs - seenMs < staleAfterMs;

    /// <param name="clockSeconds">The telegram's time of day.</param>
    public Timeliness Weigh(int clockSeconds, long nowMs)
    {
        var followsAnother = WasSeenLately(nowMs);
        if (followsAnother && clockSeconds == seconds)
        {
            if (nowMs - seenMs >= QuickRepeatMs || nowMs - movedMs >= LongestSecondMs)
            {
                verdict = Timeliness.Stopped;
            }
        }
        else
        {
            // The first telegram after a silence only sets the clock: a meter that froze meanwhile must not get one sample in.
            var offsetMs = nowMs - (clockSeconds * 1_000L);
            var inStep = Whole.Abs(Between(movedOffsetMs, offsetMs)) < InStepMs;
            verdict = followsAnother ? WeighOffset(offsetMs, inStep, nowMs) : Timeliness.Unproven;
            movedOffsetMs = offsetMs;
            movedMs = nowMs;
        }

        seconds = clockSeconds;
        seenMs = nowMs;
        return verdict;
    }

    /// <summary>The shorter way round the day.</summary>
    private static long Between(long fromMs, long toMs) => ((((toMs - fromMs) % DayMs) + DayMs + (DayMs / 2)) % DayMs) - (DayMs / 2);

    private Timeliness WeighOffset(long offsetMs, bool inStep, long nowMs)
    {
        if (promptOffsetMs == Unknown.Wide)
        {
            return inStep ? Adopt(offsetMs, nowMs) : Timeliness.Unproven;
        }

        var waitedMs = Between(promptOffsetMs, offsetMs);
        if (waitedMs < -LongestSecondMs)
        {
            // Set forward, or a digit went wrong; which, the next telegram shows.
            return inStep ? Adopt(offsetMs, nowMs) : Timeliness.Unproven;
        }

        var driftMs = (nowMs - freshMs) / DriftParts;
        if (waitedMs <= latestMs)
        {
            return Adopt(promptOffsetMs + Whole.Min(waitedMs, driftMs), nowMs);
        }

        if (lateSinceMs == Unknown.Wide || Whole.Abs(Between(lateOffsetMs, offsetMs)) > latestMs)
        {
            lateSinceMs = nowMs;
            lateOffsetMs = offsetMs;
        }

        var wasSet = waitedMs > nowMs - freshMs + DeepestBufferMs || nowMs - lateSinceMs >= SetBackAfterMs;
        return wasSet && inStep ? Adopt(offsetMs, nowMs) : Timeliness.Late;
    }

    private Timeliness Adopt(long offsetMs, long nowMs)
    {
        promptOffsetMs = offsetMs;
        freshMs = nowMs;
        lateSinceMs = Unknown.Wide;
        return Timeliness.Fresh;
    }
}
