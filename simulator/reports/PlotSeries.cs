using System.Runtime.CompilerServices;

namespace FcrController.Reports;

/// <summary>
/// Takes any number of samples in time order and keeps enough to draw them: the first, lowest, highest and last of each time bucket.
/// When the buckets run out they double in width, so memory is constant, no peak is lost and the time range need not be known.
/// </summary>
/// <param name="longestStep">Samples further apart than this are not joined. By default only a missing value breaks the line.</param>
internal sealed class PlotSeries(TimeSpan? longestStep = null)
{
    public const int MaxBuckets = 1200;

    private readonly Bucket[] buckets = new Bucket[MaxBuckets];
    private readonly long longestStepTicks = longestStep?.Ticks ?? long.MaxValue;
    private int count;
    private int widthShift;
    private long newestTicks, bucketEndTicks;
    private bool gapPending;

    /// <summary>A level from one time to another, such as a limit.</summary>
    public static PlotSeries Level(DateTimeOffset from, DateTimeOffset to, double value)
    {
        var series = new PlotSeries();
        series.AddLevel(from, to, value);
        return series;
    }

    /// <summary>A value that is null or not finite is missing, and leaves a gap.</summary>
    public void Add(DateTimeOffset time, double? value) => Add(time.UtcTicks, value ?? double.NaN);

    /// <summary>A level that is not joined to what follows.</summary>
    public void AddLevel(DateTimeOffset from, DateTimeOffset to, double value)
    {
        Add(from, value);
        Add(to, value);
        AddGap();
    }

    public void AddGap() => gapPending = true;

    /// <param name="utcTicks">
    /// As <see cref="DateTimeOffset.UtcTicks"/>. A time that runs backwards is drawn at the latest time so far.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long utcTicks, double value)
    {
        if (!double.IsFinite(value))
        {
            gapPending = true;
            return;
        }

        var point = new PlotPoint(Math.Max(utcTicks, newestTicks), value);
        if (point.Ticks < bucketEndTicks)
        {
            buckets[count - 1].Take(point);
        }
        else
        {
            Open(point);
        }

        newestTicks = point.Ticks;
        gapPending = false;
    }

    /// <summary>The unbroken stretches of the line. A gap inside one bucket, about a pixel wide, does not show.</summary>
    public List<List<PlotPoint>> Runs()
    {
        List<List<PlotPoint>> runs = [];
        foreach (var bucket in buckets.AsSpan(0, count))
        {
            if (bucket.AfterGap || runs.Count == 0)
            {
                runs.Add([]);
            }

            runs[^1].AddRange(new[] { bucket.First, bucket.Lowest, bucket.Highest, bucket.Last }.Distinct().OrderBy(point => point.Ticks));
        }

        return runs;
    }

    private void Open(PlotPoint point)
    {
        var afterGap = gapPending || point.Ticks - newestTicks > longestStepTicks;
        buckets[count++] = new Bucket { First = point, Lowest = point, Highest = point, Last = point, AfterGap = afterGap };
        while (count == MaxBuckets)
        {
            DoubleTheWidth();
        }

        bucketEndTicks = ((point.Ticks >> widthShift) + 1) << widthShift;
    }

    private void DoubleTheWidth()
    {
        widthShift++;
        var kept = 0;
        foreach (var next in buckets.AsSpan(1, count - 1))
        {
            if (next.First.Ticks >> widthShift == buckets[kept].First.Ticks >> widthShift)
            {
                buckets[kept].Take(next.Lowest);
                buckets[kept].Take(next.Highest);
                buckets[kept].Take(next.Last);
            }
            else
            {
                buckets[++kept] = next;
            }
        }

        count = kept + 1;
    }

    private struct Bucket
    {
        public PlotPoint First, Lowest, Highest, Last;
        public bool AfterGap;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(PlotPoint point)
        {
            Last = point;
            if (point.Value < Lowest.Value)
            {
                Lowest = point;
            }
            else if (point.Value > Highest.Value)
            {
                Highest = point;
            }
        }
    }
}

internal readonly record struct PlotPoint(long Ticks, double Value);
