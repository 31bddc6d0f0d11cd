using System.Text.Json;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.SiteFile.Sections;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

/// <summary>Reads a device profile. Its words are the names of the enums, in snake case.</summary>
internal static class ProfileReader
{
    private const int Format = 1;
    private const int MostRegisters = 60;
    private const int LastAddress = Pdu.AddressSpace - 1;

    private static readonly (string, Role)[] Roles = [.. Choices<Role>().Skip(1)];
    private static readonly (string, bool)[] WordOrders = [("high_first", false), ("low_first", true)];

    /// <summary>What a positive value means to the device, as the factor that gives our sign.</summary>
    private static readonly (string, int)[] Signs = [("charge", 1), ("discharge", -1), ("import", 1), ("export", -1)];

    public static string NameOf<T>(T value)
        where T : struct, Enum =>
        value is RegisterType ? value.ToString().ToLowerInvariant() : JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static Profile Read(TomlTable root, bool reversed)
    {
        root.Allow(
            "format", "name", "kind", "unit", "caution", "word_order", "frequency_step_mhz", "frequency_accuracy_mhz", "power_mw",
            "fixed_revert_seconds", "reads_feed_watchdog", "write_function", "register");
        if (root.Integer("format", 1, int.MaxValue, Format) != Format)
        {
            throw root.Error("format", $"this release reads profiles of format {Format}.");
        }

        var kind = root.Choice("kind", null, Choices<DeviceKind>());
        var tables = root.Tables("register", MostRegisters);
        var lowWordFirst = root.Choice("word_order", "high_first", WordOrders);
        var entries = tables.Select(table => ReadEntry(table, lowWordFirst, reversed)).ToArray();
        var map = new DeviceMap(root.Text("name"), entries)
        {
            RatedW = ControlSections.PowerW(root, "power_mw", 0),
            FixedRevertSeconds = root.Integer("fixed_revert_seconds", 1, 3_600, 0),
            ReadsFeedWatchdog = root.Flag("reads_feed_watchdog", false),
            PrefersSingleWrites = OneOf(root, "write_function", Pdu.WriteMultiple, Pdu.WriteSingle) == Pdu.WriteSingle,
        };
        CheckWhole(root, tables, map, kind);
        return new Profile(map, kind)
        {
            UsualUnit = root.Integer("unit", 0, 255, 1),
            FrequencyStepMhz = root.Number("frequency_step_mhz", 0, 1_000, 0),
            FrequencyAccuracyMhz = root.Has("frequency_accuracy_mhz") ? root.Number("frequency_accuracy_mhz", 0, 1_000) : null,
            Caution = root.OptionalText("caution"),
        };
    }

