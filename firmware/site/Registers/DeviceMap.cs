namespace FcrController.Site.Registers;

/// <summary>A Modbus device described as data: every meter, inverter and BMS is one of these, SunSpec too.</summary>
internal sealed class DeviceMap(string name, MapEntry[] entries)
{
    public string Name { get; } = name;

    /// <summary>Where several give one quantity, powers add up, the lowest limit holds, and otherwise the first known one counts.</summary>
    public MapEntry[] Entries { get; } = entries;

    /// <summary>The most that this type of inverter takes, if no register says so; otherwise 0.</summary>
    public int RatedW { get; init; }

    /// <summary>The device's watchdog has a time of its own, which every setpoint restarts; 0 if not.</summary>
    public int FixedRevertSeconds { get; init; }

    /// <summary>Any request feeds the watchdog, so when a stop is refused only silence makes the device stop.</summary>
    public bool ReadsFeedWatchdog { get; init; }

    /// <summary>Try function 6 first for a lone register. Either way, the other function is tried if the first is unknown.</summary>
    public bool PrefersSingleWrites { get; init; }

    /// <summary>How much later than usual a change shows in its readings.</summary>
    public int ReadingLagMs { get; init; }

    /// <summary>The map to use if the device lacks a model that this one needs, or does not implement its setpoint.</summary>
    public DeviceMap? Alternative { get; init; }

    public bool Has(Role role)
    {
        foreach (var entry in Entries)
        {
            if (entry.Role == role)
            {
                return true;
            }
        }

        return false;
    }

    public bool UsesSunSpec()
    {
        foreach (var entry in Entries)
        {
            if (entry.Model != 0)
            {
                return true;
            }
        }

        return false;
    }
}
