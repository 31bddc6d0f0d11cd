using System;
using FcrController.Core.SavedState;

namespace FcrController.Board.Storage;

/// <summary>A board's file cannot be used. The message completes "the file …".</summary>
internal sealed class UnusableFileException(string message) : Exception(message);

/// <summary>Reads what a <see cref="SealedWriter"/> wrote, or throws <see cref="UnusableFileException"/>.</summary>
internal sealed class SealedReader : BigEndianReader
{
    private readonly byte[] bytes;
    private readonly int end;
    private int position;

    public SealedReader(byte[] bytes, int kind, int newestVersion)
    {
        this.bytes = bytes;
        Require(Envelope.TryOpen(bytes, kind, Crc32.Of, out var version));
        Version = version;
        position = Envelope.HeaderBytes;
        end = bytes.Length - Envelope.ChecksumBytes;
        if (Version < 1 || Version > newestVersion)
        {
            throw new UnusableFileException(
                "has format " + Version.ToString() + ", and this release reads up to format " + newestVersion.ToString());
        }
    }

    public int Version { get; }

    public static void Require(bool sound)
    {
        if (!sound)
        {
            throw new UnusableFileException("is corrupt");
        }
    }

    public void RequireEnd() => Require(position == end);

    /// <summary>Never a NaN or an infinity.</summary>
    public double ReadDouble()
    {
        var bits = ReadLong();
        Require(((bits >> 52) & 0x7FF) != 0x7FF);
        return BitConverter.Int64BitsToDouble(bits);
    }

    /// <summary>The length of a list, which cannot be more than the bytes that are left.</summary>
    public int ReadCount()
    {
        var count = ReadInt();
        Require(count >= 0 && count <= end - position);
        return count;
    }

    public string ReadText()
    {
        var letters = new char[ReadCount()];
        for (var i = 0; i < letters.Length; i++)
        {
            letters[i] = (char)((Next() << 8) | Next());
        }

        return letters.Length == 0 ? "" : new string(letters);
    }

    public byte[] ReadBytes()
    {
        var content = new byte[ReadCount()];
        Array.Copy(bytes, position, content, 0, content.Length);
        position += content.Length;
        return content;
    }

    protected override int Next()
    {
        Require(position < end);
        return bytes[position++];
    }
}
