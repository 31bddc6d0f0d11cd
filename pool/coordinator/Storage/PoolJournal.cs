using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Journal.Storage;
using FcrController.Pool.Settings;
using FcrController.Pool.Sites;
using FcrController.Site;

namespace FcrController.Pool.Storage;

/// <summary>
/// Journals the sites' records, and sums each Time Step from them. A record from a backlog takes the same way as a live one, and so
/// corrects the sum of its Time Step.
/// </summary>
/// <param name="noteRepeat">Called on the journal's thread for a record that it already had.</param>
internal sealed class PoolJournal(PoolSettings settings, ActiveAlarms alarms, TimeProvider time, Action<SiteEntry> noteRepeat)
    : DatabaseWriter(PoolJournalFile.PathIn(settings.Storage.Directory), PoolJournalFile.Migrations, alarms, time)
{
    /// <summary>A Time Step is summed once its records have stopped coming for this long.</summary>
    private const int QuietMs = 1_000;
    private const long DayMs = 86_400_000;

    private readonly TimeProvider clock = time;
    private List<(SiteEntry, SiteRecord)> live = [];
    private List<(SiteEntry, SiteRecord)> late = [];
    private PoolJournalFile? file;

    private long NowUtcMs => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Records are collected, since a commit for each would cost far more. Call it in the coordinator's turn.</summary>
    public void Collect(SiteEntry site, in SiteRecord record) =>
        (NowUtcMs - record.TimeUtcMs < SiteEvidence.SilentAfterMs ? live : late).Add((site, record));

    public void Flush()
    {
        // Also when there is nothing, since that wakes the writer to sum what has become quiet.
        Append(new Records(live));
        Append(new LateRecords(late));
        (live, late) = ([], []);
    }

    protected override void Opened(Database open)
    {
        file = new PoolJournalFile(open);
        open.Commit(durable: false, () =>
            file.AddSources([PoolJournalFile.WholePool, .. settings.VirtualDeliveryPoints, .. settings.Sites.Select(site => site.Name)]));
    }

    protected override void Write(Database open, Entry[] batch, bool durable) => open.Commit(durable, () =>
    {
        HashSet<long> changedSteps = [];
        foreach (var (site, record) in batch.OfType<Records>().SelectMany(records => records.All))
        {
            if (file!.Insert(site, record))
            {
                changedSteps.Add(record.TimeUtcMs);
            }
            else
            {
                noteRepeat(site);
            }
        }

        foreach (var stepUtcMs in changedSteps)
        {
            file!.MarkUnsummed(stepUtcMs, NowUtcMs);
        }

        foreach (var entry in batch.OfType<EventEntry>())
        {
            file!.Insert(entry);
        }

        if (durable)
        {
            file!.DropBefore(NowUtcMs - (settings.SiteRecordDays * DayMs), NowUtcMs - (settings.Storage.KeepDays * DayMs));
        }
    });

    protected override bool CatchUp(Database open)
    {
        if (file!.NextUnsummed(NowUtcMs, QuietMs) is not { } stepUtcMs)
        {
            return false;
        }

        open.Commit(durable: false, () => file.Replace(file.SumOf(settings.Sites, stepUtcMs)));
        return true;
    }

    private class Records(List<(SiteEntry Site, SiteRecord Record)> all) : Entry
    {
        public List<(SiteEntry Site, SiteRecord Record)> All => all;

        public override int Bytes { get; } = 128 + (160 * all.Capacity);

        public override int MostWaitingBytes => 32 * 1024 * 1024;
    }

    /// <summary>Each type of entry has its own room, so a flood of old records cannot push out the live ones.</summary>
    private sealed class LateRecords(List<(SiteEntry, SiteRecord)> all) : Records(all);
}
