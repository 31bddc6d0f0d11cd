using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

/// <summary>Reads the registers of one profile.</summary>
internal sealed class RegisterReader(TomlTable file, bool reversed)
{
    private const int LastAddress = Pdu.AddressSpace - 1;
    private const int LongestSerialNumber = 16;

    private static readonly (string Name, Role Value)[] Roles = [.. ProfileWords.Choices<Role>().Where(role => role.Value != Role.None)];
    private static readonly (string, bool)[] WordOrders = [("high_first", false), ("low_first", true)];

    /// <summary>What a positive value means to the device, as the factor that gives our sign.</summary>
    private static readonly (string, int)[] Signs = [("charge", 1), ("discharge", -1), ("import", 1), ("export", -1)];

    private static readonly string[] CommonKeys =
        ["role", "address", "type", "model", "instance", "unit", "function", "word_order", "optional"];

    /// <summary>The other keys, and the roles for which each means something.</summary>
    private static readonly (string Key, Predicate<Role> Suits)[] RoleKeys =
    [
        ("scale", IsScaled),
        ("scale_factor", IsScaled),
        ("positive", IsSigned),
        ("magnitude", role => role.IsQuantity()),
        ("zero_is_unknown", role => role.IsQuantity() || role == Role.Forwarded),
        ("length", role => role == Role.SerialNumber),
        ("values", role => role.IsCondition() || role is Role.Direction or Role.Heartbeat),
        ("bits", role => role.IsCondition()),
        ("unless", role => role.IsCondition()),
        ("value", HasFixedValue),
        ("at_most", role => role == Role.Forwarded),
        ("source", role => role is Role.Forwarded or Role.Constant),
        ("read_back", role => role.IsSetpoint() || role is Role.Constant or Role.StartUp or Role.Enable or Role.RevertTimer),
        ("in_flash", role => role is Role.Constant or Role.Enable or Role.RevertTimer or Role.Forwarded),
        ("mirror", role => role is Role.Setpoint or Role.SetpointPercent),
    ];

    private readonly bool lowWordFirst = file.Choice("word_order", "high_first", WordOrders);

    public static int Function(TomlTable table, string key, int usual, int one, int other) =>
        table.Integer(key, 0, 255, usual) is var value && (value == one || value == other)
            ? value
            : throw table.Error(key, $"{key} must be {one} or {other}.");

    /// <summary>Which of the extended profile's registers a table with remove = true takes out.</summary>
    public static Predicate<MapEntry> ReadRemoval(TomlTable table, DeviceMap parent)
    {
        table.Allow("role", "address", "remove");
        var role = table.Choice("role", null, Roles);
        var address = table.Integer("address", 0, LastAddress, MapEntry.NotGiven);
        bool Removes(MapEntry entry) => entry.Role == role && (address == MapEntry.NotGiven || entry.Address == address);
        for (var map = parent; map != null; map = map.Alternative)
        {
            if (map.Entries.Any(Removes))
            {
                return Removes;
            }
        }

        throw table.Error("remove", "there is no such register to remove in a profile that this one extends.");
    }

