using FcrController.CommandLine;

namespace FcrController.Shell;

/// <summary>The files that a command line names.</summary>
internal static class UserFiles
{
    public static string Existing(string path) =>
        File.Exists(Named(path)) ? path : throw BadInputException.In(path, "there is no such file.");

    /// <summary>In UTF-8, or in the UTF-16 that PowerShell saves.</summary>
    public static string ReadText(string path, int mostLetters)
    {
        using var reader = new StreamReader(Existing(path));
        var letters = new char[mostLetters + 1];
        var length = reader.ReadBlock(letters);
        return length <= mostLetters
            ? new string(letters, 0, length)
            : throw BadInputException.In(path, $"the file is larger than the limit of {mostLetters / 1024} KiB.");
    }

    /// <summary>The file appears whole or not at all, and never takes another's place.</summary>
    public static async Task WriteNewAsync(string path, Func<Stream, Task> write)
    {
        if (Path.Exists(Named(path)))
        {
            throw BadInputException.In(path, "it exists already. Choose another name, or remove it first.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw BadInputException.In(path, "there is no such folder.");
        }

        var unfinished = $"{path}.{Environment.ProcessId}.part";
        var file = new FileStream(unfinished, FileMode.CreateNew, FileAccess.Write);
        try
        {
            await using (file)
            {
                await write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(unfinished, path);
        }
        finally
        {
            File.Delete(unfinished);
        }
    }

    private static string Named(string path) => path.Length > 0 ? path : throw new BadInputException("The file's name is empty.");
}
