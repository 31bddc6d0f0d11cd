using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Journal.Samples;
using FcrController.Journal.Storage;
using FcrController.Journal.Summaries;
using FcrController.Site;

namespace FcrController.Journal;

/// <summary>How the journal stood before this run wrote to it.</summary>
internal sealed record LastRun(SiteRecord? LastRecord, byte[]? LastOutage, List<(string Name, string Subject, string Advice)> Alarms);

/// <summary>Numbers records and events, writes and summarises them, and drops those that have expired.</summary>
internal sealed class JournalWriter(StorageSettings settings, ActiveAlarms alarms, TimeProvider time)
    : DatabaseWriter(JournalFile.PathIn(settings.Directory), JournalFile.Migrations, alarms, time)
{
    private readonly List<SentMark> marks = [];
    private readonly TaskCompletionSource<LastRun> lastRun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private JournalFile file = null!;
    private long lastRecordId;
    private long lastEventId;
    private long prunedThroughId;
    private bool summariesLag;

    /// <summary>The share of the last 30 days' Time Steps that have their measurements (Annex 3.A), in millionths.</summary>
    public int AvailabilityPpm { get; private set; } = Unknown.Value;

    /// <summary>Completes when the file is first opened, which may be never.</summary>
    public Task<LastRun> LastRun => lastRun.Task;

    /// <summary>Has the mark restored, kept up to date and saved. Call it before the start.</summary>
    public void Keep(SentMark mark) => marks.Add(mark);

    /// <inheritdoc cref="DatabaseWriter.QueryAsync"/>
    public Task<T?> AskAsync<T>(Func<JournalFile, T> question) => QueryAsync(_ => question(file));

    protected override void Opened(Database open)
    {
        file = new JournalFile(open).WithAdditions();
        if (!LastRun.IsCompleted)
        {
            marks.ForEach(mark => mark.SentId = file.SentId(mark));
            lastRun.SetResult(new LastRun(file.LastTimedRecord(), file.LastEvent(EventKind.ForcedOutage), file.UnclearedAlarms()));
        }

        // Ids run on through a change of file, so that the broker's backlog keeps its place.
        long SentThrough(bool records) => marks.Where(mark => mark.EventKinds is null == records).Max(mark => (long?)mark.SentId) ?? 0;
        lastRecordId = ((long[])[lastRecordId, SentThrough(records: true), file.LastId("record"), SummaryTable.ThroughId(open)]).Max();
        lastEventId = ((long[])[lastEventId, SentThrough(records: false), file.LastId("event")]).Max();
    }

    protected override void Write(Database open, Entry[] batch, bool durable)
    {
        long recordId = lastRecordId, eventId = lastEventId;
        var ids = new long[batch.Length];
        open.Commit(durable, () =>
        {
            foreach (var (place, entry) in batch.Index())
            {
                switch (entry)
                {
                    case RecordEntry step:
                        file.Insert(ids[place] = ++recordId, step.Record);
                        break;
                    case EventEntry happening:
                        file.Insert(ids[place] = ++eventId, recordId, happening);
                        break;
                    case SampleEntry samples:
                        file.Insert(recordId, samples);
                        break;
                }
            }

            if (durable || (lastRecordId == 0 && recordId > 0))
            {
                Tidy(recordId);
            }
        });

        foreach (var (place, entry) in batch.Index())
        {
            entry.Id = ids[place];
        }

        (lastRecordId, lastEventId) = (recordId, eventId);
        marks.ForEach(mark => mark.WrittenId = mark.EventKinds is null ? recordId : eventId);
    }

    /// <summary>A journal of version 0.1.0 has no summaries yet. They are made between the writes, a batch at a time.</summary>
    protected override bool CatchUp(Database open)
    {
        if (summariesLag)
        {
            open.Commit(durable: false, () => summariesLag = SummaryTable.Extend(open));
        }

        return summariesLag;
    }

    private void Tidy(long recordId)
    {
        marks.ForEach(file.MarkSent);
        file.Tally(recordId);
        AvailabilityPpm = file.AvailabilityPpm();
        summariesLag = SummaryTable.Extend(file.Database);

        // An hour's worth at a time; the pages that come free are used again.
        var expiredId = recordId - (24L * RecordEntry.PerHour * settings.KeepDays);
        if (expiredId - prunedThroughId >= RecordEntry.PerHour)
        {
            file.DropThrough(expiredId);
            prunedThroughId = expiredId;
        }
    }
}
