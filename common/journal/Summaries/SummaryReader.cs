using FcrController.Core;
using FcrController.Journal.Storage;

namespace FcrController.Journal.Summaries;

/// <summary>Fills buckets from one file: from the longest summaries that fit, and from shorter ones and records at the edges.</summary>
internal sealed class SummaryReader(JournalFile file, Buckets buckets)
{
    private readonly Database database = file.Database;
    private readonly string selectRecords = Summary.Select(file.HasAdditions);

    /// <param name="longestUnsummarisedMs">How much may be read record by record, from a file whose summaries lag.</param>
    public void Fill(long longestUnsummarisedMs)
    {
        // One transaction, or records that are summarised meanwhile would count twice.
        database.Execute("BEGIN");
        try
        {
            var fromMs = Math.Max(buckets.FromMs, database.Number("SELECT min(time_ms) FROM record") ?? long.MaxValue);
            var toMs = Math.Min(buckets.ToMs, database.Number("SELECT max(time_ms) + 1 FROM record") ?? 0);
            var throughId = file.HasAdditions ? SummaryTable.ThroughId(database) : 0;
            var upToDate = file.HasAdditions && file.LastId("record") - throughId <= SummaryTable.BatchRecords;
            if (buckets.Level < 0 || (!upToDate && toMs - fromMs <= longestUnsummarisedMs))
            {
                AddRecords(fromMs, toMs, long.MaxValue);
                return;
            }

            if (file.HasAdditions)
            {
                AddSummaries(buckets.FromMs, buckets.ToMs, buckets.Level, throughId);
            }

            if (upToDate)
            {
                database.ForEach(selectRecords + " WHERE id > ?1", row => buckets.Add(row.Cell(1), Summary.OfRow(row)), throughId);
            }
            else
            {
                buckets.Complete = false;
            }
        }
        finally
        {
            database.Execute("ROLLBACK");
        }
    }

    private void AddSummaries(long fromMs, long toMs, int level, long throughId)
    {
        if (level < 0)
        {
            AddRecords(fromMs, toMs, throughId);
            return;
        }

        var spanMs = SummaryTable.SpansMs[level];
        var firstMs = Math.Min(Whole.RoundUp(fromMs, spanMs), toMs);
        var endMs = Math.Max(toMs / spanMs * spanMs, firstMs);
        database.ForEach(
            "SELECT start_ms, packed FROM summary WHERE span_ms = ?1 AND start_ms >= ?2 AND start_ms < ?3",
            row => buckets.Add(row.Cell(0), Summary.Unpack(row.Bytes(1))),
            spanMs,
            firstMs,
            endMs);
        AddSummaries(fromMs, firstMs, level - 1, throughId);
        AddSummaries(endMs, toMs, level - 1, throughId);
    }

    private void AddRecords(long fromMs, long toMs, long throughId) => database.ForEach(
        selectRecords + " WHERE time_ms >= ?1 AND time_ms < ?2 AND +id <= ?3",
        row => buckets.Add(row.Cell(1), Summary.OfRow(row)),
        fromMs,
        toMs,
        throughId);
}
