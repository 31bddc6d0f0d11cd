namespace FcrController.Journal;

/// <summary>How far the broker has acknowledged one topic's rows, and how far their table has been written.</summary>
/// <param name="eventKinds">The events of this topic; null for the records.</param>
internal sealed class SentMark(string name, IReadOnlyList<string>? eventKinds)
{
    private long writtenId;
    private long sentId;

    public string Name => name;

    public IReadOnlyList<string>? EventKinds => eventKinds;

    public long WrittenId
    {
        get => Volatile.Read(ref writtenId);
        set => Volatile.Write(ref writtenId, value);
    }

    public long SentId
    {
        get => Volatile.Read(ref sentId);
        set => Volatile.Write(ref sentId, value);
    }
}
