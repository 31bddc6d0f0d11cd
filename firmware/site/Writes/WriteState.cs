namespace FcrController.Site.Writes;

/// <summary>Where the write path to one inverter stands. <see cref="WriteTransitions"/> says how it moves on.</summary>
internal enum WriteState
{
    /// <summary>The registers' addresses are not known on this connection.</summary>
    Detached,

    /// <summary>It is not fully read yet, or is not ours to control. Nothing is written.</summary>
    HandsOff,

    /// <summary>The same, but a setpoint of ours may stand, and is taken back once.</summary>
    Withdrawing,

    /// <summary>We have lost it under power, and any request feeds its watchdog. It is sent nothing until that has run out.</summary>
    Silent,

    /// <summary>A zero is written, and nothing else.</summary>
    Zeroing,

    /// <summary>It is at zero, and has tripped or been stopped. It gets the zero and its watchdog, but nothing that enables it.</summary>
    Parked,

    /// <summary>It is at zero, and gets its mode and its revert timer.</summary>
    Configuring,

    /// <summary>Zero, mode and timer are confirmed, and it gets what puts the setpoint into force.</summary>
    Enabling,

    /// <summary>The only state in which a setpoint other than zero leaves.</summary>
    Running,

    /// <summary>It refused a setpoint, or did not show it. Only a zero is tried, since any other write could feed its timer.</summary>
    Refused,

    /// <summary>Even a zero does not stop it, and may feed its timer. Nothing is written, so that the timer runs out.</summary>
    Starving,

    /// <summary>We are exiting and it is at zero, so control is handed back.</summary>
    Releasing,
    Released,
}

/// <summary>What a state's handler has found.</summary>
internal enum WriteEvent
{
    None,
    Located,
    LinkLost,

    /// <summary>It is not online, is under local control, or is another inverter's twin.</summary>
    NotOurs,
    Ours,
    OurPowerStands,

    /// <summary>No zero has been confirmed for some time, and our attempts to reach it may be what keeps its power alive.</summary>
    PollsFeedIt,

    /// <summary>It has tripped or been stopped.</summary>
    Halted,

    /// <summary>What the state was there to do is done.</summary>
    Confirmed,

    /// <summary>The zero, the mode, the timer or the enable is no longer what was confirmed.</summary>
    Unconfirmed,
    SetpointRefused,

    /// <summary>Power stands although we wrote zero, and our requests may be what keeps it alive.</summary>
    StopIgnored,
    Exiting,
}

/// <summary>How far we may go with an inverter.</summary>
internal enum WriteAccess
{
    None,

    /// <summary>It has tripped or been stopped.</summary>
    KeepAtZero,
    Control,
}
