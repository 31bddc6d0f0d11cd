namespace FcrController.Site.Alarms;

/// <summary>Each alarm's name, which users script against, its advice and its timing.</summary>
internal static class AlarmCatalog
{
    /// <summary>Every kind's number is below this.</summary>
    public const int MostKinds = 64;

    public static string Name(AlarmKind kind) => kind switch
    {
        AlarmKind.MeterFailed => "meter_failed",
        AlarmKind.NoFrequency => "no_frequency",
        AlarmKind.PowerMeterFailed => "power_meter_failed",
        AlarmKind.InverterUnreachable => "inverter_unreachable",
        AlarmKind.InverterUnsuitable => "inverter_unsuitable",
        AlarmKind.InverterLocalControl => "inverter_local_control",
        AlarmKind.InverterFault => "inverter_fault",
        AlarmKind.InverterStopped => "inverter_stopped",
        AlarmKind.WriteRefused => "write_refused",
        AlarmKind.RevertTimerUnarmed => "revert_timer_unarmed",
        AlarmKind.StopUnconfirmed => "stop_unconfirmed",
        AlarmKind.SocCounted => "soc_counted",
        AlarmKind.SocUnknown => "soc_unknown",
        AlarmKind.LimitsUnknown => "limits_unknown",
        AlarmKind.PowerUnknown => "power_unknown",
        AlarmKind.PowerNotFollowing => "power_not_following",
        AlarmKind.PowerWrongWay => "power_wrong_way",
        AlarmKind.PowerShort => "power_short",
        AlarmKind.EnergyBandViolated => "energy_band_violated",
        AlarmKind.ReserveModeStuck => "reserve_mode_stuck",
        AlarmKind.TestAtRisk => "test_at_risk",
        AlarmKind.OutOfService => "out_of_service",
        AlarmKind.EnableInputOpen => "enable_input_open",
        AlarmKind.ClockUntrusted => "clock_untrusted",
        AlarmKind.ClockStepped => "clock_stepped",
        AlarmKind.SavedStateSetAside => "saved_state_set_aside",
        AlarmKind.StateNotSaved => "state_not_saved",
        AlarmKind.MeterDisagrees => "meter_disagrees",
        AlarmKind.InverterDuplicate => "inverter_duplicate",
        AlarmKind.ModelChainOpen => "model_chain_open",
        AlarmKind.BatteryAsksStop => "battery_asks_stop",
        AlarmKind.SetpointOverwritten => "setpoint_overwritten",
        AlarmKind.SocImplausible => "soc_implausible",
        AlarmKind.DeviceUnsteady => "device_unsteady",
        AlarmKind.ScheduleLost => "schedule_lost",
        _ => "unknown",
    };

