using System.Formats.Tar;
using FcrController.CommandLine;
using FcrController.Journal.Storage;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal;

/// <summary>A storage directory as one tar file: the journal, the saved state and the site file. It holds no secret.</summary>
internal static class Backup
{
    /// <summary>Under this name a restore can never replace the site file in use.</summary>
    public const string SiteFileName = "site-from-backup.toml";

    private const string JournalName = "journal.sqlite";
    private const string CopyPrefix = "fcrd-backup-copy-";

    /// <summary>It comes last, so a backup that was cut short lacks it.</summary>
    private const string EndName = "backup-is-whole";

    /// <summary>Works while fcrd runs. It needs room for a copy of the journal.</summary>
    public static void Write(string directory, Stream output, string? siteFile = null)
    {
        var journal = JournalFile.PathIn(directory);
        if (!File.Exists(journal))
        {
            throw BadInputException.In(journal, "there is no journal here that you may read. fcrd run starts one.");
        }

        Explaining($"{directory}: the backup failed", () =>
        {
            var copyPath = PlaceForCopyOf(journal);
            using var tar = new TarWriter(output, TarEntryFormat.Gnu, leaveOpen: true);

            // The small files go first, so that a client hears from us while a large journal is being copied.
            if (siteFile is not null)
            {
                Add(tar, SiteFileName, File.OpenRead(siteFile));
            }

            foreach (var path in Directory.GetFiles(directory).Where(path => IsKept(Path.GetFileName(path)) && path != journal).Order())
            {
                Add(tar, Path.GetFileName(path), File.OpenRead(path));
            }

            Add(tar, JournalName, Snapshot(journal, copyPath));
            Add(tar, EndName, new MemoryStream("1\n"u8.ToArray()));
        });
    }

    /// <summary>Into a directory that has no journal and no saved state. Nothing is put in place until all has been checked.</summary>
    public static void Restore(Stream input, string directory)
    {
        using var storageLock = StorageLock.Take(directory);
        if (Directory.GetFiles(directory).FirstOrDefault(path => IsInTheWay(Path.GetFileName(path))) is { } standing)
        {
            throw BadInputException.In(standing, "a restore replaces nothing. Move the journal and the saved state away first.");
        }

        Explaining("The backup cannot be restored", () =>
        {
            var staging = Directory.CreateDirectory(Path.Combine(directory, $"restoring-{Guid.NewGuid():N}"));
            try
            {
                Unpack(input, staging.FullName);
                Database.OpenArchived(JournalFile.PathIn(staging.FullName), JournalFile.Migrations, verify: true).Dispose();
                Array.ForEach(staging.GetFiles(), file => file.MoveTo(Path.Combine(directory, file.Name), overwrite: true));
            }
            finally
            {
                staging.Delete(recursive: true);
            }
        });
    }

    private static bool IsKept(string name) => name == Path.GetFileName(name)
        && (name == JournalName || name.EndsWith(".state", StringComparison.Ordinal) || SetAsideFiles.IsPartOfOne(name, JournalName));

    private static bool IsAbandoned(string copy) => File.GetLastWriteTimeUtc(copy) < DateTime.UtcNow.AddMinutes(-10);

    private static bool IsInTheWay(string name) => IsKept(name) || name.StartsWith(JournalName, StringComparison.Ordinal);

    /// <summary>Beside the journal, because the system's temporary folder is often in memory; there only if it must be.</summary>
    private static string PlaceForCopyOf(string journal)
    {
        var name = $"{CopyPrefix}{Guid.NewGuid():N}.tmp";
        var folder = Path.GetDirectoryName(Path.GetFullPath(journal))!;
        try
        {
            File.Create(Path.Combine(folder, name), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            folder = Path.GetTempPath();
        }

        // A copy is left behind only by a kill or a power cut, and then nothing writes to it any more.
        foreach (var left in Directory.GetFiles(folder, CopyPrefix + "*").Where(IsAbandoned))
        {
            File.Delete(left);
        }

        // A copy that filled the disk would stop the journal itself.
        var neededBytes = new FileInfo(journal).Length + (64 * 1024 * 1024);
        return new DriveInfo(folder).AvailableFreeSpace >= neededBytes
            ? Path.Combine(folder, name)
            : throw new IOException($"it needs {neededBytes / 1_000_000} MB free in {folder} for a copy of the journal.");
    }

    /// <summary>The journal as of one moment, in a file that has no name any more and so goes when it is closed.</summary>
    private static FileStream Snapshot(string journal, string copyPath)
    {
        try
        {
            using var database = Database.Open(journal, writable: false, JournalFile.Migrations);
            database.Execute("VACUUM INTO ?1", copyPath);
            return new FileStream(copyPath, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        finally
        {
            File.Delete(copyPath);
        }
    }

    /// <summary>Closes the content.</summary>
    private static void Add(TarWriter tar, string name, Stream content)
    {
        using (content)
        {
            tar.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, name) { DataStream = content });
        }
    }

    private static void Unpack(Stream input, string directory)
    {
        using var tar = new TarReader(input, leaveOpen: true);
        while (tar.GetNextEntry() is { } entry)
        {
            if (entry.Name == EndName && File.Exists(JournalFile.PathIn(directory)))
            {
                return;
            }

            if (entry.EntryType != TarEntryType.RegularFile || !(IsKept(entry.Name) || entry.Name == SiteFileName))
            {
                throw new InvalidDataException("it holds something that fcrd backup does not write.");
            }

            using var file = File.Create(Path.Combine(directory, entry.Name));
            entry.DataStream?.CopyTo(file);
            file.Flush(flushToDisk: true);
        }

        throw new InvalidDataException("it is cut short, or fcrd backup did not write it.");
    }

    private static void Explaining(string failure, Action work)
    {
        try
        {
            work();
        }
        catch (Exception problem) when (problem is SqliteException or IOException or UnauthorizedAccessException
            or InvalidDataException or FormatException or OverflowException)
        {
            throw new BadInputException($"{failure}: {problem.Message}");
        }
    }
}
