using System.Runtime.CompilerServices;
using NodaTime;

namespace FcrController.Tables.Cells;

/// <summary>
/// Turns wall-clock times, given oldest first, into UTC. The hour that comes twice in autumn is taken as its first pass until the
/// stamps step back.
/// </summary>
internal sealed class LocalClock(DateTimeZone zone)
{
    public const long Skipped = long.MinValue;

    /// <summary>A smaller step back is a stamp out of order, not the clock change.</summary>
    private const long StepBackMs = 10 * 60_000;

    private long plainFromMs;
    private long plainUntilMs;
    private long offsetMs;
    private long latestRepeatedMs;
    private bool secondPass;

    /// <summary>How many repeated hours were met, less those whose second pass was seen.</summary>
    public int HoursSeenOnce { get; private set; }

    /// <summary>
    /// The instants that a wall-clock time may stand for: equal but in the repeated hour, and <see cref="Skipped"/> in spring's gap.
    /// </summary>
    public (long EarlyMs, long LateMs) Candidates(long localMs)
    {
        if (localMs >= plainFromMs && localMs < plainUntilMs)
        {
            return (localMs - offsetMs, localMs - offsetMs);
        }

        var mapping = zone.MapLocal(Instant.FromUnixTimeMilliseconds(localMs).InUtc().LocalDateTime);
        var interval = mapping.EarlyInterval;
        if (mapping.Count == 1)
        {
            // No clock change moves the time by more than this margin.
            const long marginMs = 2 * 3_600_000;
            offsetMs = interval.WallOffset.Milliseconds;
            plainFromMs = interval.HasStart ? interval.Start.ToUnixTimeMilliseconds() + offsetMs + marginMs : long.MinValue;
            plainUntilMs = interval.HasEnd ? interval.End.ToUnixTimeMilliseconds() + offsetMs - marginMs : long.MaxValue;
        }

        return mapping.Count == 0
            ? (Skipped, Skipped)
            : (localMs - interval.WallOffset.Milliseconds, localMs - mapping.LateInterval.WallOffset.Milliseconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long ToUtc(long localMs) => localMs >= plainFromMs && localMs < plainUntilMs ? localMs - offsetMs : NearClockChange(localMs);

    /// <summary>Times that start within the repeated hour and leave it without stepping back are its second pass.</summary>
    public void Preview(IEnumerable<long> firstLocalMs)
    {
        long? latestMs = null;
        foreach (var localMs in firstLocalMs)
        {
            var (earlyMs, lateMs) = Candidates(localMs);
            if (earlyMs == lateMs || localMs - latestMs <= -StepBackMs)
            {
                (secondPass, latestRepeatedMs) = earlyMs == lateMs && latestMs is { } lastMs ? (true, lastMs) : (false, 0);
                return;
            }

            latestMs = localMs;
        }
    }

    public string SkippedCause(long localMs) =>
        $"{Show(localMs)} does not exist in {zone.Id}, where the clock skips that hour. Name the file's zone, such as --time-zone UTC.";

    public string RepeatedCause(long localMs) =>
        $"{Show(localMs)} happens twice in {zone.Id}, and the file does not show which is meant. Add the offset to it, or use --time-zone.";

    private static string Show(long localMs) =>
        FormattableString.Invariant($"{DateTime.UnixEpoch.AddMilliseconds(localMs):yyyy-MM-dd HH:mm:ss}");

    private long NearClockChange(long localMs)
    {
        var (earlyMs, lateMs) = Candidates(localMs);
        if (earlyMs == lateMs)
        {
            return earlyMs;
        }

        var stepMs = localMs - latestRepeatedMs;
        if (Math.Abs(stepMs) > Stamp.MsPerDay)
        {
            (secondPass, latestRepeatedMs) = (false, localMs);
            HoursSeenOnce++;
        }
        else if (stepMs > 0)
        {
            latestRepeatedMs = localMs;
        }
        else if (!secondPass && stepMs <= -StepBackMs)
        {
            secondPass = true;
            HoursSeenOnce--;
        }

        return secondPass ? lateMs : earlyMs;
    }
}
