using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>FCR Requested against FCR Supplied for one Frequency Variation (Annex 13).</summary>
internal sealed record VariationScore(Variation Variation, double VolumeMw)
{
    /// <summary>A few lost rows are bridged. With more, the figures are null.</summary>
    public IReadOnlyList<Gap> Gaps { get; private init; } = [];

    public bool Judged => RequestedMw is not null;

    public Direction? Direction { get; private init; }

    public double? BeforeMhz { get; private init; }

    public double? AfterMhz { get; private init; }

    /// <summary>P_meas,before.</summary>
    public double? BeforeMw { get; private init; }

    /// <summary>FCR Requested_before, positive to inject.</summary>
    public double? RequestedBeforeMw { get; private init; }

    public double? RequestedMw { get; private init; }

    public double? RequestedWithDeadbandMw { get; private init; }

    /// <summary>The other reading for a group: the weight of its member in Reserve Mode applies to the whole bid.</summary>
    public double? RequestedWithHighestWeightMw { get; private init; }

    public double? SuppliedMw { get; private init; }

    /// <summary>Set by whoever reports the failure.</summary>
    public FailureCause? Cause { get; init; }

    public double? FailureFactor => Factor(RequestedMw);

    public double? FailureFactorWithDeadband => Factor(RequestedWithDeadbandMw);

    public double? FailureFactorWithHighestWeight => Factor(RequestedWithHighestWeightMw);

    public bool Failed => FailureFactor > 0;

    public static VariationScore Of(Excerpt data, Variation variation, double volumeMw)
    {
        const Columns power = Columns.Measured | Columns.ChDch;
        GapList gaps = new();
        gaps.AddRange(data.GapsIn(variation.Before, Columns.All));
        gaps.AddRange(data.GapsIn(variation.FrequencyAfter, Columns.All));
        gaps.AddRange(data.GapsIn(variation.PowerAfter, power));
        var unscored = new VariationScore(variation, volumeMw) { Gaps = gaps.Listed };
        if (gaps.Count > 0
            && !(data.HasMostOf(variation.Before, Columns.All) && data.HasMostOf(variation.FrequencyAfter, Columns.Frequency)))
        {
            return unscored;
        }

        var before = data.AtHand(variation.Before, Columns.All);
        var after = data.AtHand(variation.FrequencyAfter, Columns.Frequency | Columns.Weight);
        if (before.Count == 0 || after.Count == 0)
        {
            return unscored;
        }

        var (from, to) = (MeanRequest.Of(before, volumeMw), MeanRequest.Of(after, volumeMw));
        var direction = to.Mw >= from.Mw ? Judge.Direction.Up : Judge.Direction.Down;
        double beforeMw = 0, suppliedMw = 0;
        foreach (var row in before)
        {
            beforeMw += row.CorrectedMw;
        }

        beforeMw /= before.Count;
        foreach (var row in data.AtHand(variation.PowerAfter, power))
        {
            suppliedMw = Math.Max(suppliedMw, direction.Beyond(beforeMw, row.CorrectedMw));
        }

        var score = unscored with
        {
            Direction = direction,
            BeforeMhz = from.Mhz,
            AfterMhz = to.Mhz,
            BeforeMw = beforeMw,
            RequestedBeforeMw = from.Mw,
            RequestedMw = Math.Abs(to.Mw - from.Mw),
            RequestedWithDeadbandMw = Math.Abs(to.WithDeadbandMw - from.WithDeadbandMw),
            RequestedWithHighestWeightMw = Math.Abs(to.WithHighestWeightMw - from.WithHighestWeightMw),
            SuppliedMw = suppliedMw,
        };

        // One row after the peak is enough to pass, so lost rows there can only overturn a failure.
        return gaps.Count > 0 && score.Failed && !data.HasMostOf(variation.PowerAfter, power) ? unscored : score;
    }

    public object ToJson() => new
    {
        Variation.Start,
        Variation.Peak,
        RequestedMw = Exact.Settle(RequestedMw),
        SuppliedMw = Exact.Settle(SuppliedMw),
        FailureFactor,
        Variation.Named,
        Judged,
        Direction,
        Mw = VolumeMw,
        BeforeMhz,
        AfterMhz,
        RequestedWithDeadbandMw = Exact.Settle(RequestedWithDeadbandMw),
        FailureFactorWithDeadband,
        FailureFactorWithHighestWeight,
        Cause,
    };

    private double? Factor(double? requestedMw)
    {
        if (requestedMw is not { } requested || SuppliedMw is not { } supplied)
        {
            return null;
        }

        // However small a shortfall is against the request, its factor must not settle to zero.
        return Exact.Reaches(supplied, requested) ? 0 : Math.Max(Exact.Settle((requested - supplied) / requested), Exact.Resolution);
    }
}
