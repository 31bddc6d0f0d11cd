using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>
/// Shows the first bytes of a stream, even a pipe, without using them up; counts what is read; and names the file in errors.
/// </summary>
internal sealed class PeekedStream : ReadOnlyStream
{
    private readonly Stream source;
    private readonly string name;
    private readonly Func<long>? packedBytes;
    private readonly byte[] head = new byte[512];
    private readonly int headLength;

    /// <param name="packedBytes">For a stream that unpacks: how many packed bytes lie behind what it has given so far.</param>
    public PeekedStream(Stream source, string name, Func<long>? packedBytes = null)
    {
        (this.source, this.name, this.packedBytes) = (source, name, packedBytes);
        for (int read; headLength < head.Length && (read = ReadSource(head.AsSpan(headLength))) > 0;)
        {
            headLength += read;
        }
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public long BytesRead { get; private set; }

    public static void CheckExpansion(string name, long unpackedBytes, long packedBytes)
    {
        if (unpackedBytes > InputLimits.ExpansionAllowanceBytes && unpackedBytes / InputLimits.ExpansionRatio > packedBytes)
        {
            throw BadInputException.In(name, $"it unpacks to more than {InputLimits.ExpansionRatio} times its size, which is the limit.");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int read;
        if (BytesRead < headLength)
        {
            read = Math.Min(buffer.Length, headLength - (int)BytesRead);
            head.AsSpan((int)BytesRead, read).CopyTo(buffer);
        }
        else
        {
            read = ReadSource(buffer);
        }

        BytesRead += read;
        if (packedBytes is not null)
        {
            CheckExpansion(name, BytesRead, packedBytes());
        }

        return read;
    }

    private int ReadSource(Span<byte> buffer)
    {
        try
        {
            return source.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw BadInputException.In(name, "the archive is damaged or cut short.");
        }
    }
}
