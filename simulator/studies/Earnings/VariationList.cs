using FcrController.Core;
using FcrController.Judge.Activation;
using FcrController.Judge.Measurements;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Earnings;

/// <summary>
/// The Frequency Variations that the judge would find in a site's trace, where each Time Step has the newest sample at or before it.
/// They are the same for every battery, so they are found once.
/// </summary>
internal sealed class VariationList
{
    private const int TimeStepMs = Contract.TimeStepMs;

    private readonly List<(long StartTicks, long PeakTicks)> found = [];
    private readonly VariationFinder finder;
    private long[] neededFromTicks = [];
    private Sample? newest;
    private long firstMs;
    private long nextMs;

    public VariationList() => finder = new VariationFinder((variation, _) =>
    {
        if (variation.Whole.FromTicks > TicksOf(firstMs - TimeStepMs))
        {
            found.Add((variation.Start.UtcTicks, variation.Peak.UtcTicks));
        }
    });

    public int Count => found.Count;

    /// <summary>In the order of their peaks.</summary>
    public Variation this[int index] =>
        new(Interval.TimeOf(found[index].StartTicks), Interval.TimeOf(found[index].PeakTicks), Named: false);

    public static long TicksOf(long unixMs) => DateTime.UnixEpoch.Ticks + (unixMs * TimeSpan.TicksPerMillisecond);

    /// <summary>The earliest time that this variation or a later one looks at; the end of time after the last.</summary>
    public long NeededFromTicks(int index) => neededFromTicks[index];

    public void Add(ReadOnlySpan<Sample> samples)
    {
        foreach (var sample in samples)
        {
            if (newest is { } held)
            {
                Hold(held, sample.UnixMs);
            }
            else
            {
                firstMs = nextMs = Whole.RoundUp(sample.UnixMs, TimeStepMs);
            }

            newest = sample;
        }
    }

    /// <summary>Call once, after the last sample.</summary>
    public void Finish()
    {
        finder.Finish();
        found.Sort((one, other) => one.PeakTicks.CompareTo(other.PeakTicks));
        neededFromTicks = [.. new long[Count], long.MaxValue];
        for (var index = Count - 1; index >= 0; index--)
        {
            neededFromTicks[index] = Math.Min(this[index].Whole.FromTicks, neededFromTicks[index + 1]);
        }
    }

    private void Hold(Sample sample, long untilMs)
    {
        for (; nextMs < untilMs; nextMs += TimeStepMs)
        {
            if (sample.IsMeterLost || nextMs - sample.UnixMs > SimulatedSite.LongestSteppedGapMs)
            {
                nextMs = Whole.RoundUp(untilMs, TimeStepMs);
                return;
            }

            finder.Add(TicksOf(nextMs), sample.DeviationMhz);
        }
    }
}
