using FcrController.Core;
using FcrController.Journal.Samples;
using FcrController.Journal.Storage;
using FcrController.Journal.Summaries;
using FcrController.Site;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal;

/// <summary>The journal's SQL, over one connection for one thread.</summary>
internal sealed class JournalFile(Database database) : IDisposable
{
    public const string SelectEvents = "SELECT id, time_ms, kind, json FROM event";

    private const long HourMs = 3_600_000;
    private const int AvailabilityHours = 30 * 24;

    public static IReadOnlyList<string> Migrations { get; } = [Embedded.Text(typeof(JournalFile), "schema.sql")];

    public Database Database => database;

    /// <summary>False for a file that only version 0.1.0 has written.</summary>
    public bool HasAdditions => MoreColumns.Count > 0;

    /// <summary>The later columns of a record that this file has.</summary>
    public IReadOnlyCollection<string> MoreColumns { get; private set; } = MoreColumnsOf(database);

    public static string PathIn(string directory) => Path.Combine(directory, "journal.sqlite");

    public static JournalFile Open(string path, bool writable) => writable
        ? new JournalFile(Database.Open(path, writable, Migrations)).WithAdditions()
        : new JournalFile(Database.Open(path, writable, Migrations));

    public static EventEntry ReadEvent(SqliteDataReader row) => new(row.Cell(1), row.GetString(2), [.. row.Bytes(3)]) { Id = row.Cell(0) };

    public JournalFile WithAdditions()
    {
        database.Commit(durable: false, () =>
        {
            database.Run(Embedded.Text(typeof(JournalFile), "additions.sql"));
            foreach (var name in RecordRow.MoreColumns.Except(MoreColumnsOf(database)))
            {
                database.Run($"ALTER TABLE record_more ADD COLUMN {name} INTEGER");
            }
        });
        MoreColumns = MoreColumnsOf(database);
        return this;
    }

    public void Insert(long id, SiteRecord record) => RecordRow.Insert(database, id, record);

    public void Insert(long id, long recordId, EventEntry entry) =>
        database.Execute("INSERT INTO event VALUES (?1, ?2, ?3, ?4, CAST(?5 AS TEXT))", id, entry.UtcMs, recordId, entry.Kind, entry.Json);

    public void Insert(long recordId, SampleEntry entry) =>
        database.Execute("INSERT INTO sample VALUES (NULL, ?1, ?2, ?3)", entry.UtcMs, recordId, entry.Blob);

    public long LastId(string table) => database.Number($"SELECT max(id) FROM {table}") ?? 0;

    /// <summary>Version 0.1.0 had one mark for all events, which is where each topic starts.</summary>
    public long SentId(SentMark mark) => database.Number(
        "SELECT max(id) FROM mark WHERE name IN (?1, ?2)", mark.Name, mark.EventKinds is null ? mark.Name : "event") ?? 0;

    public void MarkSent(SentMark mark) => database.Execute("INSERT OR REPLACE INTO mark VALUES (?1, ?2)", mark.Name, mark.SentId);

    public List<Entry> RecordsAfter(long id, int most) =>
        database.Rows<Entry>(RecordRow.Select(MoreColumns) + " WHERE id > ?1 ORDER BY id LIMIT ?2", RecordRow.Read, id, most);

    /// <summary>The newest record whose time can be believed, among the last month's.</summary>
    public SiteRecord? LastTimedRecord() => database.Rows<SiteRecord?>(
        RecordRow.Select(MoreColumns) + " WHERE clock_trusted AND id > ?1 ORDER BY id DESC LIMIT 1",
        row => RecordRow.Read(row).Record,
        LastId("record") - (AvailabilityHours * RecordEntry.PerHour)).FirstOrDefault();

    public List<Entry> EventsAfter(long id, IEnumerable<string> kinds, int most) =>
    [
        .. kinds.SelectMany(kind =>
            database.Rows(SelectEvents + " WHERE kind = ?1 AND id > ?2 ORDER BY id LIMIT ?3", ReadEvent, kind, id, most))
            .OrderBy(entry => entry.Id).Take(most),
    ];

    /// <summary>Newest first.</summary>
    public List<EventEntry> NewestEvents(string kind, long fromMs, long toMs, int most) => database.Rows(
        SelectEvents + " WHERE kind = ?1 AND time_ms >= ?2 AND time_ms < ?3 ORDER BY time_ms DESC, id DESC LIMIT ?4",
        ReadEvent, kind, fromMs, toMs, most);

