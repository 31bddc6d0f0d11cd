using FcrController.CommandLine;
using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>
/// The FCR volume in force at any time: the sum of the bids that cover it, else the trace's own, else the one that the user gave.
/// </summary>
internal sealed class Volumes
{
    private readonly List<long> changeTicks = [long.MinValue];

    /// <summary>NaN where no bid covers the time.</summary>
    private readonly List<double> bidsMw = [double.NaN];
    private readonly double? givenMw;
    private readonly bool followsTrace;

    /// <exception cref="BadInputException">Nothing gives a volume.</exception>
    public Volumes(MeasuredTrace trace, double? givenMw, IReadOnlyList<(Interval Interval, double Mw)> bids)
    {
        this.givenMw = givenMw;
        var hasOwn = trace.HasVolume();
        if (!hasOwn && givenMw is null)
        {
            throw trace.NeedsVolume();
        }

        // A site that runs another volume than the one that was sold must not be able to pass by its own account.
        followsTrace = hasOwn
            && (givenMw is not { } mw || bids.Count > 0 || trace.RawRows.Any(row => Exact.Settle(row.VolumeMw - mw) == 0));
        OverridesTrace = hasOwn && !followsTrace;
        var changes = bids.SelectMany(bid =>
            new (long Ticks, int Bids, double Mw)[] { (bid.Interval.FromTicks, 1, bid.Mw), (bid.Interval.ToTicks, -1, -bid.Mw) });
        var (open, totalMw) = (0, 0.0);
        foreach (var change in changes.GroupBy(change => change.Ticks).OrderBy(change => change.Key))
        {
            open += change.Sum(one => one.Bids);
            totalMw = Exact.Settle(totalMw + change.Sum(one => one.Mw));
            changeTicks.Add(change.Key);
            bidsMw.Add(open > 0 ? totalMw : double.NaN);
        }
    }

    /// <summary>The trace has volumes, but never the given one, which therefore counts throughout.</summary>
    public bool OverridesTrace { get; }

    /// <summary>Annex 13.B: for a variation across two CCTUs, the larger counts.</summary>
    public double During(Excerpt data, Variation variation) => Math.Max(At(data, variation.Start), At(data, variation.Peak));

    public bool ChangeAround(Excerpt data, Variation variation) => At(data, variation.Whole.Start) != At(data, variation.Whole.End);

    /// <summary>Annex 13.B takes the larger volume only from a provider that offers FCR on both sides of the change.</summary>
    public bool SiteStartsOrStops(Excerpt data, Variation variation) => ChangeAround(data, variation)
        && new[] { variation.Whole.Start, variation.Whole.End }.Any(time => At(data, time) == 0 && data.VolumeAt(time) == 0);

    private double At(Excerpt data, DateTimeOffset time)
    {
        var index = changeTicks.BinarySearch(time.UtcTicks);
        var bidMw = bidsMw[index >= 0 ? index : ~index - 1];
        return !double.IsNaN(bidMw) ? bidMw : (followsTrace ? data.VolumeAt(time) : null) ?? givenMw ?? 0;
    }
}
