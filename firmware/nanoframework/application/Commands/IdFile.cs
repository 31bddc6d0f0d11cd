using FcrController.Board.Storage;
using FcrController.Site.Commands;

namespace FcrController.Board.Commands;

/// <summary>The ids of the commands that have not expired, as the flash keeps them.</summary>
internal static class IdFile
{
    /// <summary>"FCRI".</summary>
    private const int Kind = 0x46435249;
    private const int Version = 1;

    public static byte[] Write(UsedId[] ids)
    {
        var file = new SealedWriter(Kind, Version);
        foreach (var used in ids)
        {
            file.Write(true);
            file.Write(used.Id);
            file.Write(used.ExpiresUtcMs);
        }

        file.Write(false);
        return file.Seal();
    }

    public static void Read(byte[]? bytes, CommandIds ids)
    {
        try
        {
            var file = bytes == null ? null : new SealedReader(bytes, Kind, Version);
            while (file != null && file.ReadBool())
            {
                ids.Add(file.ReadText(), file.ReadLong());
            }
        }
        catch (UnusableFileException)
        {
            // A later release wrote it. Its ids expire within the hour, and control must start regardless.
        }
    }
}
