using System;
using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>The registers of one point, or one scale factor, as the last reply had them.</summary>
/// <param name="at">Where they are in the reply, in registers.</param>
/// <param name="point">Null for a scale factor.</param>
internal sealed class WatchedRegisters(int at, int registers, Point? point)
{
    /// <summary>No reply has these bits, so the next one counts as a change.</summary>
    public const long Forgotten = long.MinValue;

    public readonly Point? Point = point;
    public readonly int At = at;
    public readonly int ByteOffset = 2 * at;

    /// <summary>Picks its registers out of four bytes, whatever the processor's byte order.</summary>
    public int Mask = registers > 1 ? -1 : BitConverter.ToInt32([0xFF, 0xFF, 0, 0], 0);

    public long Bits = Forgotten;
}

/// <summary>Finds what differs from the last reply without decoding anything, so that unchanged registers cost almost nothing.</summary>
internal sealed class ChangeFilter(WatchedRegisters[] watched)
{
    /// <summary>The first so many are what <see cref="FindChanges"/> found.</summary>
    public readonly WatchedRegisters[] Changed = new WatchedRegisters[watched.Length];

    public int FindChanges(Transaction read)
    {
        var frame = read.Frame;
        var start = read.FirstRegisterAt;
        var count = 0;
        foreach (var registers in watched)
        {
            long bits = BitConverter.ToInt32(frame, start + registers.ByteOffset) & registers.Mask;
            if (bits != registers.Bits)
            {
                registers.Bits = bits;
                Changed[count++] = registers;
            }
        }

        return count;
    }

    public void Forget()
    {
        foreach (var registers in watched)
        {
            registers.Bits = WatchedRegisters.Forgotten;
        }
    }
}
