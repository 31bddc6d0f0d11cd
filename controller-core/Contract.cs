namespace FcrController.Core;

/// <summary>The numbers of Elia's terms for FCR that no site can choose. When Elia changes one, it changes here.</summary>
internal static class Contract
{
    public const int TimeStepMs = 2_000;
    public const int QuarterHourMs = 900_000;

    // Annex 11
    public const int NominalMhz = 50_000;
    public const int FullActivationMhz = 200;
    public const int WidestDeadbandMhz = 10;

    // Alert State: explanatory note, footnote 4
    public const int StandardRangeMhz = 50;
    public const int StandardRangeAlertMs = 15 * 60_000;
    public const int HalfActivationMhz = 100;
    public const int HalfActivationAlertMs = 5 * 60_000;
    public const int LongestBridgedGapMs = 60_000;

    // Art. II.11.7, II.11.9, II.13.4 and Annex 11.B
    public const int MinimumActivationMs = 25 * 60_000;
    public const int AfrrActivationMs = 5 * 60_000;
    public const int RecoveryMs = 2 * 3_600_000;
    public const int LimitedEnergyMs = 2 * 3_600_000;

    // Explanatory note 2.2.2
    public const int PowerRatioPercent = 125;

    // Annex 7.B
    public const int PrequalificationSteps = 4;
    public const int PrequalificationStepMs = 12_500 + 120_000;
    public const int PrequalificationLastStepMs = 12_500 + (22 * 60_000);
    public const int PrequalificationReturnMs = 30_000;
    public const int PrequalificationRestMs = 120_000;
    public const int FollowUpMs = 4 * 3_600_000;

    // Annex 12.B
    public const int BaselineMs = 20_000;
    public const int TestNoticeMs = 120_000;
    public const int TestRampMs = 60_000;
    public const int CapacityHoldMs = 120_000;
    public const int EnergyHoldMs = 1_500_000;

    // Annex 13
    public const int VariationMhz = 40;
}
