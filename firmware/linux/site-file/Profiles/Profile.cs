using FcrController.Site.Registers;

namespace FcrController.SiteFile.Profiles;

internal enum DeviceKind
{
    Meter,
    Inverter,
    Bms,
}

/// <summary>The best evidence that a map rests on.</summary>
internal enum Verification
{
    None,

    /// <summary>Read in somebody else's driver.</summary>
    Driver,

    /// <summary>Read in the maker's document, or the standard's.</summary>
    Document,

    /// <summary>Run against the saved registers of a real device.</summary>
    Dump,

    /// <summary>Run against the device itself.</summary>
    Hardware,
}

/// <summary>A register map with what a site engineer should know about its device.</summary>
internal sealed record Profile(DeviceMap Map, DeviceKind Kind)
{
    /// <summary>The profile that this one extends, as its file names it.</summary>
    public string? Extends { get; init; }

    /// <summary>It is the built-in SunSpec profile, or descends from it.</summary>
    public bool IsSunSpec { get; init; }

    /// <summary>How the maker's name starts in SunSpec's model 1, by which fcrd init knows the device.</summary>
    public string? Maker { get; init; }

    public string? Source { get; init; }

    public Verification Verified { get; init; }

    public int UsualUnit { get; init; } = 1;

    public int RequestGapMs { get; init; }

    public int ConnectPauseMs { get; init; }

    public bool ShareConnection { get; init; }

    /// <summary>For a float register, whose type says nothing about it; 0 if not known.</summary>
    public double FrequencyStepMhz { get; init; }

    public double? FrequencyAccuracyMhz { get; init; }

    /// <summary>Its power register shows what it aims at, and is no measurement.</summary>
    public bool PowerIsTarget { get; init; }

    /// <summary>What about this map is unverified. Every check of a site that uses it repeats this.</summary>
    public string? Caution { get; init; }

    /// <summary>Why the device cannot answer in the time that FCR allows; null if nothing says so.</summary>
    public string? TooSlow { get; init; }
}

internal static class DeviceMapFacts
{
    public static bool HasWatchdog(this DeviceMap map) => map.FixedRevertSeconds > 0 || map.Has(Role.RevertTimer);

    public static bool GivesSoc(this DeviceMap map) => map.Has(Role.Soc) || (map.Has(Role.Energy) && map.Has(Role.Capacity));
}
