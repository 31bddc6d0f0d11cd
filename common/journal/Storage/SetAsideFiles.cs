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
    public static string[] Of(string path)
    {
        var directory = Path.GetDirectoryName(path);
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        var all = Directory.Exists(directory) ? Directory.GetFiles(directory, $"{Path.GetFileName(path)}{Infix}*", options) : [];
        return [.. all.Where(file => file[^4..] is not ("-wal" or "-shm")).Order(StringComparer.Ordinal)];
    }

    /// <summary>True for a set-aside file and for its write-ahead log.</summary>
    public static bool IsPartOfOne(string name, string journalName) =>
        name.StartsWith(journalName + Infix, StringComparison.Ordinal) && !name.EndsWith("-shm", StringComparison.Ordinal);
}
