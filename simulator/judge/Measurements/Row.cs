namespace FcrController.Judge.Measurements;

[Flags]
internal enum Columns
{
    None = 0,
    Frequency = 1,
    Measured = 2,
    ChDch = 4,
    Weight = 8,
    All = Frequency | Measured | ChDch | Weight,
}

/// <summary>A group's member: its share of the volume, and its own weight T.</summary>
internal readonly record struct MemberMode(double Share, double Weight);

/// <summary>A measurement as the formulas take it. A missing value is NaN, and rows that are not there leave a row of NaN.</summary>
/// <param name="DeviationMhz">Δf, not yet rounded.</param>
/// <param name="Weight">T; of a group, the highest.</param>
/// <param name="Trace">The trace to name when something is missing here.</param>
internal readonly record struct Row(long Ticks, double DeviationMhz, double MeasuredMw, double ChDchMw, double Weight, string Trace)
{
    /// <summary>The volume that the site says was in force.</summary>
    public double VolumeMw { get; init; } = double.NaN;

    /// <summary>What the Delivery Point would draw without FCR: the declared baseline, or else DP_CH-DCH.</summary>
    public double BaselineMw { get; init; } = ChDchMw;

    /// <summary>DP_AV Margin, positive if the upward one is the smaller. Of a group: the tightest member's, scaled to the group.</summary>
    public float MarginMwh { get; init; } = float.NaN;

    /// <summary>Δf_zm of Annex 11.B. It is only worked out where a weight needs it.</summary>
    public float ZeroMeanMhz { get; init; }

    /// <summary>Only where the members of a group have different weights. Empty if their volumes are not known.</summary>
    public MemberMode[]? Members { get; init; }

    /// <summary>f_reaction of Annex 11.B, which is Δf outside Reserve Mode.</summary>
    public double ReactionMhz => ReactionAt(Weight);

    public DateTimeOffset Time => Interval.TimeOf(Ticks);

    /// <summary>P_meas of Annex 13.A.</summary>
    public double CorrectedMw => MeasuredMw - ChDchMw;

    public Columns Missing =>
        (double.IsNaN(DeviationMhz) ? Columns.Frequency : 0) | (double.IsNaN(MeasuredMw) ? Columns.Measured : 0)
        | (double.IsNaN(ChDchMw) ? Columns.ChDch : 0) | (double.IsNaN(Weight) ? Columns.Weight : 0);

    public static Row Absent(long ticks, string trace) => new(ticks, double.NaN, double.NaN, double.NaN, double.NaN, trace);

    public double WeightOf(int member) => Members is { Length: > 0 } members ? members[member].Weight : Weight;

    public double ReactionAt(double weight) =>
        weight == 0 ? DeviationMhz : Exact.WholeMhz((weight * ZeroMeanMhz) + ((1 - weight) * Exact.WholeMhz(DeviationMhz)));

    /// <summary>FCR Requested, positive to inject. Of a group it is the sum of its members'.</summary>
    public double RequestedMw(double volumeMw) => Requested(volumeMw, withDeadband: false);

    public double RequestedWithDeadbandMw(double volumeMw) => Requested(volumeMw, withDeadband: true);

    private double Requested(double volumeMw, bool withDeadband)
    {
        if (Members is not { Length: > 0 } members)
        {
            return RequestedAt(volumeMw, Weight, withDeadband);
        }

        var sumMw = 0.0;
        foreach (var member in members)
        {
            sumMw += RequestedAt(member.Share * volumeMw, member.Weight, withDeadband);
        }

        return sumMw;
    }

    private double RequestedAt(double volumeMw, double weight, bool withDeadband) => withDeadband
        ? Contract.RequestedWithDeadbandMw(volumeMw, ReactionAt(weight), weight)
        : Contract.RequestedMw(volumeMw, ReactionAt(weight));
}
