using System;

namespace FcrController.Site.Messages;

/// <summary>
/// Most of a schedule repeats the period before: its keys, its date, and as its start the other's end. On a board, seeing that with
/// the library's native routine is far cheaper than decoding it again.
/// </summary>
internal static class ByteRuns
{
    /// <summary>The bytes at one place repeat those at an earlier one. Near the end of the message it answers false.</summary>
    public static bool Repeat(byte[] bytes, int end, int at, int earlier, int length)
    {
        if (at < earlier || at + length + 8 > end)
        {
            return false;
        }

        for (; length > 8; length -= 8, at += 8, earlier += 8)
        {
            if (BitConverter.ToInt64(bytes, at) != BitConverter.ToInt64(bytes, earlier))
            {
                return false;
            }
        }

        // The first byte is the lowest on every processor that we run on, so the shift drops the bytes beyond the run.
        return (BitConverter.ToInt64(bytes, at) ^ BitConverter.ToInt64(bytes, earlier)) << (64 - (8 * length)) == 0;
    }
}
