namespace FcrController.Journal.Storage;

/// <summary>Whole numbers in as few bytes as they need: zigzag, then 7 bits to a byte, lowest first, as in Protocol Buffers.</summary>
internal static class Packed
{
    public static void Write(List<byte> bytes, long value)
    {
        var rest = (ulong)((value << 1) ^ (value >> 63));
        for (; rest >= 0x80; rest >>= 7)
        {
            bytes.Add((byte)(rest | 0x80));
        }

        bytes.Add((byte)rest);
    }

    /// <summary>Takes one number off the front. Past the end every number is 0, so that more can be added to a format later.</summary>
    public static long Take(ref ReadOnlySpan<byte> bytes)
    {
        ulong rest = 0;
        var length = 0;
        for (var more = true; more && length < bytes.Length; length++)
        {
            rest |= (bytes[length] & 0x7Ful) << (7 * length);
            more = bytes[length] >= 0x80;
        }

        bytes = bytes[length..];
        return (long)(rest >> 1) ^ -(long)(rest & 1);
    }
}
