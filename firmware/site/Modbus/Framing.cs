namespace FcrController.Site.Modbus;

/// <summary>
/// Cuts a byte stream into frames, and wraps a PDU into one. The caller reads at most <see cref="Wanted"/> bytes into
/// <see cref="Incoming"/> at <see cref="Count"/>, so a frame never runs into the next and the buffer never grows.
/// One that reads ahead, up to <see cref="LongestFrame"/>, calls <see cref="DropFrame"/> in place of <see cref="Clear"/>.
/// </summary>
internal abstract class Framing(int pduOffset)
{
    public const int LongestFrame = 260;

    protected const int Unframeable = -1;

    /// <summary>With room for whatever an RTU byte count claims.</summary>
    private const int BufferBytes = 264;

    public readonly byte[] Incoming = new byte[BufferBytes];

    public readonly byte[] Outgoing = new byte[BufferBytes];

    public int Count;

    public int Wanted => KnownLength - Count;

    public readonly int PduOffset = pduOffset;

    /// <summary>Of the complete frame in <see cref="Incoming"/>, as are the two after it.</summary>
    public abstract int PduLength { get; }

    /// <summary>0 on a serial line, which numbers nothing.</summary>
    public abstract int TransactionId { get; }

    public int Unit => Incoming[PduOffset - 1];

    /// <summary>The frame's length as far as the bytes so far show it, or <see cref="Unframeable"/>.</summary>
    protected abstract int KnownLength { get; }

    /// <summary>Of the complete frame.</summary>
    protected int Length;

    protected virtual bool Intact => true;

    public void Clear() => Count = 0;

    /// <summary>Forgets the complete frame, and keeps what was read after it.</summary>
    public void DropFrame()
    {
        Count -= Length;
        if (Count > 0)
        {
            System.Array.Copy(Incoming, Length, Incoming, 0, Count);
        }
    }

    /// <summary>Counts bytes just read. After a complete frame, <see cref="Clear"/> before reading on.</summary>
    public FrameState Advance(int bytes)
    {
        Count += bytes;
        Length = KnownLength;
        if (Count < Length)
        {
            return FrameState.Partial;
        }

        if (Length == Unframeable || !Intact)
        {
            Clear();
            return FrameState.Broken;
        }

        return FrameState.Complete;
    }

    /// <summary>Frames the PDU that stands in <see cref="Outgoing"/> at <see cref="PduOffset"/>; returns the frame's length.</summary>
    public abstract int Wrap(int transactionId, int unit, int pduLength);
}

internal enum FrameState
{
    Partial,
    Complete,
    Broken,
}
