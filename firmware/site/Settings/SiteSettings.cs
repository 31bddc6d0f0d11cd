using FcrController.Core;
using FcrController.Site.Registers;

namespace FcrController.Site.Settings;

/// <summary>All that the site loop needs to know. Whoever builds these has checked them.</summary>
internal sealed class SiteSettings(ControllerSettings controller, MeterSettings[] meters, InverterSettings[] inverters)
{
    public ControllerSettings Controller { get; } = controller;

    /// <summary>The first healthy one that is not outvoted is used.</summary>
    public MeterSettings[] Meters { get; } = meters;

    public InverterSettings[] Inverters { get; } = inverters;

    public PowerMeterSettings? PowerMeter { get; init; }

    /// <summary>The device's SoC reading, in basis points, when the effective reservoir is empty.</summary>
    public int SocEmptyBp { get; init; }

    public int SocFullBp { get; init; } = Whole.BasisPoints;

    /// <summary>How long counted energy may stand in for a SoC that cannot be read.</summary>
    public int CountedSocMs { get; init; } = 10 * 60_000;

    /// <summary>
    /// For a slow processor: power is read and all evidence is weighed once a second, and ratings are read every 5 s.
    /// Samples, trips and live limits are acted on as fast as ever.
    /// </summary>
    public bool IsFrugal { get; set; }

    /// <summary>Whether any device at this host and port asks for one connection for all.</summary>
    public bool SharesConnection(LinkSettings link)
    {
        var shares = AsksToShare(PowerMeter?.Device, link);
        foreach (var meter in Meters)
        {
            shares |= AsksToShare(meter.Device, link);
        }

        foreach (var inverter in Inverters)
        {
            shares |= AsksToShare(inverter.Device, link) || AsksToShare(inverter.Bms, link);
        }

        return shares;
    }

    private static bool AsksToShare(DeviceSettings? device, LinkSettings link) =>
        device != null && device.ShareConnection && device.Link.SameEndpointAs(link);
}

internal enum MeterProtocol
{
    /// <summary>The standard telegram or the short one.</summary>
    Meinberg,
    Arbiter,
    Modbus,

    /// <summary>The frequency that one of the inverters measures.</summary>
    Inverter,

    /// <summary>Another site's meter, over MQTT.</summary>
    Mqtt,
}

internal sealed class MeterSettings
{
    public MeterProtocol Protocol { get; init; }

    /// <summary>For the telegram protocols.</summary>
    public LinkSettings? Link { get; init; }

    /// <summary>For a Modbus meter.</summary>
    public DeviceSettings? Device { get; init; }

    /// <summary>For an inverter's own frequency: which one, from 0.</summary>
    public int InverterIndex { get; init; }

    /// <summary>For another site's meter: that site's MQTT topic.</summary>
    public string? Topic { get; init; }

    public int StaleAfterMs { get; init; } = 3_000;

    /// <summary>A reading that does not move for this long is a dead meter's. 0: never. Unknown: as suits the meter.</summary>
    public int FrozenAfterMs { get; init; } = Unknown.Value;
}

internal sealed class InverterSettings(DeviceSettings device)
{
    public DeviceSettings Device { get; } = device;

    /// <summary>A separate battery management system, whose readings go before the inverter's.</summary>
    public DeviceSettings? Bms { get; init; }

    public int RevertSeconds { get; init; } = 10;

    /// <summary>False lets the inverter run although nothing shows that it would stop when the controller dies.</summary>
    public bool RequireRevertTimer { get; init; } = true;

    /// <summary>0: what the device says, or else an equal part of the site's.</summary>
    public int RatedW { get; init; }

    /// <summary>This battery's part of the reservoir. 0: in proportion to what the devices say, or else equal parts.</summary>
    public long CapacityJ { get; init; }

    /// <summary>How long a setpoint may stand after the last write.</summary>
    public int RevertMs => 1_000 * (Device.Map.FixedRevertSeconds > 0 ? Device.Map.FixedRevertSeconds : TimerSeconds);

    /// <summary>What is written to the timer. One that counts minutes is rounded up, since 0 would switch it off.</summary>
    public int TimerSeconds
    {
        get
        {
            foreach (var entry in Device.Map.Entries)
            {
                if (entry.Role == Role.RevertTimer && entry.Scale >= 2)
                {
                    return (int)Whole.RoundUp(RevertSeconds, (long)entry.Scale);
                }
            }

            return RevertSeconds;
        }
    }
}

internal sealed class PowerMeterSettings(DeviceSettings device)
{
    public DeviceSettings Device { get; } = device;

    /// <summary>The most that the trim may add or take; 0 is off.</summary>
    public int TrimLimitW { get; init; }

    /// <summary>False where other loads behind the meter would hide what the battery does.</summary>
    public bool CheckTracking { get; init; } = true;
}

/// <summary>Where a Modbus device is and how its registers lie.</summary>
internal sealed class DeviceSettings(LinkSettings link, DeviceMap map)
{
    public LinkSettings Link { get; } = link;

    public DeviceMap Map { get; } = map;

    /// <summary>RTU framing, on a serial line or through a serial device server; otherwise Modbus TCP.</summary>
    public bool Rtu { get; init; }

    public int Unit { get; init; } = 1;

    public int TimeoutMs { get; init; } = 1_000;

    /// <summary>The least pause between a reply and the next request. On a shared link the longest of its devices' holds.</summary>
    public int RequestGapMs { get; init; }

    /// <summary>The pause between opening the link and the first request.</summary>
    public int ConnectPauseMs { get; init; }

    /// <summary>All units at this host and port take turns on one connection, if any of them asks for it.</summary>
    public bool ShareConnection { get; init; }

    /// <summary>How much older than usual its readings may be, because it is slow to answer or to measure.</summary>
    public int SlownessMs => (4 * RequestGapMs) + Map.ReadingLagMs;

    /// <summary>Where to look first for a SunSpec chain; the three usual addresses follow.</summary>
    public int BaseAddress { get; init; } = SunSpecChain.UsualBaseAddress;

    public bool IsSameUnitAs(DeviceSettings other) => Link.SameEndpointAs(other.Link) && Unit == other.Unit;
}
