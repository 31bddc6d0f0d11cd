using FcrController.Core;
using FcrController.Site.Ports;

namespace FcrController.Site;

/// <summary>UTC as an offset from the monotonic clock, and the even UTC seconds on which records fall.</summary>
internal sealed class WallClock
{
    /// <summary>Two clocks are never read at once; less than this is that, and not a change of time.</summary>
    private const int JitterMs = 50;

    private readonly IClock clock;
    private long offsetMs;
    private long nextRecordUtcMs;

    public WallClock(IClock clock, long nowMs)
    {
        this.clock = clock;
        offsetMs = clock.UtcMs - nowMs;
        Trusted = clock.UtcTrusted;
        AimAtRecordAfter(nowMs);
    }

    public bool Trusted { get; private set; }

    /// <summary>When a trusted clock last jumped by a Time Step or more.</summary>
    public long SteppedMs { get; private set; } = Unknown.Wide;

    /// <summary>On the monotonic clock.</summary>
    public long NextRecordMs => nextRecordUtcMs - offsetMs;

    /// <summary>What to label a record with, right or wrong.</summary>
    public long LabelAt(long monotonicMs) => monotonicMs + offsetMs;

    public long TrustedAt(long monotonicMs) => Trusted ? monotonicMs + offsetMs : Unknown.Wide;

    public void Follow(long nowMs)
    {
        var newOffsetMs = clock.UtcMs - clock.MonotonicMs;
        var changeMs = Whole.Abs(newOffsetMs - offsetMs);
        if (changeMs > JitterMs)
        {
            offsetMs = newOffsetMs;
        }

        if (changeMs >= Contract.TimeStepMs || NextRecordMs <= nowMs)
        {
            AimAtRecordAfter(nowMs);
        }

        if (Trusted && changeMs >= Contract.TimeStepMs)
        {
            SteppedMs = nowMs;
        }

        Trusted = clock.UtcTrusted;
    }

    public void AimAtRecordAfter(long monotonicMs) => nextRecordUtcMs = Whole.RoundUp(LabelAt(monotonicMs) + 1, Contract.TimeStepMs);
}
