using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.SiteFile.Sections;
using FcrController.Toml;

namespace FcrController.SiteFile.Profiles;

/// <summary>Reads a profile's file on top of the one that it extends. Format 2 only adds to format 1, so one reader serves both.</summary>
internal static class ProfileReader
{
    private const int NewestFormat = 2;
    private const int MostRegisters = 60;

    public static void CheckKeys(TomlTable file)
    {
        if (file.Integer("format", 1, int.MaxValue, NewestFormat) > NewestFormat)
        {
            throw file.Error("format", $"this release reads profiles of format 1 to {NewestFormat}.");
        }

        file.Allow(
            "format", "name", "kind", "extends", "maker", "source", "verified", "caution", "too_slow", "unit", "word_order",
            "frequency_step_mhz", "frequency_accuracy_mhz", "power_mw", "power_is_target", "reading_lag_seconds", "fixed_revert_seconds",
            "reads_feed_watchdog", "write_function", "request_gap_ms", "connect_pause_ms", "share_connection", "register");
    }

    /// <param name="parent">Gives every default; for a profile that extends none, it is empty.</param>
    public static Profile Read(TomlTable file, Profile parent, bool reversed)
    {
        var reader = new RegisterReader(file, reversed);
        var tables = file.Tables("register", MostRegisters).ToLookup(table => table.Flag("remove", false));
        var own = tables[false].Select(table => (Table: table, Entry: reader.Read(table))).ToList();
        var removals = tables[true].Select(table => RegisterReader.ReadRemoval(table, parent.Map)).ToList();
        var map = Extend(file, parent.Map, [.. own.Select(register => register.Entry)], removals);
        MapRules.Check(file, own, map, parent.Kind);

        // A change to a verified map is not verified, so the evidence is never inherited.
        return parent with
        {
            Map = map,
            Extends = file.OptionalText("extends"),
            Maker = file.OptionalText("maker"),
            Source = file.OptionalText("source"),
            Verified = file.Choice("verified", "none", ProfileWords.Choices<Verification>()),
            UsualUnit = file.Integer("unit", 0, 255, parent.UsualUnit),
            RequestGapMs = file.Integer("request_gap_ms", 0, Connection.LongestPauseMs, parent.RequestGapMs),
            ConnectPauseMs = file.Integer("connect_pause_ms", 0, Connection.LongestPauseMs, parent.ConnectPauseMs),
            ShareConnection = file.Flag("share_connection", parent.ShareConnection),
            FrequencyStepMhz = file.Number("frequency_step_mhz", 0, 1_000, parent.FrequencyStepMhz),
            FrequencyAccuracyMhz =
                file.Has("frequency_accuracy_mhz") ? file.Number("frequency_accuracy_mhz", 0, 1_000) : parent.FrequencyAccuracyMhz,
            PowerIsTarget = file.Flag("power_is_target", parent.PowerIsTarget),
            Caution = file.OptionalText("caution") ?? parent.Caution,
            TooSlow = file.OptionalText("too_slow") ?? parent.TooSlow,
        };
    }

    /// <summary>The built-in maps have alternatives, and each of those gets the same changes.</summary>
    private static DeviceMap Extend(TomlTable file, DeviceMap parent, MapEntry[] own, List<Predicate<MapEntry>> removals)
    {
        var kept = parent.Entries.Where(old => !removals.Exists(removes => removes(old)) && !own.Any(entry => Replaces(entry, old)));
        var usualFunction = parent.PrefersSingleWrites ? Pdu.WriteSingle : Pdu.WriteMultiple;
        return new DeviceMap(file.Text("name"), [.. kept, .. own])
        {
            RatedW = ControlSections.PowerW(file, "power_mw", Units.Mw(parent.RatedW)),
            FixedRevertSeconds = file.Integer("fixed_revert_seconds", 1, 3_600, parent.FixedRevertSeconds),
            ReadsFeedWatchdog = file.Flag("reads_feed_watchdog", parent.ReadsFeedWatchdog),
            PrefersSingleWrites =
                RegisterReader.Function(file, "write_function", usualFunction, Pdu.WriteMultiple, Pdu.WriteSingle) == Pdu.WriteSingle,
            ReadingLagMs = Units.Milliseconds(file.Number("reading_lag_seconds", 0, 30, parent.ReadingLagMs / 1_000.0)),
            Alternative = parent.Alternative == null ? null : Extend(file, parent.Alternative, own, removals),
        };
    }

    private static bool Replaces(MapEntry entry, MapEntry old) =>
        (entry.Role, entry.Unit, entry.Model, entry.Instance, entry.Address) == (old.Role, old.Unit, old.Model, old.Instance, old.Address);
}
