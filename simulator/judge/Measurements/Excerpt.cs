using FcrController.Reports;

namespace FcrController.Judge.Measurements;

/// <summary>A part of a trace, in memory. A sample belongs to the interval that holds its time.</summary>
internal sealed class Excerpt(string name, TimeSpan step, Row[] rows)
{
    public TimeSpan Step => step;

    public ArraySegment<Row> Rows => rows;

    public ArraySegment<Row> In(Interval interval)
    {
        var first = IndexFrom(interval.FromTicks);
        return new ArraySegment<Row>(rows, first, Math.Max(IndexFrom(interval.ToTicks) - first, 0));
    }

    public Excerpt Cut(Interval interval) => new(name, step, [.. In(interval)]);

    public Excerpt With(Func<Row, Row> change) => new(name, step, [.. rows.Select(change)]);

    /// <summary>The rows of an interval that have all the needed columns.</summary>
    public ArraySegment<Row> AtHand(Interval interval, Columns needed)
    {
        var all = In(interval);
        foreach (var row in all)
        {
            if ((row.Missing & needed) != Columns.None)
            {
                return all.Where(other => (other.Missing & needed) == Columns.None).ToArray();
            }
        }

        return all;
    }

    /// <summary>Of the rows at hand; null without any.</summary>
    public double? Mean(Interval interval, Columns needed, Func<Row, double> value) =>
        AtHand(interval, needed) is { Count: > 0 } known ? known.Average(value) : null;

    /// <summary>Enough of a short interval for its mean to stand, such as 8 of the 10 rows of a baseline.</summary>
    public bool HasMostOf(Interval interval, Columns needed) =>
        GapsIn(interval, needed).Sum(gap => (gap.End - gap.Start).Ticks) <= (interval.ToTicks - interval.FromTicks) / 5;

    /// <summary>The site's own volume at an instant: that of the last row up to then that has one, or else of the first.</summary>
    public double? VolumeAt(DateTimeOffset time)
    {
        if (rows.Length == 0)
        {
            return null;
        }

        var index = Array.FindLastIndex(rows, Math.Max(IndexFrom(time.UtcTicks + 1) - 1, 0), HasVolume);
        return (index >= 0 ? index : Array.FindIndex(rows, HasVolume)) is >= 0 and var found ? rows[found].VolumeMw : null;
    }

    public IEnumerable<Gap> GapsIn(Interval interval, Columns needed)
    {
        int first = IndexFrom(interval.FromTicks), end = IndexFrom(interval.ToTicks);
        if (first >= end)
        {
            yield return Gap.Of(
                interval.FromTicks, interval.ToTicks, Columns.All, first < rows.Length && first > 0 ? rows[first].Trace : name);
            yield break;
        }

        if (rows[0].Missing != Columns.All && StartsAfter(interval.FromTicks, rows[0].Ticks))
        {
            yield return Gap.Of(interval.FromTicks, rows[0].Ticks, Columns.All, name);
        }

        for (var index = first; index < end; index++)
        {
            var row = rows[index];
            if ((row.Missing & needed) == Columns.None)
            {
                continue;
            }

            var beganEarlier = index == first && (index == 0 || rows[index - 1].Missing == row.Missing);
            while (index + 1 < end && rows[index + 1].Missing == row.Missing)
            {
                index++;
            }

            var toTicks = index + 1 < end ? rows[index + 1].Ticks : interval.ToTicks;
            yield return Gap.Of(
                beganEarlier ? interval.FromTicks : row.Ticks,
                toTicks,
                row.Missing == Columns.All ? Columns.All : row.Missing & needed,
                row.Trace);
        }

        if (rows[^1].Missing != Columns.All && EndsBefore(interval.ToTicks, rows[^1].Ticks))
        {
            yield return Gap.Of(rows[^1].Ticks + step.Ticks, interval.ToTicks, Columns.All, name);
        }
    }

    /// <summary>Whether the interval reaches no further than the rows do.</summary>
    public bool Spans(Interval interval) =>
        rows.Length > 0 && !StartsAfter(interval.FromTicks, rows[0].Ticks) && !EndsBefore(interval.ToTicks, rows[^1].Ticks);

    public PlotSeries Series(Interval interval, Func<Row, double> value)
    {
        PlotSeries series = new();
        foreach (var row in In(interval))
        {
            series.Add(row.Ticks, value(row));
        }

        return series;
    }

    private static bool HasVolume(Row row) => !double.IsNaN(row.VolumeMw);

    /// <summary>A stamp that is not on a whole second shows jitter, so the time of its neighbour is uncertain.</summary>
    private static long JitterTicks(long ticks) => ticks % TimeSpan.TicksPerSecond == 0 ? 0 : MeasuredTrace.Jitter.Ticks;

    // A row is lacking at an edge when the one beyond the edge would have fallen in the interval.
    private bool StartsAfter(long fromTicks, long firstTicks) => firstTicks - step.Ticks - JitterTicks(firstTicks) >= fromTicks;

    private bool EndsBefore(long toTicks, long lastTicks) => lastTicks + step.Ticks + JitterTicks(lastTicks) < toTicks;

    private int IndexFrom(long ticks)
    {
        int low = 0, high = rows.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = rows[middle].Ticks < ticks ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