    public List<EventEntry> OldestEvents(string kind, long fromMs, int most) =>
        database.Rows(SelectEvents + " WHERE kind = ?1 AND time_ms >= ?2 ORDER BY time_ms, id LIMIT ?3", ReadEvent, kind, fromMs, most);

    public byte[]? LastEvent(string kind) =>
        database.Rows(SelectEvents + " WHERE kind = ?1 ORDER BY id DESC LIMIT 1", ReadEvent, kind).FirstOrDefault()?.Json;

    /// <summary>The alarms whose newest event, among the recent ones, is their raising.</summary>
    public List<(string Name, string Subject, string Advice)> UnclearedAlarms() => database.Rows(
        """
        SELECT name, subject, advice FROM (
          SELECT json ->> 'name' AS name, json ->> 'subject' AS subject, json ->> 'advice' AS advice, json ->> 'active' AS active, max(id)
          FROM (SELECT id, json FROM event WHERE kind = 'alarm' ORDER BY id DESC LIMIT 5000) GROUP BY 1, 2)
        WHERE active
        """,
        row => (row.GetString(0), row.GetString(1), row.GetString(2)));

    /// <summary>Those that expire last.</summary>
    public List<(string Id, long ExpiresUtcMs)> CommandIds(int most) => database.Rows(
        "SELECT id, expires_ms FROM command_id ORDER BY expires_ms DESC LIMIT ?1", row => (row.GetString(0), row.Cell(1)), most);

    /// <summary>Ids are kept for a day after they expire, in case the clock is set back.</summary>
    public void RememberCommand(string id, long expiresUtcMs, long nowUtcMs) => database.Commit(durable: true, () =>
    {
        database.Execute("DELETE FROM command_id WHERE expires_ms < ?1", nowUtcMs - (24 * HourMs));
        database.Execute("INSERT OR REPLACE INTO command_id VALUES (?1, ?2)", id, expiresUtcMs);
    });

    /// <summary>Drops the oldest rows, a bounded number at a time. It goes by id, so no wrong clock can empty the journal.</summary>
    public void DropThrough(long recordId)
    {
        foreach (var table in (string[])["record", "record_more"])
        {
            database.Execute($"DELETE FROM {table} WHERE id <= min(?1, (SELECT min(id) FROM {table}) + 10000)", recordId);
        }

        foreach (var table in (string[])["event", "sample"])
        {
            database.Execute($"DELETE FROM {table} WHERE id <= (SELECT min(id) FROM {table}) + 10000 AND record_id < ?1", recordId);
        }

        SummaryTable.DropThrough(database, recordId);
    }

    public void Tally(long lastRecordId)
    {
        database.Execute(
            """
            INSERT INTO tally
            SELECT time_ms / 3600000, min(time_ms), sum(deviation_mhz NOTNULL AND measured_w NOTNULL) FROM record
            WHERE id > (SELECT id FROM mark WHERE name = 'tally') AND clock_trusted GROUP BY 1
            ON CONFLICT DO UPDATE SET measured = min(measured + excluded.measured, 1800), first_ms = min(first_ms, excluded.first_ms)
            """);
        database.Execute("UPDATE mark SET id = ?1 WHERE name = 'tally'", lastRecordId);
    }

    /// <summary>Over the 30 days up to the newest record, or since the first. Time without fcrd counts as missing.</summary>
    public int AvailabilityPpm()
    {
        if (database.Number("SELECT iif(clock_trusted, time_ms, NULL) FROM record ORDER BY id DESC LIMIT 1") is not { } lastMs
            || database.Number("SELECT first_ms FROM tally ORDER BY hour LIMIT 1") is not { } firstMs)
        {
            return Unknown.Value;
        }

        var firstHour = (lastMs / HourMs) - AvailabilityHours;
        var measured = database.Number("SELECT sum(measured) FROM tally WHERE hour BETWEEN ?1 AND ?2", firstHour, lastMs / HourMs) ?? 0;
        var steps = (Math.Max(lastMs - Math.Max(firstMs, firstHour * HourMs), 0) / Contract.TimeStepMs) + 1;
        return (int)Math.Min(1_000_000 * measured / steps, 1_000_000);
    }

    public void Dispose() => database.Dispose();

    private static List<string> MoreColumnsOf(Database database) =>
        database.Rows("SELECT name FROM pragma_table_info('record_more')", row => row.GetString(0));
}
