using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[clock] and [gpio]: what is wired to a Linux computer. All of it is optional.</summary>
/// <param name="RequireClockSync">Trust the wall clock only once it is known to be set, and not just because its date is plausible.</param>
/// <param name="Ds3231Bus">The N of /dev/i2c-N, if there is a real-time clock.</param>
internal sealed record HardwareSettings(bool RequireClockSync, int? Ds3231Bus, GpioSettings? Gpio)
{
    public static HardwareSettings Read(TomlTable root)
    {
        var clock = root.Table("clock").Allow("require_sync", "ds3231_bus");
        int? bus = clock.Has("ds3231_bus") ? clock.Integer("ds3231_bus", 0, 255) : null;
        return new HardwareSettings(clock.Flag("require_sync", false), bus, GpioSettings.Read(root.Table("gpio")));
    }
}