    public static string Advice(AlarmKind kind) => kind switch
    {
        AlarmKind.MeterFailed => "A frequency meter gives no valid sample. Check its supply, its cable and its error flags.",
        AlarmKind.NoFrequency => "No meter gives a valid frequency, so the setpoint is zero and no FCR is delivered. Repair a meter.",
        AlarmKind.PowerMeterFailed => "DP_measured is missing. Check the power meter and its connection.",
        AlarmKind.InverterUnreachable => "The inverter does not answer. Check its supply, the network and other Modbus clients.",
        AlarmKind.InverterUnsuitable => "The device is not what its profile describes. Run fcrd probe; check profile and unit.",
        AlarmKind.InverterLocalControl => "Somebody controls the inverter locally. We wait until it is back under remote control.",
        AlarmKind.InverterFault => "The inverter or its battery has tripped. Find the cause and reset it there; we never do.",
        AlarmKind.InverterStopped => "The inverter is off, in standby or disconnected. Start it there; we never do.",
        AlarmKind.WriteRefused => "The inverter refuses or ignores setpoints. Check its write permission and whether it may charge.",
        AlarmKind.RevertTimerUnarmed => "The inverter does not keep its mode or revert timer, so it gets no power. Check its firmware.",
        AlarmKind.StopUnconfirmed => "The inverter has not confirmed zero power and MAY STILL BE RUNNING. Check it now; stop it locally.",
        AlarmKind.SocCounted => "SoC cannot be read and is counted from power for a limited time. Check the BMS.",
        AlarmKind.SocUnknown => "SoC is unknown, so this battery is not used. Check the BMS.",
        AlarmKind.LimitsUnknown => "The live limits cannot be read. The last ones hold for a limited time, then it stops. Check the BMS.",
        AlarmKind.PowerUnknown => "The inverter gives no plausible power, so a wrong sign could go unseen. Run fcrd probe.",
        AlarmKind.PowerNotFollowing => "Power does not follow the setpoint. Run fcrd probe; check scale, word order and derating.",
        AlarmKind.PowerWrongWay => "Power moved against the setpoint, so it was stopped. Check the sign and the current transformers.",
        AlarmKind.PowerShort => "The batteries cannot give the volume in force both ways. Restore them, or lower the bid.",
        AlarmKind.EnergyBandViolated => "There is no energy for the minimum activation one way. Check energy management and its trades.",
        AlarmKind.ReserveModeStuck => "The Alert State is over but nothing restores SoC. Send blocks or an outside setpoint.",
        AlarmKind.TestAtRisk => "The battery lacks the energy or power to finish the test. Restore it, or the test will fail.",
        AlarmKind.OutOfService => "The site was taken out of service and delivers nothing. Return it to service when the work is done.",
        AlarmKind.EnableInputOpen => "The enable input is open, so the setpoint is zero. Close it to resume.",
        AlarmKind.ClockUntrusted => "The time is unknown: no schedule, block or test is followed. Check NTP or the real-time clock.",
        AlarmKind.ClockStepped => "The wall clock jumped, so records have a gap or repeat a time. Check that it is right now.",
        AlarmKind.SavedStateSetAside => "Saved state could not be used. Check the schedule and the traded blocks; send them again.",
        AlarmKind.StateNotSaved => "State cannot be saved, so a restart would lose it. Check the storage.",
        AlarmKind.MeterDisagrees => "This meter and another source read different frequencies. Compare them with a reference.",
        AlarmKind.InverterDuplicate => "Two inverters of the site file are one device, so one is not used. Check hosts and units.",
        AlarmKind.ModelChainOpen => "Its SunSpec models have no end marker, so limits may be missing. It may still be starting.",
        AlarmKind.BatteryAsksStop => "The battery asks the inverter to stop, so the setpoint is zero. Check the BMS.",
        AlarmKind.SetpointOverwritten => "Our setpoint keeps being replaced. Find the other Modbus client and switch it off.",
        AlarmKind.SocImplausible => "SoC jumps or stands still against the energy that flows, so it is counted. Check the BMS.",
        AlarmKind.DeviceUnsteady => "Many of its messages are lost, late or not believable. Check the cable, the network and the device.",
        AlarmKind.ScheduleLost => "The saved schedule was lost, so the site cannot know what it owes. Send the schedule again.",
        _ => "",
    };

    /// <summary>These conditions also pass by in every healthy reconnection.</summary>
    public static int RaiseAfterMs(AlarmKind kind) => kind switch
    {
        AlarmKind.InverterUnreachable or AlarmKind.StopUnconfirmed or AlarmKind.PowerMeterFailed or AlarmKind.SocCounted => 1_000,
        AlarmKind.RevertTimerUnarmed or AlarmKind.SocUnknown or AlarmKind.PowerShort => 3_000,
        AlarmKind.LimitsUnknown or AlarmKind.PowerUnknown or AlarmKind.SocImplausible or AlarmKind.DeviceUnsteady => 5_000,
        _ => 0,
    };

    /// <summary>
    /// An inverter that refuses only some setpoints is tried again every few seconds, and lost replies come that far apart.
    /// </summary>
    public static int ClearAfterMs(AlarmKind kind) => kind is AlarmKind.WriteRefused or AlarmKind.DeviceUnsteady ? 5_000 : 2_000;

    /// <summary>A fault that keeps returning stays raised in between. What an operator switches on and off is no such fault.</summary>
    public static bool CanFlicker(AlarmKind kind) =>
        kind is not (AlarmKind.OutOfService or AlarmKind.EnableInputOpen or AlarmKind.TestAtRisk or AlarmKind.ScheduleLost);
}
