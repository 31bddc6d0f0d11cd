namespace FcrController.Simulation.Tests.Checkers;

/// <summary>What must hold whatever happens. The manual's page on the simulation says each in full.</summary>
internal enum Rule
{
    // Of each inverter.
    NoPowerThatNobodyAskedFor,
    NoSetpointOutlivesItsTimer,
    ADeadControllerOrLinkLeavesZero,
    OffOrBlindMeansZero,
    ALiveLimitIsKept,
    AStoppedInverterHasNoSetpoint,
    NothingIsWrittenUnderLocalControl,

    // Of the site's power.
    TheSiteStaysWithinItsRating,
    TheInvertersTogetherGiveNoMoreThanAsked,
    TheResponseIsRight,
    TheResponseIsRightInReserveMode,
    TheResponseIsRightInATest,
    TheResponseIsRightWithAnInverterOut,
    TheResponseIsRightWithAMeterOutvoted,

    // Of what the controller says.
    ACleanExitMeansZero,
    FcrIsClaimedWhenItIsDelivered,
    FcrIsNotClaimedWhenItIsNot,
    TheBaselineWasOrdered,
    TheReportedFrequencyIsTheGrids,
    TheReportedPowerIsTheBatterys,
    TheReportedSocIsTheBatterys,
    ATestEndsOnlyWhenItShould,
    WrongPowerRaisesAnAlarm,
    HealthyDevicesRaiseNoAlarm,
}
