using System.Runtime.InteropServices;
using FcrController.Journal.Storage;

namespace FcrController.Journal.Summaries;

/// <summary>Keeps the stored summaries up with the records. They are what makes a year as quick to read as an hour.</summary>
internal static class SummaryTable
{
    /// <summary>How many records are summarised in one go: so few that no write waits long, and that no large array is needed.</summary>
    public const int BatchRecords = 3_600;

    private static readonly string RecordsAfter = Summary.Select(withMore: true) + " WHERE id > ?1 ORDER BY id LIMIT ?2";

    /// <summary>The lengths of time that are summarised, shortest first. Each is a whole number of the one before.</summary>
    public static ReadOnlySpan<long> SpansMs => [60_000, 900_000, 14_400_000];

    /// <summary>The last record that the summaries include.</summary>
    public static long ThroughId(Database database) => database.Number("SELECT through_id FROM summarised") ?? 0;

    /// <summary>Takes in the next batch of records, inside the caller's transaction. True if there may be more.</summary>
    public static bool Extend(Database database)
    {
        Dictionary<(long SpanMs, long StartMs), Summary> additions = new(BatchRecords / 24);
        long lastId = 0, count = 0;
        database.ForEach(
            RecordsAfter,
            row =>
            {
                (lastId, count) = (row.Cell(0), count + 1);
                Add(additions, SpansMs[0], row.Cell(1), Summary.OfRow(row));
            },
            ThroughId(database),
            BatchRecords);

        foreach (var (minute, summary) in additions.ToList())
        {
            foreach (var spanMs in SpansMs[1..])
            {
                Add(additions, spanMs, minute.StartMs, summary);
            }
        }

        foreach (var ((spanMs, startMs), addition) in additions)
        {
            var summary = addition;
            database.ForEach(
                "SELECT packed FROM summary WHERE span_ms = ?1 AND start_ms = ?2",
                row => summary.Add(Summary.Unpack(row.Bytes(0))),
                spanMs,
                startMs);
            database.Execute("INSERT OR REPLACE INTO summary VALUES (?1, ?2, ?3, ?4)", spanMs, startMs, lastId, summary.Pack());
        }

        database.Execute("UPDATE summarised SET through_id = ?1 WHERE through_id < ?1", lastId);
        return count == BatchRecords;
    }

    /// <summary>Drops a bounded number of the oldest summaries whose records have all expired.</summary>
    public static void DropThrough(Database database, long recordId)
    {
        foreach (var spanMs in SpansMs)
        {
            database.Execute(
                """
                DELETE FROM summary WHERE span_ms = ?1 AND last_id <= ?2
                AND start_ms IN (SELECT start_ms FROM summary WHERE span_ms = ?1 ORDER BY start_ms LIMIT 1000)
                """,
                spanMs,
                recordId);
        }
    }

    private static void Add(Dictionary<(long, long), Summary> summaries, long spanMs, long utcMs, in Summary addition) =>
        CollectionsMarshal.GetValueRefOrAddDefault(summaries, (spanMs, utcMs / spanMs * spanMs), out _).Add(addition);
}
