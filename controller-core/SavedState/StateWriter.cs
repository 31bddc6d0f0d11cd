namespace FcrController.Core.SavedState;

/// <summary>Writes state as big-endian integers into a buffer of fixed size.</summary>
internal sealed class StateWriter(int capacityBytes)
{
    private readonly byte[] bytes = new byte[capacityBytes];
    private int length;
    private long nowMs;

    public byte[] Bytes => bytes;

    public int Length => length;

    public void Restart(long monotonicMs)
    {
        nowMs = monotonicMs;
        length = 0;
    }

    public void Write(bool value) => bytes[length++] = value ? (byte)1 : (byte)0;

    /// <summary>Without a loop or properties, which on a board cost several times the work itself.</summary>
    public void Write(int value)
    {
        var at = length;
        bytes[at] = (byte)((value >> 24) & 0xFF);
        bytes[at + 1] = (byte)((value >> 16) & 0xFF);
        bytes[at + 2] = (byte)((value >> 8) & 0xFF);
        bytes[at + 3] = (byte)(value & 0xFF);
        length = at + 4;
    }

    public void Write(long value)
    {
        for (var shift = 56; shift >= 0; shift -= 8)
        {
            bytes[length++] = (byte)((value >> shift) & 0xFF);
        }
    }

    /// <summary>A monotonic clock starts afresh after a power cut, so its instants are stored as ages.</summary>
    public void WriteInstant(long monotonicMs) => Write(monotonicMs == Unknown.Wide ? Unknown.Wide : nowMs - monotonicMs);
}
