using FcrController.Site.Registers;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

/// <summary>What must hold of a profile as a whole, with all that it inherits.</summary>
internal static class MapRules
{
    /// <summary>The ways in which a device can take a power that has a sign.</summary>
    private static readonly Role[][] SetpointForms =
    [
        [Role.Setpoint],
        [Role.SetpointPercent],
        [Role.Direction, Role.SetpointSize],
        [Role.ChargeSetpoint, Role.DischargeSetpoint],
        [Role.Direction, Role.ChargeSetpoint, Role.DischargeSetpoint],
    ];

    /// <param name="own">The registers of this file, whose lines can be named.</param>
    public static void Check(TomlTable file, IEnumerable<(TomlTable Table, MapEntry Entry)> own, DeviceMap map, DeviceKind kind)
    {
        foreach (var (table, write) in own.Where(register => register.Entry.IsWrite))
        {
            if (kind != DeviceKind.Inverter && (kind, write.Role) != (DeviceKind.Bms, Role.Heartbeat))
            {
                throw table.Error("role", "only an inverter is written to, and a BMS only with a heartbeat.");
            }

            if (map.Entries.TakeWhile(other => other != write).Any(other => Collide(other, write)))
            {
                throw table.Error("address", "an earlier register is written to the same address.");
            }
        }

        if (ProblemOf(map, kind) is { } problem)
        {
            throw file.Error("kind", problem);
        }
    }

    private static bool Collide(MapEntry one, MapEntry other) =>
        one.IsWrite && (one.Role == Role.Release) == (other.Role == Role.Release)
        && (one.Unit, one.Model, one.Instance) == (other.Unit, other.Model, other.Instance)
        && one.Address < other.Address + other.Registers && other.Address < one.Address + one.Registers;

    private static string? ProblemOf(DeviceMap map, DeviceKind kind)
    {
        var setpoints = map.Entries.Where(entry => entry.IsSetpoint && !entry.Mirror).Select(entry => entry.Role).ToHashSet();
        var mirrorsFit = map.Entries.Where(entry => entry.Mirror).All(entry => setpoints.Contains(entry.Role));
        var inverter = kind == DeviceKind.Inverter;
        (bool Broken, string Cause)[] rules =
        [
            (map.Entries.Length == 0, "a profile needs at least one [[register]]."),
            (inverter && !(SetpointForms.Any(setpoints.SetEquals) && mirrorsFit),
                "an inverter needs either a setpoint or a setpoint_percent, or a direction with a setpoint_size, "
                + "or a charge_setpoint and a discharge_setpoint."),
            (inverter && !map.Has(Role.Power), "an inverter needs a power reading, or nothing could show a wrong sign."),
            ((map.Has(Role.ChargeCurrentLimit) || map.Has(Role.DischargeCurrentLimit)) && !map.Has(Role.Voltage),
                "a current limit needs a voltage in the same profile."),
            (map.Has(Role.Energy) && !map.Has(Role.Capacity), "an energy needs a capacity in the same profile, to give a SoC."),
            (map.Has(Role.PowerReversed) && !map.Has(Role.Power), "power_reversed needs a power in the same profile."),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => rule.Cause).FirstOrDefault();
    }
}
