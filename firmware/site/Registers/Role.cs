namespace FcrController.Site.Registers;

/// <summary>What a register means to us. Board settings store these numbers, so they never change; their order means nothing.</summary>
internal enum Role
{
    None = 0,

    // Readings.

    /// <summary>Hz.</summary>
    Frequency = 1,

    /// <summary>W, positive for offtake.</summary>
    Power = 2,

    /// <summary>Per cent.</summary>
    Soc = 3,

    /// <summary>Wh when full.</summary>
    Capacity = 4,

    /// <summary>Wh now. With <see cref="Capacity"/> it gives the SoC of a device that has no <see cref="Soc"/>.</summary>
    Energy = 30,

    /// <summary>
    /// W, both ways; also the 100 % of a setpoint in per cent. Some devices leave a rating at 0, which then says nothing.
    /// </summary>
    Rating = 5,
    ChargeRating = 6,
    DischargeRating = 7,

    /// <summary>W on the AC side, live: 0 means 0.</summary>
    ChargeLimit = 8,
    DischargeLimit = 9,

    /// <summary>A on the DC side, live.</summary>
    ChargeCurrentLimit = 10,
    DischargeCurrentLimit = 11,

    /// <summary>V on the DC side. This turns the currents into watts; the four after it are only passed on to an inverter.</summary>
    Voltage = 12,
    HighestVoltage = 13,
    LowestVoltage = 14,
    Health = 15,
    Temperature = 16,

    /// <summary>Registers that tell this device from every other of its make, as text or as a number.</summary>
    SerialNumber = 31,

    // Conditions.

    /// <summary>A protection has tripped.</summary>
    Fault = 17,
    Stopped = 18,
    LocalControl = 19,

    /// <summary>It will not charge.</summary>
    Full = 20,

    /// <summary>It will not discharge.</summary>
    Empty = 21,

    /// <summary>The battery asks the inverter to stop.</summary>
    StopRequest = 32,

    /// <summary>While it holds, the device's power has the opposite sign of what its registers say.</summary>
    PowerReversed = 33,

    // The setpoint.

    /// <summary>W, positive to charge, split equally if there are several.</summary>
    Setpoint = 22,
    SetpointPercent = 23,

    /// <summary>W without a sign, for a device with a <see cref="Direction"/>.</summary>
    SetpointSize = 34,

    /// <summary>W without a sign, and 0 while the power goes the other way.</summary>
    ChargeSetpoint = 35,
    DischargeSetpoint = 36,

    /// <summary>Takes the entry's first value to charge, its second to discharge and its third, if it has one, to stop.</summary>
    Direction = 37,

    // Other writes.

    /// <summary>The watchdog's time in seconds, written every second.</summary>
    RevertTimer = 24,

    /// <summary>A counter that rises every second or, if the entry has values, each of those in turn. A BMS may have one too.</summary>
    Heartbeat = 25,

    /// <summary>A reading of the BMS, written every second while it is known.</summary>
    Forwarded = 26,

    /// <summary>
    /// Written every second, so that a device that rebooted gets it back; but never to one that has tripped or been stopped.
    /// </summary>
    Constant = 27,

    /// <summary>Written as 0, only to let its neighbours go in one request.</summary>
    Padding = 28,

    /// <summary>Written once per connection. If it is read back and then changes, somebody has taken local control.</summary>
    StartUp = 29,

    /// <summary>A constant that puts the setpoint into force, and so waits until a zero and all other values are confirmed.</summary>
    Enable = 38,

    /// <summary>Hands control back: written once at a clean exit, after zero is confirmed. It may share another write's address.</summary>
    Release = 39,
}
