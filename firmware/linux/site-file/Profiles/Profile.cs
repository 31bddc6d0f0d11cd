using FcrController.Site.Registers;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

internal enum DeviceKind
{
    Meter,
    Inverter,
    Bms,
}

/// <summary>A register map with what a site engineer should know about its device.</summary>
internal sealed record Profile(DeviceMap Map, DeviceKind Kind)
{
    public int UsualUnit { get; init; } = 1;

    /// <summary>For a float register, whose type says nothing about it; 0 if not known.</summary>
    public double FrequencyStepMhz { get; init; }

    public double? FrequencyAccuracyMhz { get; init; }

    /// <summary>What about this map is unverified. Every check of a site that uses it repeats this.</summary>
    public string? Caution { get; init; }

    public static IEnumerable<string> ShippedNames => typeof(Profile).Assembly.GetManifestResourceNames().Order();

    /// <summary>The profile that a table's "profile" key names: "sunspec", a shipped one, or a .toml file of the user's.</summary>
    /// <param name="reversed">The power's sign is the opposite of the profile's, as with current transformers fitted the other way.</param>
    public static Profile Named(TomlTable table, DeviceKind kind, string? fallback = null, bool reversed = false)
    {
        var name = table.Text("profile", fallback);
        if (name == "sunspec" && kind != DeviceKind.Meter)
        {
            var map = kind == DeviceKind.Inverter ? SunSpecMaps.Inverter(table.Flag("standby_is_ready", false)) : SunSpecMaps.Battery();
            return new Profile(map, kind);
        }

        table.Forbid("outside the sunspec profile", "standby_is_ready");
        var profile = ProfileReader.Read(
            name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? UsersFile(table) : Shipped(table, name, kind), reversed);
        return profile.Kind == kind
            ? profile
            : throw table.Error("profile",
                $"'{name}' is a profile of kind \"{ProfileReader.NameOf(profile.Kind)}\", not \"{ProfileReader.NameOf(kind)}\".");
    }

    private static TomlTable UsersFile(TomlTable table) => table.OptionalPath("profile") is var path && File.Exists(path)
        ? TomlFile.Load(path, out _)
        : throw table.Error("profile", $"there is no file {path}.");

    private static TomlTable Shipped(TomlTable table, string name, DeviceKind kind)
    {
        if (!ShippedNames.Contains(name))
        {
            var names = ShippedNames.Where(shipped => ProfileReader.Read(Resource(shipped), reversed: false).Kind == kind);
            throw table.Error("profile", $"there is no profile '{name}'; give a .toml file or one of "
                + $"{string.Join(", ", kind == DeviceKind.Meter ? names : names.Prepend("sunspec"))}.");
        }

        return Resource(name);
    }

    private static TomlTable Resource(string name)
    {
        using var reader = new StreamReader(typeof(Profile).Assembly.GetManifestResourceStream(name)!);
        return TomlFile.Parse(reader.ReadToEnd(), name);
    }
}
