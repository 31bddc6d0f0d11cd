using FcrController.Obligations.Calendar;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Earnings;

/// <summary>The time for which a recording has a frequency. Only that earns, since nothing is known of what the rest would cost.</summary>
internal sealed class Coverage
{
    private const long QuarterHourMs = Core.Contract.QuarterHourMs;

    private readonly Dictionary<QuarterHour, double> shares = [];
    private long? sinceMs;

    /// <summary>Of each quarter-hour that has any, from 0 to 1.</summary>
    public IReadOnlyDictionary<QuarterHour, double> Shares => shares;

    public double Days => shares.Values.Sum() * QuarterHourMs / (24 * Times.HourMs);

    public void Add(ReadOnlySpan<Sample> samples)
    {
        foreach (var sample in samples)
        {
            if (sample.IsMeterLost)
            {
                CloseAt(sample.UnixMs);
            }
            else
            {
                sinceMs ??= sample.UnixMs;
            }
        }
    }

    /// <summary>The last sample holds for a step, so that 00:00:00 to 03:59:59 is a whole CCTU. One at 04:00:00 only closes it.</summary>
    public void Finish(RecordingStatistics statistics) => CloseAt(Math.Min(
        statistics.EndMs + statistics.StepMs, Cctu.Holding(Times.At(statistics.EndMs - 1)).Period.End.Start.ToUnixTimeMilliseconds()));

    private void CloseAt(long toMs)
    {
        for (var fromMs = sinceMs ?? toMs; fromMs < toMs;)
        {
            var at = QuarterHour.Holding(Times.At(fromMs));
            var untilMs = Math.Min(toMs, at.Next.Start.ToUnixTimeMilliseconds());
            shares[at] = shares.GetValueOrDefault(at) + ((double)(untilMs - fromMs) / QuarterHourMs);
            fromMs = untilMs;
        }

        sinceMs = null;
    }
}
