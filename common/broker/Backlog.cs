using FcrController.Journal;

namespace FcrController.Broker;

/// <summary>Which rows of one topic the broker still lacks. Its mark only moves over rows that the broker has acknowledged.</summary>
internal sealed class Backlog
{
    private const int BatchRows = 25;

    /// <summary>Forgetting what was sent live only means that it is sent once more.</summary>
    private const int MostRemembered = 2_000;

    private readonly JournalWriter journal;
    private readonly SentMark mark;
    private readonly List<Entry> awaitingId = [];
    private readonly List<(long First, long Last)> sentLive = [];
    private Task<List<Entry>?>? reading;
    private long readThroughId;
    private long throughId;
    private long sentLiveAhead;

    /// <param name="eventKinds">Null for the records.</param>
    public Backlog(string subtopic, string[]? eventKinds, JournalWriter journal)
    {
        this.journal = journal;
        Subtopic = subtopic;
        mark = new SentMark(eventKinds is null ? subtopic : $"event/{subtopic}", eventKinds);
        journal.Keep(mark);
    }

    public string Subtopic { get; }

    /// <summary>When its next batch may go.</summary>
    public long DueMs { get; set; }

    /// <summary>For any thread.</summary>
    public long Unsent => Math.Max(mark.WrittenId - mark.SentId - Volatile.Read(ref sentLiveAhead), 0);

    public bool IsBehind => mark.SentId < throughId;

    public bool Carries(string eventKind) => mark.EventKinds?.Contains(eventKind) == true;

    /// <summary>The backlog reaches as far as the journal does now. Later rows may still be waiting to go out live.</summary>
    public void NoteWritten() => throughId = mark.WrittenId;

    public void SentLive(Entry entry)
    {
        if (awaitingId.Count == MostRemembered)
        {
            awaitingId.RemoveAt(0);
        }

        awaitingId.Add(entry);
    }

    /// <summary>Moves the mark over what was sent live. Such a row gets its id only when the disk has taken it.</summary>
    public void Settle()
    {
        foreach (var numbered in awaitingId.FindAll(entry => entry.Id != 0))
        {
            awaitingId.Remove(numbered);
            Remember(numbered.Id);
        }

        while (sentLive.Count > 0 && sentLive[0].First <= mark.SentId + 1)
        {
            mark.SentId = Math.Max(mark.SentId, sentLive[0].Last);
            sentLive.RemoveAt(0);
        }

        Volatile.Write(ref sentLiveAhead, sentLive.Sum(run => run.Last - run.First + 1));
    }

    /// <summary>Sends the next batch if the journal has it ready; it never waits for the disk. Stops at a row that is not taken.</summary>
    public async Task SendSomeAsync(Func<Entry, Task<bool>> send)
    {
        if (reading is { IsCompleted: true })
        {
            var rows = await reading;
            reading = null;
            await SendAsync(rows, send);
        }

        if (reading is null && IsBehind)
        {
            var afterId = mark.SentId;
            readThroughId = sentLive.Count > 0 ? Math.Min(sentLive[0].First - 1, throughId) : throughId;
            reading = journal.AskAsync(file =>
                mark.EventKinds is { } kinds ? file.EventsAfter(afterId, kinds, BatchRows) : file.RecordsAfter(afterId, BatchRows));
        }
    }

    private async Task SendAsync(List<Entry>? rows, Func<Entry, Task<bool>> send)
    {
        foreach (var row in rows?.Where(row => row.Id > mark.SentId && row.Id <= readThroughId) ?? [])
        {
            if (!await send(row))
            {
                return;
            }

            mark.SentId = row.Id;
        }

        // Ids that the journal no longer has, because they expired or were set aside, cannot be waited for.
        if (rows is not null && (rows.Count < BatchRows || rows[^1].Id >= readThroughId))
        {
            mark.SentId = Math.Max(mark.SentId, readThroughId);
        }

        Settle();
    }

    private void Remember(long id)
    {
        if (sentLive.Count > 0 && sentLive[^1].Last + 1 == id)
        {
            sentLive[^1] = (sentLive[^1].First, id);
        }
        else if (sentLive.Count < MostRemembered)
        {
            sentLive.Insert(sentLive.FindLastIndex(run => run.First < id) + 1, (id, id));
        }
    }
}
