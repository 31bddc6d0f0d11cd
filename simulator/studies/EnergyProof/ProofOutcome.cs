using FcrController.Judge;
using FcrController.Reports;
using FcrController.SiteFile;

namespace FcrController.Studies.EnergyProof;

/// <summary>How the reservoir fared under a stress that lasted from <paramref name="StartMs"/> to <paramref name="EndMs"/>.</summary>
internal sealed record ProofOutcome(ProofCase Case, int MomentMs, long StartMs, long EndMs)
{
    /// <summary>Art. II.11.9.</summary>
    public static readonly TimeSpan LongestRecovery = TimeSpan.FromMilliseconds(Core.Contract.RecoveryMs);

    public required double LeastMarginPercent { get; init; }

    /// <summary>From when the band was first left until it was last regained.</summary>
    public required (long FromMs, long ToMs)? Outside { get; init; }

    public required bool EndsInsideBand { get; init; }

    public required double UndeliveredMwh { get; init; }

    /// <summary>What the outside setpoint asked within its reserved share and did not get.</summary>
    public required double AfrrMissingMwh { get; init; }

    public required double TradedMwh { get; init; }

    /// <summary>From the end of the stress until the band is back for good; null if it is not back within a day.</summary>
    public TimeSpan? Recovery => EndsInsideBand ? TimeSpan.FromMilliseconds(Math.Max(Outside?.ToMs - EndMs ?? 0, 0)) : null;

    public bool Passed => AfrrMissingMwh == 0 && CutOffMwh == 0
        && (Case.StaysInNormalState ? Outside is null : Recovery <= LongestRecovery);

    /// <summary>Orders the outcomes of one case. Any failure comes above any pass.</summary>
    public (bool, double, TimeSpan, double) Severity =>
        (!Passed, CutOffMwh + AfrrMissingMwh, Case.StaysInNormalState ? TimeSpan.Zero : Recovery ?? TimeSpan.MaxValue, -LeastMarginPercent);

    public string Name => $"{StressName}, {Case.Direction.Word()}";

    public string Finding => AfrrWords + (Case.StaysInNormalState ? BandWords
        : CutOffMwh > 0 ? $"{Show.Quantity(CutOffMwh, 4, "MWh")} is cut off, and {RecoveryWords}"
        : RunsToTheEnd ? RecoveryWords
        : $"nothing is cut off, and {RecoveryWords}");

    /// <summary>Case (c) without Reserve Mode empties or fills the reservoir by design.</summary>
    private bool RunsToTheEnd => Case is { Stress: Stress.ReserveMode, Settings.ReserveMode: false };

    private double CutOffMwh => RunsToTheEnd ? 0 : UndeliveredMwh;

    private string StressName => Case.Stress switch
    {
        Stress.NormalState => "(a) 49 mHz for 24 h",
        Stress.FullActivation => "(b) 200 mHz for 25 min",
        Stress.ReserveMode => $"(c) 200 mHz until {(RunsToTheEnd ? "the reservoir's end" : "Reserve Mode")}",
        Stress.AfrrInNormalState => $"(d) 49 mHz with {AfrrCallWords}",
        _ => $"(e) 200 mHz for 25 min with {AfrrCallWords}",
    };

    private string AfrrCallWords => $"{Show.Mw(Units.Mw(Math.Abs(Case.AfrrCall.PowerW)))} of aFRR for "
        + $"{Show.Duration(TimeSpan.FromMilliseconds(Case.AfrrCall.DurationMs))}";

    private string AfrrWords => !Case.CallsAfrr ? ""
        : AfrrMissingMwh > 0 ? $"aFRR lacks {Show.Quantity(AfrrMissingMwh, 4, "MWh")}; "
        : "aFRR gets its whole share; ";

    private string BandWords => Outside is { } outside
        ? $"the band is left after {Show.Duration(TimeSpan.FromMilliseconds(outside.FromMs - StartMs))}"
        : $"the band holds, with {Show.Number(LeastMarginPercent, 1)} points of SoC to spare";

    private string RecoveryWords =>
        Outside is null ? "the band is never left"
        : Recovery is not { } recovery ? "the band is not back within a day"
        : $"the band is back after {Show.Duration(recovery)}{(recovery > LongestRecovery ? ", which is over 2 h" : "")}";

    public object ToJson() => new
    {
        Case.Stress,
        Case.Direction,
        Passed,
        SocPercent = Math.Round(Case.SocPercent, 6),
        MomentSeconds = MomentMs / 1000,
        StressSeconds = (EndMs - StartMs) / 1000,
        LeastMarginPercent = Math.Round(LeastMarginPercent, 6),
        UndeliveredMwh = Math.Round(UndeliveredMwh, 9),
        AfrrMissingMwh = Math.Round(AfrrMissingMwh, 9),
        RecoverySeconds = Case.StaysInNormalState ? null : Recovery?.TotalSeconds,
        TradedMwh = Math.Round(TradedMwh, 9),
    };
}
