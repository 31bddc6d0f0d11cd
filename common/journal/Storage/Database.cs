using Microsoft.Data.Sqlite;

namespace FcrController.Journal.Storage;

/// <summary>One SQLite connection, for one thread. Statements number their values ?1, ?2 and are prepared once.</summary>
internal sealed class Database : IDisposable
{
    private const int ReadOnly = 8;
    private const int DiskError = 10;
    private const int Corrupt = 11;
    private const int CannotOpen = 14;
    private const int NotADatabase = 26;

    /// <summary>The first makes SQLite open a file that was cut short; the second makes it notice more kinds of damaged page.</summary>
    private const string ReadPastDamage = "PRAGMA writable_schema = ON; PRAGMA cell_size_check = ON;";

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    private Database(string source, SqliteOpenMode mode) => connection =
        new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false }.ToString());

    /// <summary>How many migrations the file has had. One that is opened only for reading stays as old as it is.</summary>
    public int Version { get; private set; }

    public static bool IsCorruption(Exception problem) => problem is SqliteException { SqliteErrorCode: Corrupt or NotADatabase };

    /// <summary>A page is damaged, or the disk cannot give it. Other pages may be sound.</summary>
    public static bool IsUnreadable(SqliteException problem) => IsCorruption(problem) || problem.SqliteErrorCode == DiskError;

    /// <param name="migrations">The script at place n takes the file from version n to n + 1, whole or not at all.</param>
    /// <param name="verify">Reads the whole file before anything in it is changed, and throws as SQLite does if it is damaged.</param>
    public static Database Open(string path, bool writable, IReadOnlyList<string> migrations, bool verify = false)
    {
        try
        {
            return writable
                ? new Database(path, SqliteOpenMode.ReadWriteCreate).Prepare("", migrations, verify).Migrate(migrations)
                : new Database(path, SqliteOpenMode.ReadOnly).Prepare(ReadPastDamage, migrations, verify);
        }
        catch (SqliteException problem) when (!writable && problem.SqliteErrorCode is ReadOnly or CannotOpen)
        {
            // Even a reader makes files beside the database. Where it cannot, no writer can be at work either.
            return OpenArchived(path, migrations, verify);
        }
    }

    /// <summary>Reads a file that nobody writes, with its write-ahead log if it has one, and makes no file beside it.</summary>
    public static Database OpenArchived(string path, IReadOnlyList<string> migrations, bool verify = false)
    {
        var hasLog = new FileInfo(path + "-wal") is { Exists: true, Length: > 0 };
        var withoutLocks = OperatingSystem.IsWindows() ? "win32-none" : "unix-none";
        var uri = $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?{(hasLog ? $"vfs={withoutLocks}" : "immutable=1")}";
        return new Database(uri, SqliteOpenMode.ReadOnly).Prepare($"PRAGMA locking_mode = EXCLUSIVE; {ReadPastDamage}", migrations, verify);
    }

    /// <summary>Any commit survives the death of the process. A durable one waits for the disk, and takes all before it along.</summary>
    public void Commit(bool durable, Action changes)
    {
        Run(durable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
        Execute("BEGIN IMMEDIATE");
        changes();
        Execute("COMMIT");
    }

    /// <summary>Moves all that the write-ahead log holds into the file.</summary>
    public void Checkpoint() => Run("PRAGMA wal_checkpoint(TRUNCATE)");

    /// <summary>Any number of statements, without values.</summary>
    public void Run(string script)
    {
        using var command = new SqliteCommand(script, connection);
        command.ExecuteNonQuery();
    }

    /// <summary>Returns how many rows it changed.</summary>
    public int Execute(string sql, params object?[] values) => Bind(sql, values).ExecuteNonQuery();

    public long? Number(string sql, params object?[] values) => Bind(sql, values).ExecuteScalar() as long?;

    public List<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        List<T> rows = [];
        ForEach(sql, row => rows.Add(read(row)), values);
        return rows;
    }

    public void ForEach(string sql, Action<SqliteDataReader> visit, params object?[] values)
    {
        using var row = Bind(sql, values).ExecuteReader();
        while (row.Read())
        {
            visit(row);
        }
    }

    /// <summary>Also rolls back a commit that failed halfway.</summary>
    public void Dispose()
    {
        foreach (var command in prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    private Database Prepare(string pragmas, IReadOnlyList<string> migrations, bool verify) => ClosingOnFailure(() =>
    {
        connection.Open();
        Run($"{pragmas} PRAGMA cache_size = -256");
        Version = (int)(Number("PRAGMA user_version") ?? 0);
        if (Version > migrations.Count)
        {
            throw new IOException($"the journal has format {Version}, from a newer version; this one knows format {migrations.Count}.");
        }

        if (verify && Rows("PRAGMA quick_check(1)", row => row.GetString(0)) is [var finding and not "ok", ..])
        {
            throw new SqliteException(finding, Corrupt);
        }
    });

    private Database Migrate(IReadOnlyList<string> migrations) => ClosingOnFailure(() =>
    {
        // Every commit logs whole pages, so small pages mean few bytes for the card.
        Run("PRAGMA page_size = 1024; PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 2097152; PRAGMA temp_store = MEMORY");
        for (; Version < migrations.Count; Version++)
        {
            Commit(durable: true, () => Run($"{migrations[Version]}\nPRAGMA user_version = {Version + 1};"));
        }
    });

    private Database ClosingOnFailure(Action step)
    {
        try
        {
            step();
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private SqliteCommand Bind(string sql, object?[] values)
    {
        if (!prepared.TryGetValue(sql, out var command))
        {
            prepared[sql] = command = new SqliteCommand(sql, connection);
            command.Parameters.AddRange(values.Select((_, place) => new SqliteParameter($"?{place + 1}", null)));
        }

        for (var place = 0; place < values.Length; place++)
        {
            command.Parameters[place].Value = values[place] ?? DBNull.Value;
        }

        return command;
    }
}
