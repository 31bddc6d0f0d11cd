using FcrController.Toml;

namespace FcrController.SiteFile.Sections;

/// <summary>[gpio]: lines of /dev/gpiochip<paramref name="Chip"/>. On a Raspberry Pi, line 17 is GPIO 17.</summary>
internal sealed record GpioSettings(int Chip, int? DeliveringLamp, int? ReserveLamp, int? AlarmRelay, int? EnableInput, int? Heartbeat)
{
    /// <summary>Null if no line is named.</summary>
    public static GpioSettings? Read(TomlTable table)
    {
        table.Allow("chip", "delivering_lamp", "reserve_lamp", "alarm_relay", "enable_input", "heartbeat");
        var uses = new Dictionary<int, string>();
        var settings = new GpioSettings(
            table.Integer("chip", 0, 1_023, 0),
            Line("delivering_lamp"),
            Line("reserve_lamp"),
            Line("alarm_relay"),
            Line("enable_input"),
            Line("heartbeat"));
        return uses.Count == 0 ? null : settings;

        int? Line(string key)
        {
            if (!table.Has(key))
            {
                return null;
            }

            var line = table.Integer(key, 0, 511);
            return uses.TryAdd(line, key) ? line : throw table.Error(key, $"{key} is GPIO {line}, which is already {uses[line]}.");
        }
    }
}
