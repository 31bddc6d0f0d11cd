namespace FcrController.Obligations;

/// <summary>The numbers on bids and money that Elia may change.</summary>
internal static class Terms
{
    // Annex 10.A
    public const decimal SmallestBidMw = 1m;

    // Design note 6.1.2.1
    public const int LongestBidQuarterHours = 96;

    // Art. II.1, definition 96
    public const decimal VirtualDeliveryPointBelowMw = 1.5m;

    // Annex 12.C, and Art. II.13.8: a test is reported two months later, and changes the limit from the month after that.
    public const int TestWindowMonths = 12;
    public const int MostCapacityTests = 12;
    public const int MostCapacityTestsAfterTwoPassed = 6;
    public const int MostEnergyTests = 3;
    public const int MonthsUntilTestChangesLimit = 3;

    // Annex 14.A to 14.C
    public const int WindowDays = 30;
    public const int CctuHours = 4;
    public const int EnergyTestSeconds = 1500;
    public const decimal MissingMwAlpha = 0.75m;
    public const decimal SecondFailureAlpha = 1.5m;

    // Annex 14.E, Art. II.14.2
    public const decimal ActivationShare = 0.2m;
    public const int MostVariationsPerMonth = 6;
    public const int MostVariationsPerCctu = 2;

    // Art. II.16.7: "from M-8 to M-2" is the settled month and the six before it.
    public const int FailuresBeforeSuspension = 3;
    public const int SuspensionMonthsBack = 6;
    public const int SuspensionDays = 30;

    // Art. II.17.2
    public const int DisputeDays = 25;

    /// <summary>Art. II.10.1: on the day before delivery.</summary>
    public static readonly TimeOnly BidsDue = new(15, 0);

    /// <summary>Art. II.1, definition 40.</summary>
    public static readonly TimeSpan BidGateClosure = TimeSpan.FromMinutes(45);

    /// <summary>Annex 9.B.</summary>
    public static readonly TimeSpan TransferGateClosure = TimeSpan.FromHours(1);

    /// <summary>Art. II.10.13.</summary>
    public static readonly TimeSpan OutageExcuse = TimeSpan.FromHours(4);

    /// <summary>Annex 12.B: a ramp and a hold each way take at least this.</summary>
    public static readonly TimeSpan ShortestCapacityTest = TimeSpan.FromMinutes(6);

    /// <summary>Annex 12.B: the ramp and the hold.</summary>
    public static readonly TimeSpan EnergyTestLength = TimeSpan.FromSeconds(60 + EnergyTestSeconds);

    /// <summary>Art. II.13.4.</summary>
    public static readonly TimeSpan RestAfterEnergyTest = TimeSpan.FromHours(2);

    /// <summary>Annex 14.C.</summary>
    public static decimal MissingTimeAlpha(decimal failedEnergyFactor) => failedEnergyFactor switch
    {
        <= 0.10m => 0.5m,
        <= 0.30m => 0.75m,
        _ => 1m,
    };
}
