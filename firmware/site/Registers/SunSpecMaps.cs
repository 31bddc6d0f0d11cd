using System;

namespace FcrController.Site.Registers;

/// <summary>
/// The standard SunSpec models as maps; each comment names the point. SunSpec counts injection as positive, hence the scales of −1.
/// Nothing here starts an inverter or resets an alarm.
/// </summary>
internal static class SunSpecMaps
{
    public const string InverterName = "SunSpec";

    private const int Measurements = 701;
    private const int Ratings = 702;
    private const int Controls = 704;
    private const int Storage = 713;
    private const int Operation = 715;
    private const int BatteryBase = 802;

    /// <summary>
    /// A setpoint in watts; or, on a device that implements only that, in per cent of WMax; or by the older storage model.
    /// </summary>
    /// <param name="standbyIsReady">The device sleeps or stands by of itself, and a setpoint wakes it.</param>
    public static DeviceMap Inverter(bool standbyIsReady = false)
    {
        var battery = BatteryEntries();
        var common = Join(InverterEntries(standbyIsReady), battery);
        return new DeviceMap(InverterName, Join(common, Writes(inWatts: true)))
        {
            Alternative = new DeviceMap("SunSpec, setpoint in per cent", Join(common, Writes(inWatts: false)))
            {
                Alternative = OlderSunSpecMaps.Inverter(standbyIsReady, battery),
            },
        };
    }

    public static DeviceMap Battery() => new("SunSpec battery", BatteryEntries());

    /// <summary>Models 201 to 204, or their twins with floats.</summary>
    /// <param name="reversed">The installation counts export as positive.</param>
    public static DeviceMap Meter(bool reversed = false)
    {
        int[] whole = [202, 203, 204], floats = [212, 213, 214];
        var sign = reversed ? -1 : 1;
        MapEntry[] inIntegers =
        [
            new(Role.Power, 18, RegisterType.Int16) { Model = 201, OtherModels = whole, ScaleFactorAddress = 22, Scale = sign }, // W
            new(Role.Frequency, 16, RegisterType.Int16) { Model = 201, OtherModels = whole, ScaleFactorAddress = 17 }, // Hz
        ];
        MapEntry[] inFloats =
        [
            new(Role.Power, 28, RegisterType.Float32) { Model = 211, OtherModels = floats, Scale = sign }, // W
            new(Role.Frequency, 26, RegisterType.Float32) { Model = 211, OtherModels = floats }, // Hz
        ];
        return new DeviceMap("SunSpec meter", inIntegers) { Alternative = new DeviceMap("SunSpec meter, in floats", inFloats) };
    }

    private static MapEntry[] InverterEntries(bool standbyIsReady) =>
    [
        new(Role.Power, 10, RegisterType.Int16) { Model = Measurements, ScaleFactorAddress = 116, Scale = -1 }, // W
        new(Role.Frequency, 17, RegisterType.UInt32) { Model = Measurements, ScaleFactorAddress = 115, Optional = true }, // Hz
        When(Role.Stopped, Measurements, 3, [0]), // St: off
        When(Role.Stopped, Measurements, 4, standbyIsReady ? [0, 5] : [0, 1, 2, 5, 7]), // InvSt: off, asleep, starting, stopping, standby
        When(Role.Fault, Measurements, 4, [6]),
        When(Role.Stopped, Measurements, 5, [0]), // ConnSt: disconnected
        Reading(Role.Rating, Ratings, 26, 45), // WMax
        Reading(Role.Rating, Ratings, 2, 45), // WMaxRtg
        Reading(Role.ChargeRating, Ratings, 10, 45), // WChaRteMaxRtg
        Reading(Role.DischargeRating, Ratings, 11, 45), // WDisChaRteMaxRtg
        Reading(Role.ChargeRating, Ratings, 34, 45), // WChaRteMax
        Reading(Role.DischargeRating, Ratings, 35, 45), // WDisChaRteMax
        When(Role.LocalControl, Operation, 2, [1]), // LocRemCtl
        new(Role.Heartbeat, 5, RegisterType.UInt32) { Model = Operation, Optional = true }, // ControllerHb
    ];

