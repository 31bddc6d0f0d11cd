using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Storage;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Site;
using Microsoft.Data.Sqlite;

namespace FcrController.Pool.Storage;

/// <summary>The SQL of the pool's journal.</summary>
internal sealed class PoolJournalFile(Database database)
{
    public const string WholePool = "";

    public static readonly string[] Migrations = [Embedded.Text(typeof(PoolJournalFile), "schema.sql")];

    private const string Signals = "?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15";

    /// <summary>Four times what has expired between two tidyings, so no wrong clock can empty the journal at once.</summary>
    private const int MostDroppedMs = 120_000;

    private readonly Dictionary<string, long> ids =
        database.Rows("SELECT name, id FROM source", row => (row.GetString(0), row.GetInt64(1))).ToDictionary();

    public static string PathIn(string directory) => Path.Combine(directory, "pool.sqlite");

    public void AddSources(IEnumerable<string> names)
    {
        foreach (var name in names.Where(name => !ids.ContainsKey(name)))
        {
            ids[name] = database.Number("INSERT INTO source (name) VALUES (?1) RETURNING id", name)!.Value;
        }
    }

    /// <summary>False if the site's record of that Time Step is there already.</summary>
    public bool Insert(SiteEntry site, in SiteRecord record) =>
        database.Execute($"INSERT OR IGNORE INTO site_record VALUES ({Signals})", Cells(ids[site.Name], record)) == 1;

    public void Insert(EventEntry entry) =>
        database.Execute("INSERT INTO event (time_ms, kind, json) VALUES (?1, ?2, CAST(?3 AS TEXT))", entry.UtcMs, entry.Kind, entry.Json);

    public void MarkUnsummed(long stepUtcMs, long nowUtcMs) =>
        database.Execute("INSERT OR REPLACE INTO unsummed VALUES (?1, ?2)", stepUtcMs, nowUtcMs);

    /// <summary>The newest Time Step to be summed that has got no record for a while.</summary>
    public long? NextUnsummed(long nowUtcMs, int quietMs) =>
        database.Number("SELECT time_ms FROM unsummed WHERE abs(?1 - changed_ms) >= ?2 ORDER BY time_ms DESC LIMIT 1", nowUtcMs, quietMs);

    public void Replace(StepSums sums)
    {
        foreach (var (name, sum) in sums.VirtualDeliveryPoints.Append(new(WholePool, sums.Pool)))
        {
            database.Execute(
                $"INSERT OR REPLACE INTO sum VALUES ({Signals}, ?16)", [.. Cells(ids[name], sum.ToRecord()), sum.MissingSites]);
        }

        database.Execute("DELETE FROM unsummed WHERE time_ms = ?1", sums.Pool.TimeUtcMs);
    }

    /// <summary>Sums the sites' own records of one Time Step.</summary>
    public StepSums SumOf(IReadOnlyList<SiteEntry> sites, long stepUtcMs)
    {
        Dictionary<long, SiteRecord> records = new(sites.Count);
        database.ForEach("SELECT * FROM site_record WHERE time_ms = ?1", row => records[row.GetInt64(1)] = Read(row), stepUtcMs);
        return new StepSums(
            stepUtcMs, sites, site => records.TryGetValue(ids.GetValueOrDefault(site.Name), out var record) ? record : null);
    }

    /// <summary>Null if there is none, or if a record has come since it was made.</summary>
    public (SiteRecord Signals, int MissingSites)? StoredSum(string source, long stepUtcMs) => database.Rows<(SiteRecord, int)?>(
        "SELECT * FROM sum WHERE time_ms = ?1 AND source = ?2 AND NOT EXISTS (SELECT 1 FROM unsummed WHERE time_ms = ?1)",
        row => (Read(row), row.GetInt32(15)),
        stepUtcMs,
        ids.GetValueOrDefault(source)).FirstOrDefault();

    /// <summary>The first Time Step from then on of which anything is known.</summary>
    public long? NextStep(long fromUtcMs) => database.Number(
        "SELECT min(next) FROM (SELECT min(time_ms) AS next FROM sum WHERE time_ms >= ?1 "
            + "UNION ALL SELECT min(time_ms) FROM site_record WHERE time_ms >= ?1)",
        fromUtcMs);

    public void ForEachEvent(long fromUtcMs, long toUtcMs, Action<string> visit) => database.ForEach(
        "SELECT json FROM event WHERE time_ms >= ?1 AND time_ms < ?2 ORDER BY time_ms, id",
        row => visit(row.GetString(0)),
        fromUtcMs,
        toUtcMs);

    public void DropBefore(long siteRecordsUtcMs, long othersUtcMs)
    {
        foreach (var (table, utcMs) in new[] { ("site_record", siteRecordsUtcMs), ("sum", othersUtcMs), ("event", othersUtcMs) })
        {
            database.Execute($"DELETE FROM {table} WHERE time_ms < min(?1, (SELECT min(time_ms) FROM {table}) + ?2)", utcMs, MostDroppedMs);
        }
    }

    private static object?[] Cells(long source, in SiteRecord record) =>
    [
        record.TimeUtcMs, source, Known(record.DeviationMhz), record.Alert, record.WeightPpm, Known(record.VolumeW),
        Known(record.RequestedW), Known(record.SetpointW), Known(record.MeasuredW), Known(record.ChargeDischargeW), record.DeliversFcr,
        Known(record.SocPpm), Known(record.UpwardJ), Known(record.DownwardJ), Known(record.BaselineW),
    ];

    private static int? Known(int value) => value == Unknown.Value ? null : value;

    private static long? Known(long value) => value == Unknown.Wide ? null : value;

    private static SiteRecord Read(SqliteDataReader row)
    {
        int Narrow(int column) => row.Cell(column) is not Unknown.Wide and var cell ? (int)cell : Unknown.Value;
        return new SiteRecord
        {
            TimeUtcMs = row.Cell(0),
            DeviationMhz = Narrow(2),
            Alert = Narrow(3) == 1,
            WeightPpm = Narrow(4),
            VolumeW = Narrow(5),
            RequestedW = Narrow(6),
            SetpointW = Narrow(7),
            MeasuredW = Narrow(8),
            ChargeDischargeW = Narrow(9),
            DeliversFcr = Narrow(10) == 1,
            SocPpm = Narrow(11),
            UpwardJ = row.Cell(12),
            DownwardJ = row.Cell(13),
            BaselineW = Narrow(14),
        };
    }
}
