using FcrController.CommandLine;

namespace FcrController.Secrets;

/// <summary>A secret that is read again when its files change, so that a renewal needs no restart.</summary>
internal sealed class Renewable<T>
{
    private readonly Lock reading = new();
    private readonly Func<T> read;
    private readonly string[] paths;
    private DateTime[] writtenAt;
    private T value;

    /// <summary>Throws if the secret cannot be read now.</summary>
    public Renewable(Func<T> read, params string[] paths)
    {
        this.read = read;
        this.paths = paths;
        writtenAt = WriteTimes();
        value = read();
    }

    public T ReadNewest()
    {
        lock (reading)
        {
            try
            {
                if (WriteTimes() is var now && !now.SequenceEqual(writtenAt))
                {
                    value = read();
                    writtenAt = now;
                }
            }
            catch (Exception problem) when (problem is BadInputException or IOException or UnauthorizedAccessException)
            {
                // A renewal may be half done, with the new certificate beside the old key. The last good one serves meanwhile.
            }

            return value;
        }
    }

    /// <summary>Renewal tools often leave a link in place and change what it points to.</summary>
    private DateTime[] WriteTimes() =>
    [
        .. paths.Select(path => new FileInfo(path))
            .Select(file => (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).LastWriteTimeUtc),
    ];
}
