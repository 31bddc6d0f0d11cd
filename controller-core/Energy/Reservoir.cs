using FcrController.Core.Schedules;

namespace FcrController.Core.Energy;

/// <summary>The arithmetic of the effective reservoir: losses, the energy band and the thresholds.</summary>
internal sealed class Reservoir(ControllerSettings settings)
{
    private const int MsPerSecond = 1_000;

    /// <summary>C. It is less than the site's while one of several batteries is out of reach.</summary>
    public long CapacityJ { get; set; } = settings.CapacityJ;

    /// <summary>What a power at the terminals does to the stored energy.</summary>
    public long ChangeJ(long powerW, long durationMs) => AfterLosses(powerW * durationMs / MsPerSecond);

    /// <summary>The stored part of an energy that passes the terminals, in any unit; positive when charging.</summary>
    public long AfterLosses(long atTerminals) => atTerminals >= 0
        ? atTerminals * settings.ChargeEfficiencyBp / Whole.BasisPoints
        : atTerminals * Whole.BasisPoints / settings.DischargeEfficiencyBp;

    /// <summary>The inverse of <see cref="ChangeJ"/>.</summary>
    public long PowerForW(long changeJ, long durationMs) => BeforeLosses(changeJ) * MsPerSecond / durationMs;

    /// <summary>The least energy that gives the minimum activation upward (Art. II.11.7).</summary>
    public long BandLowJ(int volumeW) => -ChangeJ(-volumeW, settings.MinimumActivationMs);

    public long BandHighJ(int volumeW) => CapacityJ - ChangeJ(volumeW, settings.MinimumActivationMs);

    /// <summary>SoC_min × C. Annex 11.B counts no losses here.</summary>
    public long CriticalJ(int volumeW) => (long)volumeW * settings.AfrrActivationMs / MsPerSecond;

    /// <summary>The stored energy that gives aFRR its upward share.</summary>
    public long StoredForUpJ(AfrrReservation afrr) => -AfterLosses(-afrr.UpJ);

    /// <summary>The room that takes its downward share.</summary>
    public long RoomForDownJ(AfrrReservation afrr) => AfterLosses(afrr.DownJ);

    /// <summary>What the grid can still get.</summary>
    public long UpwardJ(long storedJ) => -BeforeLosses(-storedJ);

    /// <summary>What the grid can still give.</summary>
    public long DownwardJ(long storedJ) => BeforeLosses(CapacityJ - storedJ);

    /// <summary>DP_AV Margin (Annex 11.E). A tie counts as upward.</summary>
    public long MarginJ(long storedJ) => UpwardJ(storedJ) <= DownwardJ(storedJ) ? UpwardJ(storedJ) : -DownwardJ(storedJ);

    /// <summary>
    /// From the worst SoC that the strategy allows, 2 h at this volume would empty or fill it (explanatory note 2.2.2). However
    /// large the battery, a strategy keeps only the band; and one that orders nothing by itself keeps not even that.
    /// </summary>
    public bool IsLimitedEnergy(int volumeW) =>
        settings.Strategy is EnergyStrategy.External or EnergyStrategy.Off
        || settings.MinimumActivationMs < Contract.LimitedEnergyMs
        || BandLowJ(volumeW) > BandHighJ(volumeW);

    private long BeforeLosses(long stored) => stored >= 0
        ? stored * Whole.BasisPoints / settings.ChargeEfficiencyBp
        : stored * settings.DischargeEfficiencyBp / Whole.BasisPoints;
}
