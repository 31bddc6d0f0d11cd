namespace FcrController.Judge;

/// <summary>
/// The numbers of Elia's terms that the judge applies. They are written here anew, so that a controller's slip is not shared.
/// </summary>
internal static class Contract
{
    // Annex 11
    public const double NominalHz = 50;
    public const int FullActivationMhz = 200;
    public const int DeadbandMhz = 10;
    public const int ZeroMeanTimeSteps = 150;
    public static readonly TimeSpan TimeStep = TimeSpan.FromSeconds(2);
    public static readonly TimeSpan QuarterHour = TimeSpan.FromMinutes(15);

    // Annex 3 and its footnote 9
    public const double LeastMeasuredShare = 0.95;
    public const double AcceptedMeterErrorMw = 0.1;

    // Alert State: explanatory note, footnote 4. Art. II.11.7 and II.11.9
    public const int StandardRangeMhz = 50;
    public const int HalfActivationMhz = 100;
    public static readonly TimeSpan StandardRangeAlert = TimeSpan.FromMinutes(15);
    public static readonly TimeSpan HalfActivationAlert = TimeSpan.FromMinutes(5);
    public static readonly TimeSpan LongestBridgedGap = TimeSpan.FromSeconds(60);
    public static readonly TimeSpan MinimumActivation = TimeSpan.FromMinutes(25);
    public static readonly TimeSpan RecoveryAfterAlert = TimeSpan.FromHours(2);

    // Annexes 7.C, 12.D and 13
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(10);
    public static readonly TimeSpan Reference = TimeSpan.FromSeconds(20);

    // Annex 7
    public const int StepsPerDirection = 4;
    public const double LinearityMark = 0.9;
    public const double MeterAccuracyPercent = 1;
    public static readonly TimeSpan StepRise = TimeSpan.FromSeconds(12.5);
    public static readonly TimeSpan StepHold = TimeSpan.FromMinutes(2);
    public static readonly TimeSpan LastStepHold = TimeSpan.FromMinutes(22);
    public static readonly TimeSpan ReturnToZero = TimeSpan.FromSeconds(30);
    public static readonly TimeSpan StepSkipped = TimeSpan.FromSeconds(5);
    public static readonly TimeSpan FirstStepWindow = TimeSpan.FromSeconds(15);
    public static readonly TimeSpan FollowUp = TimeSpan.FromHours(4);
    public static readonly TimeSpan LongestPauseBeforeFollowUp = TimeSpan.FromHours(2);

    // Annex 12, Art. II.13.4 and II.13.7
    public const int FailingCapacityWindows = 3;
    public const int FailingEnergyWindows = 26;
    public const int FailingSharePercent = 15;
    public static readonly TimeSpan TestNotice = TimeSpan.FromMinutes(2);
    public static readonly TimeSpan TestRamp = TimeSpan.FromSeconds(60);
    public static readonly TimeSpan CapacityHold = TimeSpan.FromSeconds(120);
    public static readonly TimeSpan CapacityReturn = TimeSpan.FromSeconds(60);
    public static readonly TimeSpan EnergyHold = TimeSpan.FromSeconds(1500);
    public static readonly TimeSpan RecoveryAfterEnergyTest = TimeSpan.FromHours(2);

    // Annex 13, Art. II.14.2
    public const int VariationMhz = 40;
    public const int VariationsPerMonth = 6;
    public const int VariationsPerCctu = 2;
    public const int CctuHours = 4;

    /// <summary>Annex 14.E: the share of a month's remuneration that one wholly failed variation costs.</summary>
    public const double PenaltyShare = 0.2;

    public static readonly TimeSpan SupplyAfterPeak = TimeSpan.FromSeconds(30);

    // Art. II.11.2 and II.11.4
    public static readonly TimeSpan LatestStart = TimeSpan.FromSeconds(2);
    public static readonly TimeSpan HalfActivation = TimeSpan.FromSeconds(15);
    public static readonly TimeSpan FullActivation = TimeSpan.FromSeconds(30);

    /// <summary>Annex 11.A. Positive is injection; Δf counts in whole mHz.</summary>
    public static double RequestedMw(double volumeMw, double deviationMhz) =>
        -volumeMw * Math.Clamp(Exact.WholeMhz(deviationMhz), -FullActivationMhz, FullActivationMhz) / FullActivationMhz;

    /// <summary>What a unit that uses the deadband gives. The deadband applies only outside Reserve Mode.</summary>
    public static double RequestedWithDeadbandMw(double volumeMw, double deviationMhz, double weight) =>
        weight == 0 && Math.Abs(Exact.WholeMhz(deviationMhz)) <= DeadbandMhz ? 0 : RequestedMw(volumeMw, deviationMhz);
}