    private static (string, T)[] Choices<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(value => (NameOf(value), value))];

    private static int OneOf(TomlTable table, string key, int usual, int other) =>
        table.Integer(key, 0, 255, usual) is var value && (value == usual || value == other)
            ? value
            : throw table.Error(key, $"{key} must be {usual} or {other}.");

    private static MapEntry ReadEntry(TomlTable table, bool lowWordFirst, bool reversed)
    {
        table.Allow(
            "role", "address", "type", "model", "unit", "function", "word_order", "scale", "scale_factor", "positive", "optional",
            "values", "bits", "unless", "value", "at_most", "source", "read_back");
        var role = table.Choice("role", null, Roles);
        var signed = role is Role.Power or Role.Setpoint or Role.SetpointPercent;
        var condition = role is >= Role.Fault and <= Role.Empty;
        var constant = role is Role.Constant or Role.StartUp;
        table.Forbid("for this role", [
            .. signed ? Array.Empty<string>() : ["positive"],
            .. condition ? ["scale", "scale_factor"] : (string[])["values", "bits", "unless"],
            .. constant ? Array.Empty<string>() : ["value"],
            .. constant || role == Role.RevertTimer ? Array.Empty<string>() : ["read_back"],
            .. role == Role.Forwarded ? [] : role == Role.Constant ? ["at_most"] : (string[])["at_most", "source"],
        ]);
        if (condition && !table.Has("values") && !table.Has("bits"))
        {
            throw table.Error("role", "a condition needs values or bits.");
        }

        // No default for the sign: a wrong guess would move megawatts the wrong way.
        var sign = signed ? table.Choice("positive", null, Signs) * (reversed ? -1 : 1) : 1;
        var entry = new MapEntry(role, table.Integer("address", 0, LastAddress), table.Choice("type", null, Choices<RegisterType>()))
        {
            Model = table.Integer("model", 1, LastAddress - 1, 0),
            Unit = table.Integer("unit", 0, 255, MapEntry.NotGiven),
            ReadFunction = OneOf(table, "function", Pdu.ReadHolding, Pdu.ReadInput),
            LowWordFirst = table.Has("word_order") ? table.Choice("word_order", null, WordOrders) : lowWordFirst,
            Scale = sign * table.Number("scale", 1e-9, 1e9, 1),
            ScaleFactorAddress = table.Integer("scale_factor", 0, LastAddress, MapEntry.NotGiven),
            Optional = table.Flag("optional", role == Role.Padding),
            Values = table.Integers("values", short.MinValue, int.MaxValue),
            Bits = (table.Integers("bits", 0, 30) ?? []).Aggregate(0, (mask, bit) => mask | (1 << bit)),
            Unless = table.Flag("unless", false),
            Value = constant ? table.Number("value", int.MinValue, int.MaxValue) : table.Number("at_most", 1e-9, 1e9, 0),
            Source = role == Role.Forwarded || table.Has("source")
                ? table.Choice("source", null, Roles.Where(choice => choice.Item2 < Role.Fault).ToArray())
                : Role.None,
            ReadBack = table.Flag("read_back", role == Role.RevertTimer),
        };
        CheckEntry(table, entry);
        return entry;
    }

    private static void CheckEntry(TomlTable table, MapEntry entry)
    {
        if (entry.Address + entry.Registers > Pdu.AddressSpace)
        {
            throw table.Error("address", "this value would end beyond address 65535.");
        }

        if (table.Has("scale_factor") && Math.Abs(entry.ScaleFactorAddress - entry.Address) > Pdu.MostRead - 2)
        {
            throw table.Error("scale_factor", "a scale factor must be within 123 registers of its value, so that one read brings both.");
        }

        if (entry.IsSetpoint && (entry.Type is RegisterType.UInt16 or RegisterType.UInt32 || entry.Optional))
        {
            throw table.Error("type", "a setpoint needs a signed type, and cannot be optional.");
        }
    }

    private static void CheckWhole(TomlTable root, IReadOnlyList<TomlTable> tables, DeviceMap map, DeviceKind kind)
    {
        var writes = map.Entries.Index().Where(entry => entry.Item.IsWrite).ToList();
        foreach (var (index, write) in writes)
        {
            if (kind != DeviceKind.Inverter)
            {
                throw tables[index].Error("role", "only an inverter is written to.");
            }

            if (writes.Any(other => other.Index < index && (other.Item.Unit, other.Item.Model) == (write.Unit, write.Model)
                && other.Item.Address < write.Address + write.Registers && write.Address < other.Item.Address + other.Item.Registers))
            {
                throw tables[index].Error("address", "an earlier register is written to the same address.");
            }
        }

        var problem =
            map.Entries.Length == 0 ? "a profile needs at least one [[register]]."
            : kind == DeviceKind.Inverter && map.Has(Role.Setpoint) == map.Has(Role.SetpointPercent)
                ? "an inverter needs either a setpoint or a setpoint_percent."
            : kind == DeviceKind.Inverter && !map.Has(Role.Power) ? "an inverter needs a power reading, or nothing could show a wrong sign."
            : (map.Has(Role.ChargeCurrentLimit) || map.Has(Role.DischargeCurrentLimit)) && !map.Has(Role.Voltage)
                ? "a current limit needs a voltage in the same profile."
            : null;
        if (problem != null)
        {
            throw root.Error("kind", problem);
        }
    }
}
