using System;

namespace FcrController.Board.Storage;

/// <summary>
/// Content that is replaced whole or not at all. nanoFramework cannot move a file over another, so two numbered copies are
/// written in turn and the newer sound one counts.
/// </summary>
internal sealed class TwinFile
{
    /// <summary>"FCRT".</summary>
    private const int Kind = 0x46435254;
    private const int Version = 1;

    private readonly IBoardFiles files;
    private long number;

    public TwinFile(IBoardFiles files, string name)
    {
        this.files = files;
        Name = name;
        Consider(0);
        Consider(1);
    }

    public string Name { get; }

    /// <summary>The newer sound copy at the start; null if there was none.</summary>
    public byte[]? Found { get; private set; }

    /// <summary>A copy that was there but not sound; empty if it could not even be read.</summary>
    public byte[]? Damaged { get; private set; }

    /// <summary>Returns the bytes written. If this throws, the other copy still stands and the next call leaves it alone too.</summary>
    public int Replace(byte[] content)
    {
        var file = new SealedWriter(Kind, Version);
        file.Write(number + 1);
        file.Write(content);
        var bytes = file.Seal();
        files.Write(NameOf(number + 1), bytes);
        number++;
        return bytes.Length;
    }

    private string NameOf(long copy) => Name + (copy % 2 == 0 ? ".a" : ".b");

    private void Consider(int copy)
    {
        byte[]? bytes = null;
        try
        {
            bytes = files.Read(NameOf(copy));
            var file = bytes == null ? null : new SealedReader(bytes, Kind, Version);
            var found = file == null ? 0 : file.ReadLong();
            if (file != null && found > number)
            {
                Found = file.ReadBytes();
                number = found;
            }
        }
        catch (Exception)
        {
            Damaged = bytes ?? new byte[0];
        }
    }
}
