using FcrController.Core;
using FcrController.Site.Ports;

namespace FcrController.Board.Storage;

/// <summary>
/// The erases that the flash can afford. A drive of 256 KB lasts about 6 million, and one is earned every 90 s, which is 5.3 million
/// in 15 years. What is not spent is saved up, to a limit, for an Alert State or a burst of commands.
/// </summary>
internal sealed class FlashBudget(IClock clock)
{
    public const int EarnedEveryMs = 90_000;
    public const int AtStart = 600;

    private const int Most = 1_000;
    private const int BlockBytes = 4_096;

    /// <summary>The time at which the erases spent so far had been, or will have been, earned.</summary>
    private long spentUntilMs = clock.MonotonicMs - ((long)AtStart * EarnedEveryMs);

    public int Left => (int)Whole.Min((clock.MonotonicMs - spentUntilMs) / EarnedEveryMs, Most);

    /// <summary>Every write is taken to erase each block that it begins, though littlefs does better with a small one.</summary>
    public void Spend(int bytes)
    {
        var erases = (bytes + BlockBytes - 1) / BlockBytes;
        spentUntilMs = Whole.Max(spentUntilMs, clock.MonotonicMs - ((long)Most * EarnedEveryMs)) + ((long)erases * EarnedEveryMs);
    }
}
