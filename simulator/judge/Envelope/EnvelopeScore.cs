using FcrController.Judge.Activation;
using FcrController.Judge.Measurements;

namespace FcrController.Judge.Envelope;

/// <summary>One row against the envelope: changes since before the variation, positive in its direction.</summary>
internal readonly record struct EnvelopePoint(DateTimeOffset Time, double RequestedMw, double LeastMw, double SuppliedMw)
{
    /// <summary>Until the envelope has left zero nothing is due, so noise cannot fail a row.</summary>
    public double ShortfallMw => Exact.Settle(LeastMw) > 0 ? Exact.Shortfall(SuppliedMw, LeastMw) : 0;
}

/// <summary>The response to one change of frequency, held against the envelope.</summary>
/// <param name="Onset">When the change began: the first row that shows it, unless the moment is known.</param>
internal sealed record EnvelopeScore(
    Variation Variation, DateTimeOffset Onset, Direction? Direction, IReadOnlyList<EnvelopePoint> Points, IReadOnlyList<Gap> Gaps)
{
    /// <summary>A change smaller than this share of the request is taken for noise when the start of a response is timed.</summary>
    private const double VisibleShare = 0.02;

    public bool Judged => Gaps.Count == 0;

    public double? ShortfallMw => Judged ? Points.Max(point => point.ShortfallMw) : null;

    public bool Failed => ShortfallMw > 0;

    public double? RequestedMw => Judged ? Points.Max(point => point.RequestedMw) : null;

    public TimeSpan? FirstShortAfter => FirstAfter(point => point.ShortfallMw > 0);

    public TimeSpan? StartedAfter => FirstReaching(VisibleShare);

    public TimeSpan? HalfAfter => FirstReaching(0.5);

    public TimeSpan? FullAfter => FirstReaching(1);

    /// <summary>Includes the first row that is 30 s or more after the peak, where the whole response is due.</summary>
    public static Interval Needed(Variation variation, TimeSpan step) =>
        new(variation.Before.FromTicks, (variation.Peak + Contract.FullActivation + step).UtcTicks);

    /// <param name="stepAt">The exact time of a single step, when it is known.</param>
    public static EnvelopeScore Of(
        Excerpt data, Variation variation, double volumeMw, ResponseEnvelope envelope, DateTimeOffset? stepAt = null)
    {
        var needed = Needed(variation, data.Step);
        if (data.GapsIn(needed, Columns.All).ToList() is { Count: > 0 } gaps)
        {
            return new EnvelopeScore(variation, variation.Start, null, [], gaps);
        }

        var rows = data.In(needed with { FromTicks = needed.FromTicks - Contract.FullActivation.Ticks });
        var before = data.In(variation.Before);
        var beforeMw = before.Average(row => row.CorrectedMw);
        var requestedBeforeMw = before.Average(row => row.RequestedMw(volumeMw));
        var atPeakMw = data.In(variation.PowerAfter)[0].RequestedMw(volumeMw);
        var direction = atPeakMw >= before[^1].RequestedMw(volumeMw) ? Judge.Direction.Up : Judge.Direction.Down;
        var sign = (int)direction;

        long[] changedAt = [.. rows.Select(row => stepAt is { } at && row.Time >= at ? at.UtcTicks : row.Ticks)];
        double[] plain = [.. rows.Select(row => sign * row.RequestedMw(volumeMw))];
        double[] banded = [.. rows.Select(row => sign * row.RequestedWithDeadbandMw(volumeMw))];

        // A unit may use the deadband or not, so the lower of the two bounds holds.
        var least = envelope.LeastChangeMw(rows, plain, changedAt, variation.Before)
            .Zip(envelope.LeastChangeMw(rows, banded, changedAt, variation.Before), Math.Min);
        var points = rows.Zip(plain, least)
            .Where(row => row.First.Time > variation.Start)
            .Select(row => new EnvelopePoint(
                row.First.Time, row.Second - (sign * requestedBeforeMw), row.Third, direction.Beyond(beforeMw, row.First.CorrectedMw)))
            .ToList();
        var firstChange = points.FindIndex(point => Exact.Settle(point.RequestedMw) > 0);
        return new EnvelopeScore(variation, stepAt ?? points[Math.Max(firstChange, 0)].Time, direction, points, []);
    }

    public object ToJson() => new
    {
        Variation.Start,
        Variation.Peak,
        Variation.Named,
        Judged,
        Passed = Judged && !Failed,
        Direction,
        RequestedMw = Exact.Settle(RequestedMw),
        ShortfallMw,
        FirstShortSeconds = FirstShortAfter?.TotalSeconds,
        StartedSeconds = StartedAfter?.TotalSeconds,
        HalfSeconds = HalfAfter?.TotalSeconds,
        FullSeconds = FullAfter?.TotalSeconds,
    };

    private TimeSpan? FirstReaching(double share) =>
        RequestedMw is > 0 and var requested ? FirstAfter(point => Exact.Reaches(point.SuppliedMw, share * requested)) : null;

    private TimeSpan? FirstAfter(Func<EnvelopePoint, bool> condition) =>
        Points.Where(point => point.Time >= Onset && condition(point)).Select(point => (TimeSpan?)(point.Time - Onset)).FirstOrDefault();
}
