namespace FcrController.Core.SavedState;

/// <summary>The checksum of the first so many bytes.</summary>
internal delegate int Checksum(byte[] bytes, int count);

/// <summary>
/// What stands around every binary file of ours: four letters for its kind and the format's version before the content, and a checksum
/// of all that after it. Each takes four bytes, high byte first. Saved state has a CRC-16, and a board's files have a CRC-32.
/// </summary>
internal static class Envelope
{
    public const int HeaderBytes = 8;
    public const int ChecksumBytes = 4;
    public const int OverheadBytes = HeaderBytes + ChecksumBytes;

    /// <summary>False if the bytes are damaged, or are another kind of file.</summary>
    public static bool TryOpen(byte[] bytes, int kind, Checksum checksum, out int version)
    {
        var end = bytes.Length - ChecksumBytes;
        var sound = bytes.Length >= OverheadBytes && IntAt(bytes, 0) == kind && IntAt(bytes, end) == checksum(bytes, end);
        version = sound ? IntAt(bytes, 4) : 0;
        return sound;
    }

    private static int IntAt(byte[] bytes, int at) => (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}
