using FcrController.Reports;

namespace FcrController.Judge.Measurements;

/// <param name="Missing">The names of the empty columns, or "rows".</param>
internal sealed record Gap(DateTimeOffset Start, DateTimeOffset End, string Missing, string Trace)
{
    private static readonly (Columns Column, string Name)[] Names =
    [
        (Columns.Frequency, "frequency_hz"), (Columns.Measured, "dp_measured_mw"),
        (Columns.ChDch, "dp_ch_dch_mw"), (Columns.Weight, "weight"),
    ];

    public static Gap Of(long fromTicks, long toTicks, Columns missing, string trace)
    {
        var names = missing == Columns.All
            ? "rows"
            : string.Join(" or ", Names.Where(one => missing.HasFlag(one.Column)).Select(one => one.Name));
        return new Gap(WholeMilliseconds(fromTicks), WholeMilliseconds(toTicks), names, trace);
    }

    public override string ToString() =>
        $"Gap: {Trace} has no {Missing} from {Show.Time(Start)} to {Show.Time(End)} ({Show.Duration(End - Start)}).";

    private static DateTimeOffset WholeMilliseconds(long ticks) => Interval.TimeOf(ticks - (ticks % TimeSpan.TicksPerMillisecond));
}

/// <summary>Counts every gap and keeps the first ones. A gap that continues the one before is joined to it.</summary>
internal sealed class GapList
{
    public const int MaxListed = 200;

    private readonly List<Gap> listed = [];
    private Gap? newest;

    public long Count { get; private set; }

    /// <summary>The time in gaps. Where gaps follow each other in order, an overlap counts once.</summary>
    public TimeSpan Lost { get; private set; }

    public IReadOnlyList<Gap> Listed => listed;

    public void AddRange(IEnumerable<Gap> gaps)
    {
        foreach (var gap in gaps)
        {
            Add(gap);
        }
    }

    public void Add(Gap gap)
    {
        Lost += gap.End - gap.Start - (newest is null ? TimeSpan.Zero : Overlap(gap, newest));
        if (newest is not null && (newest.Missing, newest.Trace) == (gap.Missing, gap.Trace)
            && gap.Start <= newest.End && gap.End >= newest.Start)
        {
            newest = newest with { Start = new[] { gap.Start, newest.Start }.Min(), End = new[] { gap.End, newest.End }.Max() };
            if (Count <= MaxListed)
            {
                listed[^1] = newest;
            }

            return;
        }

        newest = gap;
        if (++Count <= MaxListed)
        {
            listed.Add(gap);
        }
    }

    private static TimeSpan Overlap(Gap one, Gap other)
    {
        var ticks = Math.Min(one.End.UtcTicks, other.End.UtcTicks) - Math.Max(one.Start.UtcTicks, other.Start.UtcTicks);
        return TimeSpan.FromTicks(Math.Max(ticks, 0));
    }
}
