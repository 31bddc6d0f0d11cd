using FcrController.Site.Registers;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

/// <summary>Finds a profile by its name: "sunspec", a shipped one, or a .toml file of the user's.</summary>
/// <param name="Reversed">The power's sign is the opposite of the profile's, as with current transformers fitted the other way.</param>
/// <param name="StandbyIsReady">A SunSpec inverter idles in standby, and a setpoint wakes it.</param>
internal sealed record ProfileCatalog(DeviceKind Kind, bool Reversed = false, bool StandbyIsReady = false)
{
    public const string SunSpec = "sunspec";

    /// <summary>It also ends a profile that extends itself.</summary>
    private const int MostGenerations = 4;

    public IEnumerable<string> ShippedNames => AllShippedNames.Where(name => KindOf(Resource(name)) == Kind).Prepend(SunSpec);

    private static IEnumerable<string> AllShippedNames => typeof(Profile).Assembly.GetManifestResourceNames().Order();

    /// <summary>The profile that a device's table names.</summary>
    public static Profile Named(TomlTable table, DeviceKind kind, string? fallback = null)
    {
        var catalog = new ProfileCatalog(kind, table.Flag("reversed", false), table.Flag("standby_is_ready", false));
        var profile = catalog.Find(table, "profile", table.Text("profile", fallback), generation: 1);
        if (!profile.IsSunSpec)
        {
            table.Forbid("outside the sunspec profile", "standby_is_ready");
        }

        return profile;
    }

    public Profile Shipped(string name) => name == SunSpec ? BuiltIn() : Read(Resource(name), generation: 1);

    private static DeviceKind KindOf(TomlTable file) => file.Choice("kind", null, ProfileWords.Choices<DeviceKind>());

    private static TomlTable Resource(string name)
    {
        using var reader = new StreamReader(typeof(Profile).Assembly.GetManifestResourceStream(name)!);
        return TomlFile.Parse(reader.ReadToEnd(), name);
    }

    private Profile Find(TomlTable table, string key, string name, int generation)
    {
        if (name == SunSpec)
        {
            return BuiltIn();
        }

        var encodingIsGuessed = false;
        var file = name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? UsersFile(table, key, out encodingIsGuessed)
            : AllShippedNames.Contains(name) ? Resource(name)
            : throw table.Error(key, $"there is no profile '{name}'; give a .toml file or one of {string.Join(", ", ShippedNames)}.");
        ProfileReader.CheckKeys(file);
        if ((file.Has("kind") || !file.Has("extends")) && KindOf(file) != Kind)
        {
            throw table.Error(key, $"'{name}' is a profile of kind \"{ProfileWords.Of(KindOf(file))}\", not \"{ProfileWords.Of(Kind)}\".");
        }

        var profile = Read(file, generation);
        return encodingIsGuessed
            ? profile with { Caution = $"{name} is not UTF-8, so its letters were taken as Windows-1252. {profile.Caution}".TrimEnd() }
            : profile;
    }

    private static TomlTable UsersFile(TomlTable table, string key, out bool encodingIsGuessed) =>
        table.OptionalPath(key) is var path && File.Exists(path)
            ? TomlFile.Load(path, out encodingIsGuessed)
            : throw table.Error(key, $"there is no file {path}.");

    private Profile Read(TomlTable file, int generation)
    {
        if (file.OptionalText("extends") is not { } parent)
        {
            return ProfileReader.Read(file, new Profile(new DeviceMap("", []), Kind), Reversed);
        }

        return generation < MostGenerations
            ? ProfileReader.Read(file, Find(file, "extends", parent, generation + 1), Reversed)
            : throw file.Error("extends", $"profiles extend each other in a circle, or more than {MostGenerations} deep.");
    }

    private Profile BuiltIn()
    {
        var map = Kind switch
        {
            DeviceKind.Inverter => SunSpecMaps.Inverter(StandbyIsReady),
            DeviceKind.Bms => SunSpecMaps.Battery(),
            _ => SunSpecMaps.Meter(Reversed),
        };
        return new Profile(map, Kind)
        {
            IsSunSpec = true,
            Source = "SunSpec's model files",
            Verified = Kind == DeviceKind.Meter ? Verification.Dump : Verification.Document,
        };
    }
}
