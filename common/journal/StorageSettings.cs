using FcrController.Toml;

namespace FcrController.Journal;

/// <summary>[storage].</summary>
internal sealed record StorageSettings(string Directory, int KeepDays)
{
    public static StorageSettings Read(TomlTable table, string usualDirectory)
    {
        table.Allow("directory", "keep_days");
        return new StorageSettings(table.OptionalPath("directory") ?? usualDirectory, table.Integer("keep_days", 1, 3_660, 400));
    }
}
