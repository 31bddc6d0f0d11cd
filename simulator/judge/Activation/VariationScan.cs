using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Activation;

/// <summary>
/// Reads a trace once and hands over each variation, named or found, with the rows around it. Few rows are in memory at a time.
/// </summary>
internal sealed class VariationScan(MeasuredTrace trace, Action<Excerpt, Variation> onVariation)
{
    /// <summary>Keeps a block under the size at which the runtime treats an array as a large object.</summary>
    private const int NewRowsPerBlock = 500;

    /// <summary>More than any variation needs before its start or after its peak.</summary>
    private static readonly long OverlapTicks = TimeSpan.FromSeconds(70).Ticks;

    private readonly List<Row> block = [];
    private readonly List<Variation> waiting = [];

    /// <summary>From the first row looked at to the last.</summary>
    public Interval Covered { get; private set; }

    public PlotSeries DeviationMhz { get; } = new();

    public void Visit(IReadOnlyList<Variation> named)
    {
        foreach (var variation in named)
        {
            variation.Check();
        }

        var data = trace.Cut(named.Select(variation => variation.Surroundings));
        Covered = Interval.Between(named.Min(variation => variation.Start), named.Max(variation => variation.PowerAfter.End));
        foreach (var variation in named.Distinct().OrderBy(variation => variation.Start))
        {
            onVariation(data, variation);
        }
    }

    /// <param name="onGap">Hears of every gap in the trace, since any might hide a variation.</param>
    public void Search(Action<Gap> onGap)
    {
        var finder = new VariationFinder((variation, _) => waiting.Add(variation));
        long firstTicks = 0, doneTicks = 0;
        var newRows = 0;
        foreach (var row in trace.Rows)
        {
            if (block.Count == 0)
            {
                firstTicks = doneTicks = row.Ticks;
            }

            block.Add(row);
            finder.Add(row.Ticks, row.DeviationMhz);
            DeviationMhz.Add(row.Ticks, row.DeviationMhz);
            if (++newRows >= NewRowsPerBlock && row.Ticks - doneTicks > 2 * OverlapTicks)
            {
                HandOver(new Interval(doneTicks, row.Ticks - OverlapTicks), onGap);
                (newRows, doneTicks) = (0, row.Ticks - OverlapTicks);
                var neededTicks = waiting.Select(one => one.Start.UtcTicks).Append(finder.OpenSinceTicks).Append(doneTicks).Min();
                block.RemoveRange(0, Math.Max(block.FindIndex(kept => kept.Ticks >= neededTicks - OverlapTicks) - 1, 0));
            }
        }

        finder.Finish();
        Covered = new Interval(firstTicks, block[^1].Ticks + trace.Step.Ticks);
        HandOver(Covered with { FromTicks = doneTicks }, onGap);
    }

    private void HandOver(Interval finished, Action<Gap> onGap)
    {
        var data = new Excerpt(trace.Name, trace.Step, [.. block]);
        foreach (var gap in data.GapsIn(finished, Columns.All))
        {
            onGap(gap);
        }

        foreach (var variation in waiting.Where(one => one.Peak.UtcTicks < finished.ToTicks).OrderBy(one => one.Peak))
        {
            onVariation(data, variation);
        }

        waiting.RemoveAll(one => one.Peak.UtcTicks < finished.ToTicks);
    }
}
