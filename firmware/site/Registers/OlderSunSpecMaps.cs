using static FcrController.Site.Registers.SunSpecMaps;

namespace FcrController.Site.Registers;

/// <summary>
/// SunSpec before model 704. Model 123 only caps the output, but the two rates of model 124 are signed, and form a window
/// that the battery's power must lie in. We close that window on the setpoint.
/// </summary>
internal static class OlderSunSpecMaps
{
    private const int Nameplate = 120;
    private const int BasicSettings = 121;
    private const int Storage = 124;

    /// <summary>With the inverter models 101 to 103 or, failing those, their twins with floats.</summary>
    public static DeviceMap Inverter(bool standbyIsReady, MapEntry[] battery)
    {
        int[] whole = [102, 101], floats = [112, 111];

        // St: off, asleep, starting, stopping, standby.
        int[] stopped = standbyIsReady ? [1, 6] : [1, 2, 3, 6, 8];
        MapEntry[] inIntegers =
        [
            new(Role.Power, 14, RegisterType.Int16) { Model = 103, OtherModels = whole, ScaleFactorAddress = 15, Scale = -1 }, // W
            new(Role.Frequency, 16, RegisterType.UInt16) { Model = 103, OtherModels = whole, ScaleFactorAddress = 17 }, // Hz
            new(Role.Stopped, 38, RegisterType.UInt16) { Model = 103, OtherModels = whole, Values = stopped },
            new(Role.Fault, 38, RegisterType.UInt16) { Model = 103, OtherModels = whole, Values = [7] },
        ];
        MapEntry[] inFloats =
        [
            new(Role.Power, 22, RegisterType.Float32) { Model = 113, OtherModels = floats, Scale = -1 }, // W
            new(Role.Frequency, 24, RegisterType.Float32) { Model = 113, OtherModels = floats }, // Hz
            new(Role.Stopped, 48, RegisterType.UInt16) { Model = 113, OtherModels = floats, Values = stopped },
            new(Role.Fault, 48, RegisterType.UInt16) { Model = 113, OtherModels = floats, Values = [7] },
        ];
        var common = Join(StorageEntries(), battery);
        return new DeviceMap("SunSpec, storage model 124", Join(inIntegers, common))
        {
            Alternative = new DeviceMap("SunSpec, storage model 124, in floats", Join(inFloats, common)),
        };
    }

    private static MapEntry[] StorageEntries() =>
    [
        Reading(Role.Rating, Storage, 2, 18), // WChaMax, the 100 % of both rates
        Reading(Role.ChargeRating, BasicSettings, 2, 22), // WMax
        Reading(Role.DischargeRating, BasicSettings, 2, 22),
        Reading(Role.ChargeRating, Nameplate, 23, 24), // MaxChaRte
        Reading(Role.DischargeRating, Nameplate, 25, 26), // MaxDisChaRte
        Reading(Role.Capacity, Nameplate, 19, 20), // WHRtg
        Reading(Role.Soc, Storage, 8, 22), // ChaState
        When(Role.Empty, Storage, 11, [2]), // ChaSt
        When(Role.Full, Storage, 11, [5]),
        Rate(12, -1, mirror: false), // OutWRte
        Rate(13, 1, mirror: true), // InWRte
        new(Role.RevertTimer, 15, RegisterType.UInt16) { Model = Storage, ReadBack = true }, // InOutWRte_RvrtTms
        new(Role.Constant, 17, RegisterType.UInt16) { Model = Storage, Value = 1, Optional = true, InFlash = true }, // ChaGriSet
        new(Role.Enable, 5, RegisterType.UInt16) { Model = Storage, Value = 3, ReadBack = true }, // StorCtl_Mod: both rates
        new(Role.Release, 5, RegisterType.UInt16) { Model = Storage, Value = 0 },
    ];

    private static MapEntry Rate(int offset, int sign, bool mirror) =>
        new(Role.SetpointPercent, offset, RegisterType.Int16)
        {
            Model = Storage,
            ScaleFactorAddress = 25,
            Scale = sign,
            ReadBack = true,
            Mirror = mirror,
        };
}
