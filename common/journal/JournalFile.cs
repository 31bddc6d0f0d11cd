using System.Text;
using FcrController.Core;
using FcrController.Journal.Storage;
using FcrController.Site;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal;

/// <summary>The journal's SQL, over one connection for one thread.</summary>
internal sealed class JournalFile(Database database) : IDisposable
{
    private const long HourMs = 3_600_000;
    private const int AvailabilityHours = 30 * 24;

    public static IReadOnlyList<string> Migrations { get; } = [Embedded.Text(typeof(JournalFile), "schema.sql")];

    public Database Database => database;

    public static string PathIn(string directory) => Path.Combine(directory, "journal.sqlite");

    public static JournalFile Open(string path, bool writable) => new(Database.Open(path, writable, Migrations));

    public void Insert(long id, SiteRecord record) => Database.Execute(
        "INSERT INTO record VALUES (?1,?2,?3,?4,?5,?6,?7,?8,?9,?10,?11,?12,?13,?14,?15,?16,?17,?18,?19,?20,?21,?22,?23,?24,?25,?26)",
        [.. RecordRow.Values(id, record).Select(value => value == Unknown.Wide ? DBNull.Value : (object)value)]);

    public void Insert(long id, long recordId, EventEntry entry) =>
        Database.Execute("INSERT INTO event VALUES (?1, ?2, ?3, ?4, CAST(?5 AS TEXT))", id, entry.UtcMs, recordId, entry.Kind, entry.Json);

    public long LastId(string table) => Database.Number($"SELECT max(id) FROM {table}") ?? 0;

    /// <summary>Format 1 had one mark for all events, which is where each topic starts.</summary>
    public long SentId(SentMark mark) =>
        Database.Number("SELECT id FROM mark WHERE name = ?1", mark.Name) ?? Database.Number("SELECT id FROM mark WHERE name = 'event'") ?? 0;

    public void MarkSent(SentMark mark) => Database.Execute("INSERT OR REPLACE INTO mark VALUES (?1, ?2)", mark.Name, mark.SentId);

    public List<Entry> RecordsAfter(long id, int most) =>
        Database.Rows<Entry>("SELECT * FROM record WHERE id > ?1 ORDER BY id LIMIT ?2", RecordRow.Read, id, most);

    public List<Entry> EventsAfter(long id, IEnumerable<string> kinds, int most) =>
    [
        .. kinds.SelectMany(kind => Database.Rows(
            "SELECT id, time_ms, kind, json FROM event WHERE kind = ?1 AND id > ?2 ORDER BY id LIMIT ?3", ReadEvent, kind, id, most))
            .OrderBy(entry => entry.Id).Take(most),
    ];

    public byte[]? LastEvent(string kind) =>
        Database.Rows("SELECT id, time_ms, kind, json FROM event WHERE kind = ?1 ORDER BY id DESC LIMIT 1", ReadEvent, kind).FirstOrDefault()?.Json;

    /// <summary>The alarms whose newest event, among the recent ones, is their raising.</summary>
    public List<(string Name, string Subject, string Advice)> UnclearedAlarms() => Database.Rows(
        """
        SELECT name, subject, advice FROM (
          SELECT json ->> 'name' AS name, json ->> 'subject' AS subject, json ->> 'advice' AS advice, json ->> 'active' AS active, max(id)
          FROM (SELECT id, json FROM event WHERE kind = 'alarm' ORDER BY id DESC LIMIT 5000) GROUP BY 1, 2)
        WHERE active
        """,
        row => (row.GetString(0), row.GetString(1), row.GetString(2)));

    /// <summary>In order of time. Read in short stretches, so that a slow reader does not make the write-ahead log grow.</summary>
    public IEnumerable<RecordEntry> Records(long fromMs, long toMs) => InStretches<RecordEntry>(last => Database.Rows(
        "SELECT * FROM record WHERE time_ms >= ?1 AND time_ms < ?2 AND (time_ms > ?1 OR id > ?3) ORDER BY time_ms, id LIMIT 500",
        RecordRow.Read, last?.Record.TimeUtcMs ?? fromMs, toMs, last?.Id ?? 0));

    public IEnumerable<EventEntry> Events(long fromMs, long toMs) => InStretches<EventEntry>(last => Database.Rows(
        "SELECT id, time_ms, kind, json FROM event WHERE time_ms >= ?1 AND time_ms < ?2 AND id > ?3 ORDER BY id LIMIT 50",
        ReadEvent, fromMs, toMs, last?.Id ?? 0));

    /// <summary>False if the id was there already. Ids are kept for a day after they expire.</summary>
    public bool RememberCommand(string id, long expiresUtcMs, long nowUtcMs)
    {
        var isNew = false;
        Database.Commit(durable: true, () =>
        {
            Database.Execute("DELETE FROM command_id WHERE expires_ms < ?1", nowUtcMs - (24 * HourMs));
            isNew = Database.Execute("INSERT OR IGNORE INTO command_id VALUES (?1, ?2)", id, expiresUtcMs) == 1;
        });
        return isNew;
    }

    /// <summary>Drops the oldest rows, a bounded number at a time. It goes by id, so no wrong clock can empty the journal.</summary>
    public void DropThrough(long recordId)
    {
        Database.Execute("DELETE FROM record WHERE id <= min(?1, (SELECT min(id) FROM record) + 10000)", recordId);
        Database.Execute("DELETE FROM event WHERE id <= (SELECT min(id) FROM event) + 10000 AND record_id < ?1", recordId);
    }

    public void Tally(long lastRecordId)
    {
        Database.Execute(
            """
            INSERT INTO tally
            SELECT time_ms / 3600000, min(time_ms), sum(deviation_mhz NOTNULL AND measured_w NOTNULL) FROM record
            WHERE id > (SELECT id FROM mark WHERE name = 'tally') AND clock_trusted GROUP BY 1
            ON CONFLICT DO UPDATE SET measured = min(measured + excluded.measured, 1800), first_ms = min(first_ms, excluded.first_ms)
            """);
        Database.Execute("UPDATE mark SET id = ?1 WHERE name = 'tally'", lastRecordId);
    }

    /// <summary>Over the 30 days up to the newest record, or since the first. Time without fcrd counts as missing.</summary>
    public int AvailabilityPpm()
    {
        if (Database.Number("SELECT iif(clock_trusted, time_ms, NULL) FROM record ORDER BY id DESC LIMIT 1") is not { } lastMs
            || Database.Number("SELECT first_ms FROM tally ORDER BY hour LIMIT 1") is not { } firstMs)
        {
            return Unknown.Value;
        }

        var firstHour = (lastMs / HourMs) - AvailabilityHours;
        var measured = Database.Number("SELECT sum(measured) FROM tally WHERE hour BETWEEN ?1 AND ?2", firstHour, lastMs / HourMs) ?? 0;
        var steps = (Math.Max(lastMs - Math.Max(firstMs, firstHour * HourMs), 0) / Contract.TimeStepMs) + 1;
        return (int)Math.Min(1_000_000 * measured / steps, 1_000_000);
    }

    public void Dispose() => Database.Dispose();

    private static EventEntry ReadEvent(SqliteDataReader row) =>
        new(row.GetInt64(1), row.GetString(2), Encoding.UTF8.GetBytes(row.GetString(3))) { Id = row.GetInt64(0) };

    private static IEnumerable<T> InStretches<T>(Func<T?, List<T>> after)
        where T : Entry
    {
        for (var stretch = after(null); stretch.Count > 0; stretch = after(stretch[^1]))
        {
            foreach (var entry in stretch)
            {
                yield return entry;
            }
        }
    }
}