    public MapEntry Read(TomlTable table)
    {
        table.Allow([.. CommonKeys, .. RoleKeys.Select(key => key.Key), "other_models", "remove"]);
        var role = table.Choice("role", null, Roles);
        table.Forbid("for this role", [.. RoleKeys.Where(key => !key.Suits(role)).Select(key => key.Key)]);
        if (!table.Has("model"))
        {
            table.Forbid("without a model", "other_models", "instance");
        }

        // No default for the sign: a wrong guess would move megawatts the wrong way.
        var sign = IsSigned(role) ? table.Choice("positive", null, Signs) * (reversed ? -1 : 1) : 1;
        var type = table.Choice("type", role == Role.SerialNumber ? "uint16" : null, ProfileWords.Choices<RegisterType>());
        var inFlash = table.Flag("in_flash", false);
        var entry = new MapEntry(role, table.Integer("address", 0, LastAddress), type)
        {
            Model = table.Integer("model", 1, LastAddress - 1, 0),
            OtherModels = table.Integers("other_models", 1, LastAddress - 1),
            Instance = table.Integer("instance", 1, 64, 1) - 1,
            Unit = table.Integer("unit", 0, 255, MapEntry.NotGiven),
            ReadFunction = Function(table, "function", Pdu.ReadHolding, Pdu.ReadHolding, Pdu.ReadInput),
            LowWordFirst = table.Has("word_order") ? table.Choice("word_order", null, WordOrders) : lowWordFirst,
            Scale = sign * table.Number("scale", 1e-9, 1e9, 1),
            ScaleFactorAddress = table.Integer("scale_factor", 0, LastAddress, MapEntry.NotGiven),
            Optional = table.Flag("optional", role is Role.Padding or Role.SerialNumber),
            Magnitude = table.Flag("magnitude", false),
            ZeroIsUnknown = table.Flag("zero_is_unknown", false),
            Length = role == Role.SerialNumber ? table.Integer("length", 1, LongestSerialNumber) : 0,
            Values = table.Integers("values", short.MinValue, int.MaxValue),
            Bits = (table.Integers("bits", 0, 30) ?? []).Aggregate(0, (mask, bit) => mask | (1 << bit)),
            Unless = table.Flag("unless", false),
            Value = HasFixedValue(role) ? table.Number("value", int.MinValue, int.MaxValue) : table.Number("at_most", 1e-9, 1e9, 0),
            Source = role == Role.Forwarded || table.Has("source")
                ? table.Choice("source", null, [.. Roles.Where(choice => choice.Value.IsQuantity())])
                : Role.None,
            ReadBack = table.Flag("read_back", role == Role.RevertTimer || (inFlash && role != Role.Forwarded)),
            InFlash = inFlash,
            Mirror = table.Flag("mirror", false),
        };
        Check(table, entry);
        return entry;
    }

    private static bool IsSigned(Role role) => role is Role.Power or Role.Setpoint or Role.SetpointPercent;

    private static bool IsScaled(Role role) => !role.IsCondition() && role is not (Role.Direction or Role.SerialNumber);

    private static bool HasFixedValue(Role role) => role is Role.Constant or Role.StartUp or Role.Enable or Role.Release;

    private static void Check(TomlTable table, MapEntry entry)
    {
        var codes = entry.Values ?? [];
        var unsigned = entry.Type is RegisterType.UInt16 or RegisterType.UInt32;
        (bool Broken, string Key, string Cause)[] rules =
        [
            (entry.Role.IsCondition() && !table.Has("values") && !table.Has("bits"), "role", "a condition needs values or bits."),
            (entry.Address + entry.Registers > Pdu.AddressSpace, "address", "this value would end beyond address 65535."),
            (table.Has("scale_factor") && Math.Abs(entry.ScaleFactorAddress - entry.Address) > Pdu.MostRead - 2, "scale_factor",
                "a scale factor must be within 123 registers of its value, so that one read brings both."),
            (entry.IsSetpoint && IsSigned(entry.Role) && unsigned, "type",
                "a setpoint needs a signed type; for a size without a sign, use the role setpoint_size with a direction."),
            (entry.IsSetpoint && entry.Optional, "optional", "a setpoint cannot be optional."),
            (entry.Role == Role.Direction && codes.Length is not (2 or 3), "values",
                "a direction needs values: the code to charge, the code to discharge and, if there is one, the code to stop."),
            (entry.Role == Role.Heartbeat && codes.Length == 1, "values", "a heartbeat needs at least two values to take in turn."),
            (entry.IsWrite && codes.Distinct().Count() < codes.Length, "values", "these values must differ from each other."),
            (entry.IsWrite && codes.Any(code => code > RegisterCodec.Largest(entry.Type) || (code < 0 && unsigned)), "values",
                "one of these values does not fit the register's type."),
            (entry.InFlash && table.Has("read_back") && !entry.ReadBack, "read_back", "a value in flash is always read back."),
        ];
        foreach (var rule in rules.Where(rule => rule.Broken))
        {
            throw table.Error(rule.Key, rule.Cause);
        }
    }
}
