using FcrController.Core;
using FcrController.Judge;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Earnings;

/// <summary>
/// The Frequency Variations that the judge finds in a recording. They are the same for every battery, so they are found once.
/// </summary>
internal sealed class VariationList
{
    public const string TraceName = "the recording";

    private const int TimeStepMs = Core.Contract.TimeStepMs;

    private readonly List<(long StartTicks, long PeakTicks)> found = [];
    private readonly long[] neededFromTicks;

    public VariationList(IEnumerable<ArraySegment<Sample>> blocks)
    {
        void Keep(Excerpt data, Variation variation)
        {
            if (data.Spans(variation.Whole))
            {
                found.Add((variation.Start.UtcTicks, variation.Peak.UtcTicks));
            }
        }

        if (TimeSteps(blocks).Any())
        {
            new VariationScan(new MeasuredTrace(TraceName, Judge.Contract.TimeStep, TimeSteps(blocks)), Keep).Search(onGap: _ => { });
        }

        found.Sort((one, other) => one.PeakTicks.CompareTo(other.PeakTicks));
        neededFromTicks = [.. new long[Count], long.MaxValue];
        for (var index = Count - 1; index >= 0; index--)
        {
            neededFromTicks[index] = Math.Min(this[index].Whole.FromTicks, neededFromTicks[index + 1]);
        }
    }

    public int Count => found.Count;

    /// <summary>In the order of their peaks.</summary>
    public Variation this[int index] =>
        new(Interval.TimeOf(found[index].StartTicks), Interval.TimeOf(found[index].PeakTicks), Named: false);

    public static long TicksOf(long unixMs) => DateTime.UnixEpoch.Ticks + (unixMs * TimeSpan.TicksPerMillisecond);

    /// <summary>The earliest time that this variation or a later one looks at; the end of time after the last.</summary>
    public long NeededFromTicks(int index) => neededFromTicks[index];

    /// <summary>The frequency of a site's trace: at each Time Step, the newest sample at or before it.</summary>
    private static IEnumerable<Row> TimeSteps(IEnumerable<ArraySegment<Sample>> blocks)
    {
        Sample? newest = null;
        long nextMs = 0;
        foreach (var block in blocks)
        {
            foreach (var sample in block)
            {
                for (; newest is { } held && nextMs < sample.UnixMs; nextMs += TimeStepMs)
                {
                    if (held.IsMeterLost || nextMs - held.UnixMs > SimulatedSite.LongestSteppedGapMs)
                    {
                        // The first and the last Time Step of a gap stand for them all.
                        yield return Row.Absent(TicksOf(nextMs), TraceName);
                        nextMs = Math.Max(nextMs, Whole.RoundUp(sample.UnixMs, TimeStepMs) - (2 * TimeStepMs));
                    }
                    else
                    {
                        yield return RowOf(nextMs, held);
                    }
                }

                if (newest is null)
                {
                    nextMs = Whole.RoundUp(sample.UnixMs, TimeStepMs);
                }

                newest = sample;
            }
        }

        if (newest is { IsMeterLost: false } last && last.UnixMs == nextMs)
        {
            yield return RowOf(nextMs, last);
        }
    }

    private static Row RowOf(long unixMs, Sample sample) => new(TicksOf(unixMs), sample.DeviationMhz, 0, 0, 0, TraceName);
}
