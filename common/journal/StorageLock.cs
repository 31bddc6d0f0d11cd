using FcrController.CommandLine;

namespace FcrController.Journal;

/// <summary>Keeps a second process out of a storage directory. The system lets go of the lock when the process dies.</summary>
internal static class StorageLock
{
    public static IDisposable Take(string directory, string program = "fcrd", string subject = "site")
    {
        var path = Path.Combine(directory, $"{program}.lock");
        try
        {
            Directory.CreateDirectory(directory);

            // For reading only, so that a disk that is full or has gone read-only does not keep the site from starting.
            return new FileStream(path, File.Exists(path) ? FileMode.Open : FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw BadInputException.In(path, $"another {program} is already running for this {subject}.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw BadInputException.In(directory, $"the storage directory cannot be used: {problem.Message}");
        }
    }
}
