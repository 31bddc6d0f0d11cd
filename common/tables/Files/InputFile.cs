using System.IO.Compression;
using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>One table's worth of input: a file, a pipe or a member of a zip archive.</summary>
/// <param name="Bytes">The size that progress is measured against; 0 for a pipe.</param>
internal sealed record InputFile(string Path, string? Member, long Bytes)
{
    private static readonly string[] TableExtensions =
        [".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx", ".xlsm", ".xls", ".gz", ".zip", ""];

    public string Name => Member is null ? Path : $"{Path}/{Member}";

    /// <summary>A pipe cannot be read a second time.</summary>
    public bool IsPipe => Bytes == 0 && Member is null;

    /// <summary>Looks into folders and zip archives; what is no table by its name goes into <paramref name="passedOver"/>.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths, List<string> passedOver)
    {
        List<InputFile> files = [];
        foreach (var path in paths)
        {
            var before = files.Count;
            foreach (var file in Directory.Exists(path) ? InFolder(path, passedOver) : At(path, passedOver))
            {
                files.Add(files.Count < InputLimits.Files
                    ? file
                    : throw BadInputException.In(path, $"there are more than {InputLimits.Files} files, which is the limit."));
            }

            if (files.Count == before)
            {
                throw BadInputException.In(path, "it holds no table (.csv, .tsv, .txt, .xlsx, .gz or .zip).");
            }
        }

        return files;
    }

    public static bool IsZip(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8) || head.StartsWith("PK\u0005\u0006"u8);

    public static ZipArchive OpenZip(Stream stream, string name)
    {
        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            _ = archive.Entries;
            return archive;
        }
        catch (InvalidDataException)
        {
            throw BadInputException.In(name, "the archive is damaged or cut short.");
        }
    }

    public static bool IsWorkbook(ZipArchive archive) => archive.GetEntry("[Content_Types].xml") is not null;

    /// <summary>Shares the file, since a logger or a spreadsheet program may have it open.</summary>
    public static Stream OpenShared(string path) => path == "-"
        ? Console.OpenStandardInput()
        : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static IEnumerable<InputFile> InFolder(string folder, List<string> passedOver) =>
        Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false })
            .Take(InputLimits.Files + 1)
            .Order(StringComparer.Ordinal)
            .Where(path => IsTable(path, path, new FileInfo(path).Length, passedOver))
            .SelectMany(path => At(path, passedOver));

    private static List<InputFile> At(string path, List<string> passedOver)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw BadInputException.In(path, "there is no such file or folder.");
        }

        // Opening a named pipe just to look at it would end the program that writes to it.
        var info = new FileInfo(path);
        var target = info.LinkTarget is null ? info : info.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
        if (path == "-" || target is not { Exists: true, Length: > 0 })
        {
            return [new InputFile(path, null, 0)];
        }

        using var stream = OpenShared(path);
        Span<byte> head = stackalloc byte[4];
        using var archive = IsZip(head[..stream.Read(head)]) ? OpenZip(stream, path) : null;
        return archive is null || IsWorkbook(archive) || archive.GetEntry("mimetype") is not null
            ? [new InputFile(path, null, target.Length)]
            :
            [
                .. archive.Entries
                    .Where(entry => entry.Name != "" && IsTable(entry.FullName, $"{path}/{entry.FullName}", entry.Length, passedOver))
                    .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
                    .Select(entry => new InputFile(path, entry.FullName, entry.Length)),
            ];
    }

    private static bool IsTable(string path, string shownName, long bytes, List<string> passedOver)
    {
        var name = System.IO.Path.GetFileName(path).ToLowerInvariant();
        if (name.StartsWith('.') || name.StartsWith("~$", StringComparison.Ordinal))
        {
            return false;
        }

        // Rotated logs end in a number or a date.
        var extension = System.IO.Path.GetExtension(name);
        var isTable = bytes > 0
            && (TableExtensions.Contains(extension) || !extension.Any(char.IsLetter))
            && System.IO.Path.GetFileNameWithoutExtension(name) is not ("readme" or "license" or "licence" or "lisezmoi" or "leesmij");
        if (!isTable)
        {
            passedOver.Add(shownName);
        }

        return isTable;
    }
}
