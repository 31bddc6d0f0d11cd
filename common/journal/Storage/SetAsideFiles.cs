using System.Globalization;

namespace FcrController.Journal.Storage;

/// <summary>Damaged journals, which are kept beside the one in use.</summary>
internal static class SetAsideFiles
{
    private const string Infix = ".corrupt-";

    /// <summary>Returns the new path.</summary>
    public static string Move(string path, DateTimeOffset now)
    {
        var stem = path + Infix + now.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        var aside = stem;
        for (var copy = 2; File.Exists(aside); copy++)
        {
            aside = $"{stem}-{copy}";
        }

        // The log goes first: left behind, it would be played into the new file.
        foreach (var suffix in (string[])["-wal", "-shm", ""])
        {
            if (File.Exists(path + suffix))
            {
                File.Move(path + suffix, aside + suffix);
            }
        }

        return aside;
    }

    /// <summary>Oldest first, without their logs.</summary>
    public static string[] Of(string path) =>
    [
        .. Directory.EnumerateFiles(Path.GetDirectoryName(path)!, Path.GetFileName(path) + Infix + "*")
            .Where(file => !file.EndsWith("-wal", StringComparison.Ordinal) && !file.EndsWith("-shm", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];
}
