using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Journal.Storage;

namespace FcrController.Journal;

/// <summary>Numbers records and events, writes them to the journal, and drops those that have expired.</summary>
internal sealed class JournalWriter(StorageSettings settings, ActiveAlarms alarms, TimeProvider time)
    : DatabaseWriter(JournalFile.PathIn(settings.Directory), JournalFile.Migrations, alarms, time)
{
    private readonly List<SentMark> marks = [];
    private long lastRecordId;
    private long lastEventId;
    private long prunedThroughId;

    /// <summary>The share of the last 30 days' Time Steps that have their measurements (Annex 3.A), in millionths.</summary>
    public int AvailabilityPpm { get; private set; } = Unknown.Value;

    /// <summary>Has the mark restored, kept up to date and saved. Call it before the start.</summary>
    public void Keep(SentMark mark) => marks.Add(mark);

    /// <inheritdoc cref="DatabaseWriter.QueryAsync"/>
    public Task<T?> AskAsync<T>(Func<JournalFile, T> question) => QueryAsync(open => question(new JournalFile(open)));

    /// <summary>Ids run on through a change of file, so that the broker's backlog keeps its place.</summary>
    protected override void Opened(Database open)
    {
        var file = new JournalFile(open);
        foreach (var mark in marks.Where(mark => mark.WrittenId == 0))
        {
            mark.SentId = file.SentId(mark);
        }

        long SentThrough(bool records) => marks.Where(mark => mark.EventKinds is null == records).Max(mark => (long?)mark.SentId) ?? 0;
        lastRecordId = Math.Max(Math.Max(lastRecordId, SentThrough(records: true)), file.LastId("record"));
        lastEventId = Math.Max(Math.Max(lastEventId, SentThrough(records: false)), file.LastId("event"));
    }

    protected override void Write(Database open, Entry[] batch, bool durable)
    {
        var file = new JournalFile(open);
        long recordId = lastRecordId, eventId = lastEventId;
        var ids = new long[batch.Length];
        var tidy = durable || (lastRecordId == 0 && batch.Any(entry => entry is RecordEntry));
        open.Commit(durable, () =>
        {
            foreach (var (place, entry) in batch.Index())
            {
                if (entry is RecordEntry step)
                {
                    file.Insert(ids[place] = ++recordId, step.Record);
                }
                else
                {
                    file.Insert(ids[place] = ++eventId, recordId, (EventEntry)entry);
                }
            }

            if (tidy)
            {
                Tidy(file, recordId);
            }
        });

        foreach (var (place, entry) in batch.Index())
        {
            entry.Id = ids[place];
        }

        (lastRecordId, lastEventId) = (recordId, eventId);
        marks.ForEach(mark => mark.WrittenId = mark.EventKinds is null ? recordId : eventId);
    }

    private void Tidy(JournalFile file, long recordId)
    {
        marks.ForEach(file.MarkSent);
        file.Tally(recordId);
        AvailabilityPpm = file.AvailabilityPpm();

        // An hour's worth at a time; the pages that come free are used again.
        var expiredId = recordId - (24L * RecordEntry.PerHour * settings.KeepDays);
        if (expiredId - prunedThroughId >= RecordEntry.PerHour)
        {
            file.DropThrough(expiredId);
            prunedThroughId = expiredId;
        }
    }
}
