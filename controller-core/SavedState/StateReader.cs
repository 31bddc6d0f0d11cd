namespace FcrController.Core.SavedState;

/// <summary>Reads what a <see cref="StateWriter"/> wrote. Past the end it gives zeros.</summary>
internal sealed class StateReader(byte[] bytes, int start, int length) : BigEndianReader
{
    private int position = start;

    /// <summary>The moment of saving, on today's monotonic clock.</summary>
    public long SavedAtMs { get; set; }

    /// <summary>The length of a list, which cannot be more than the bytes that are left.</summary>
    public int ReadCount() => Whole.Clamp(ReadInt(), 0, Whole.Max(length - position, 0));

    public long ReadInstant()
    {
        var ageMs = ReadLong();
        return ageMs == Unknown.Wide ? Unknown.Wide : SavedAtMs - ageMs;
    }

    protected override int Next() => position++ < length ? bytes[position - 1] : 0;
}
