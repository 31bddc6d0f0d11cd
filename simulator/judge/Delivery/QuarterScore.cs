using FcrController.Judge.Measurements;

namespace FcrController.Judge.Delivery;

internal enum QuarterResult
{
    Adequate,
    UnderCorridor,
    WrongSlope,
    MissingData,

    /// <summary>No volume was in force, or the unit was in a test.</summary>
    NothingOwed,
}

/// <summary>Delivery in one quarter-hour, by TenneT's rule.</summary>
internal sealed class QuarterScore(long startTicks)
{
    /// <summary>A few rows at an end of the trace must not fail a whole quarter-hour.</summary>
    private const double ShortestBasisSeconds = 300;

    public long StartTicks => startTicks;

    public DateTimeOffset Start => Interval.TimeOf(startTicks);

    /// <summary>The highest in force.</summary>
    public double VolumeMw { get; set; }

    /// <summary>The higher of the volumes before and after, which a unit rightly delivers around the change (Annex 13.B).</summary>
    public double NeighbourMw { get; set; }

    public double OwedSeconds { get; set; }

    public double MeasuredSeconds { get; set; }

    public double UnderSeconds { get; set; }

    public double MissingMwh { get; set; }

    public double? Slope { get; set; }

    public QuarterResult Result =>
        OwedSeconds == 0 ? QuarterResult.NothingOwed
        : Exact.Reaches(UnderSeconds, TennetRule.FailingShare * Math.Max(OwedSeconds, ShortestBasisSeconds)) ? QuarterResult.UnderCorridor
        : Slope < TennetRule.LowestSlope || Slope > TennetRule.HighestSlope * Math.Max(NeighbourMw / VolumeMw, 1) ? QuarterResult.WrongSlope
        : !Exact.Reaches(MeasuredSeconds, Contract.LeastMeasuredShare * OwedSeconds) ? QuarterResult.MissingData
        : QuarterResult.Adequate;

    public bool Failed => Result is QuarterResult.UnderCorridor or QuarterResult.WrongSlope;

    public object ToJson() => new
    {
        Start,
        Result,
        Mw = VolumeMw,
        UnderCorridorSeconds = Math.Round(UnderSeconds, 3),
        Slope,
        MissingEnergyMwh = Math.Round(MissingMwh, 9),
    };
}
