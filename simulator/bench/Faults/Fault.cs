namespace FcrController.Bench.Faults;

/// <summary>What the bench can do wrong on purpose. <see cref="FaultCatalog"/> describes each; a <see cref="FaultSet"/> holds 64.</summary>
internal enum Fault
{
    // Any link.
    Silent,
    Unplugged,
    StrictBaud,

    // Frequency.
    Noise,
    Frozen,
    Disagree,
    OutOfRange,
    StuckAtNominal,
    ReadsHigh,
    ClockOff,
    LateTelegrams,
    FallingBehind,
    OldBuffer,

    // Modbus.
    HalfHeader,
    LateReply,
    DeadSocket,
    Reboot,
    Stale,
    Blank,
    BlankControls,
    BlankFrom713,
    BlankFrom802,
    Glitch,
    Alias,

    // Writes.
    RefuseWrites,
    RefuseSetpoint,
    RefuseLongWrites,
    Function16Only,
    IgnoreWrites,
    SecondMaster,

    // Registers.
    ScaleFactorChange,
    IgnoreScaleFactor,
    PowerUnknown,
    SocUnknown,
    SocZero,
    SocFrozen,
    LimitsUnknown,
    LimitsZero,
    PercentOnly,
    NoRevertTimer,
    BareControls,
    RevertTimerStuck,
    RevertTimerDead,
    WrongSign,
    WordOrder,

    // The inverter and its battery.
    Trip,
    QuietTrip,
    LocalStop,
    LocalControl,
    StopRequest,
    StuckPower,
    SlowRamp,
    Derate,
}
