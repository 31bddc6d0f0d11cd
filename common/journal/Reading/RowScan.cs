using FcrController.Journal.Storage;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal.Reading;

/// <summary>
/// Reads the rows of a period from one table, and steps over damage. It reads in short stretches, so that a slow reader does not
/// make the write-ahead log grow.
/// </summary>
/// <param name="select">A query without conditions, whose first two columns are the id and the time.</param>
internal sealed class RowScan<T>(Database database, string select, Func<SqliteDataReader, T> read, Action onDamage)
{
    private const int StretchRows = 200;

    /// <summary>Damage is probed id by id this far, which covers a few hundred pages, and then in ever longer strides.</summary>
    private const int SingleProbes = 4_096;
    private const long HighestId = 1L << 40;

    /// <summary>In order of time, through the table's index. From the first damage on it goes by id, which needs no index.</summary>
    public IEnumerable<T> ByTime(long fromMs, long toMs)
    {
        var sql = $"{select} WHERE time_ms >= ?1 AND time_ms < ?2 AND (time_ms > ?1 OR id > ?3) ORDER BY time_ms, id LIMIT {StretchRows}";
        List<T> stretch = [];
        long lastMs = fromMs, lastId = 0;
        void Take(SqliteDataReader row)
        {
            stretch.Add(read(row));
            (lastId, lastMs) = (row.Cell(0), row.Cell(1));
        }

        bool sound;
        do
        {
            stretch.Clear();
            sound = TryForEach(sql, Take, lastMs, toMs, lastId);
            foreach (var item in stretch)
            {
                yield return item;
            }
        }
        while (sound && stretch.Count == StretchRows);

        foreach (var item in sound ? [] : ById((id, ms) => ms < toMs && (ms > lastMs || (ms == lastMs && id > lastId))))
        {
            yield return item;
        }
    }

    /// <summary>In order of arrival. It goes through the whole table.</summary>
    public IEnumerable<T> ById(Func<long, long, bool> wantsIdAndTime)
    {
        var sql = $"{select} WHERE id >= ?1 ORDER BY id LIMIT {StretchRows}";
        List<T> stretch = [];
        long nextId = 0, failures = 0;
        void Take(SqliteDataReader row)
        {
            if (wantsIdAndTime(row.Cell(0), row.Cell(1)))
            {
                stretch.Add(read(row));
            }

            (nextId, failures) = (Math.Max(nextId, row.Cell(0)) + 1, 0);
        }

        while (nextId < HighestId)
        {
            stretch.Clear();
            var firstId = nextId;
            var sound = TryForEach(sql, Take, firstId);
            foreach (var item in stretch)
            {
                yield return item;
            }

            if (nextId == firstId && sound)
            {
                yield break;
            }

            if (nextId == firstId)
            {
                var stride = 1 + (Math.Max(failures - SingleProbes, 0) / 16);
                (nextId, failures) = (nextId + stride, failures + stride);
            }
        }
    }

    private bool TryForEach(string sql, Action<SqliteDataReader> take, params object[] values)
    {
        try
        {
            database.ForEach(sql, take, values);
            return true;
        }
        catch (SqliteException problem) when (Database.IsUnreadable(problem))
        {
            onDamage();
            return false;
        }
    }
}
