using FcrController.Core;
using FcrController.Site;

namespace FcrController.Journal;

/// <summary>A row on its way into or out of the journal.</summary>
internal abstract class Entry
{
    private long id;

    /// <summary>Its place in its table, in order of arrival; 0 until it has been written.</summary>
    public long Id
    {
        get => Volatile.Read(ref id);
        set => Volatile.Write(ref id, value);
    }

    /// <summary>Roughly what it takes in memory.</summary>
    public abstract int Bytes { get; }

    /// <summary>How much of this type of entry may wait for the disk.</summary>
    public abstract int MostWaitingBytes { get; }
}

internal sealed class RecordEntry(SiteRecord record) : Entry
{
    public const int PerHour = 3_600_000 / Contract.TimeStepMs;

    public SiteRecord Record => record;

    public override int Bytes => 128;

    public override int MostWaitingBytes => PerHour * Bytes;
}

internal sealed class EventEntry(long utcMs, string kind, byte[] json) : Entry
{
    public long UtcMs => utcMs;

    public string Kind => kind;

    public byte[] Json => json;

    public override int Bytes => 128 + json.Length;

    public override int MostWaitingBytes => 1024 * 1024;
}