    private static MapEntry[] BatteryEntries() =>
    [
        Reading(Role.Soc, Storage, 4, 8), // SoC
        Reading(Role.Capacity, Storage, 2, 7), // WHRtg
        When(Role.Fault, Storage, 6, [2]), // Sta: error
        Reading(Role.Soc, BatteryBase, 11, 56), // SoC
        Reading(Role.Capacity, BatteryBase, 3, 53), // WHRtg
        Reading(Role.ChargeRating, BatteryBase, 4, 54), // WChaRteMax
        Reading(Role.DischargeRating, BatteryBase, 5, 54), // WDisChaRteMax
        Reading(Role.Health, BatteryBase, 13, 58), // SoH
        Reading(Role.Voltage, BatteryBase, 34, 59), // V
        Reading(Role.HighestVoltage, BatteryBase, 35, 59), // VMax
        Reading(Role.LowestVoltage, BatteryBase, 36, 59), // VMin
        Reading(Role.ChargeCurrentLimit, BatteryBase, 45, 62), // AChaMax
        Reading(Role.DischargeCurrentLimit, BatteryBase, 46, 62), // ADisChaMax
        When(Role.Empty, BatteryBase, 16, [2]), // ChaSt
        When(Role.Full, BatteryBase, 16, [5]),
        When(Role.LocalControl, BatteryBase, 17, [1]), // LocRemCtl
        When(Role.Stopped, BatteryBase, 22, [1, 2, 4, 6]), // State: disconnected, initialising, standby, suspending
        When(Role.Fault, BatteryBase, 22, [99]),
        When(Role.StopRequest, BatteryBase, 48, [2]), // ReqInvState
        new(Role.Heartbeat, 19, RegisterType.UInt16) { Model = BatteryBase, Optional = true }, // CtrlHb
    ];

    /// <summary>
    /// Offsets 22 to 32 go in one request. The model does not say which write restarts the timer or what WSetEnaRvrt does;
    /// with all of them rewritten and a revert value of 0, expiry gives 0 W under every reading.
    /// </summary>
    private static MapEntry[] Writes(bool inWatts) =>
    [
        new(Role.Constant, 23, RegisterType.UInt16) { Model = Controls, Value = inWatts ? 1 : 0, ReadBack = true }, // WSetMod
        inWatts ? Revert(26, RegisterType.Int32, 0) : Padding(26, RegisterType.Int32), // WSetRvrt
        inWatts ? Padding(29, RegisterType.Int16) : Revert(29, RegisterType.Int16, 0), // WSetPctRvrt
        Revert(30, RegisterType.UInt16, 1), // WSetEnaRvrt
        new(Role.RevertTimer, 31, RegisterType.UInt32) { Model = Controls, ReadBack = true }, // WSetRvrtTms
        inWatts ? Setpoint(Role.Setpoint, 24, RegisterType.Int32, 55) : Padding(24, RegisterType.Int32), // WSet
        inWatts ? Padding(28, RegisterType.Int16) : Setpoint(Role.SetpointPercent, 28, RegisterType.Int16, 56), // WSetPct
        new(Role.Enable, 22, RegisterType.UInt16) { Model = Controls, Value = 1, ReadBack = true }, // WSetEna
        new(Role.Release, 22, RegisterType.UInt16) { Model = Controls, Value = 0 },
    ];

    public static MapEntry Reading(Role role, int model, int offset, int scaleFactorOffset) =>
        new(role, offset, RegisterType.UInt16) { Model = model, ScaleFactorAddress = scaleFactorOffset, Optional = true };

    public static MapEntry When(Role condition, int model, int offset, int[] values) =>
        new(condition, offset, RegisterType.UInt16) { Model = model, Values = values, Optional = true };

    private static MapEntry Setpoint(Role role, int offset, RegisterType type, int scaleFactorOffset) =>
        new(role, offset, type) { Model = Controls, ScaleFactorAddress = scaleFactorOffset, Scale = -1, ReadBack = true };

    private static MapEntry Revert(int offset, RegisterType type, int value) =>
        new(Role.Constant, offset, type) { Model = Controls, Value = value, ReadBack = true, Optional = true };

    private static MapEntry Padding(int offset, RegisterType type) => new(Role.Padding, offset, type) { Model = Controls, Optional = true };

    public static MapEntry[] Join(MapEntry[] first, MapEntry[] second)
    {
        var both = new MapEntry[first.Length + second.Length];
        Array.Copy(first, both, first.Length);
        Array.Copy(second, 0, both, first.Length, second.Length);
        return both;
    }
}
