using FcrController.CommandLine;

namespace FcrController.Shell;

/// <summary>Writes a file that appears whole or not at all, and never takes another's place.</summary>
internal static class NewFile
{
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        if (path.Length == 0)
        {
            throw new BadInputException("The file's name is empty.");
        }

        if (Path.Exists(path))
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
}
