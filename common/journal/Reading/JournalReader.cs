using FcrController.CommandLine;
using FcrController.Journal.Samples;
using FcrController.Journal.Storage;
using FcrController.Journal.Summaries;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal.Reading;

/// <summary>
/// All that can be read in a storage directory: the journal, and the damaged ones that were set aside before it. It has its own
/// connections, so it holds up no writer.
/// </summary>
internal sealed class JournalReader : IDisposable
{
    /// <summary>A row of samples holds one Time Step, unless the control loop stalled.</summary>
    private const long LongestSampleRowMs = 60_000;

    private readonly List<(string Path, JournalFile File)> files = [];
    private readonly List<string> warnings = [];
    private readonly string livePath;

    private JournalReader(string livePath) => this.livePath = livePath;

    /// <summary>What was damaged or had been set aside, among all that has been read so far.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Something that was asked for could not be read.</summary>
    public bool MetDamage { get; private set; }

    public static JournalReader Open(string directory)
    {
        var reader = new JournalReader(Path.GetFullPath(JournalFile.PathIn(directory)));
        foreach (var path in ((string[])[.. SetAsideFiles.Of(reader.livePath), reader.livePath]).Where(File.Exists))
        {
            reader.TryOpen(path);
        }

        return reader.files.Count > 0 ? reader
            : reader.warnings.Count > 0 ? throw new BadInputException(string.Join(" ", reader.warnings))
            : throw BadInputException.In(reader.livePath, "there is no journal here that you may read. fcrd run starts one.");
    }

    /// <summary>In order of time; of two with one time, the one recorded first.</summary>
    /// <param name="withMore">Also the columns that a trace does not have, and that take a little longer.</param>
    public IEnumerable<RecordEntry> Records(long fromMs, long toMs, bool withMore) => files
        .Select(source => Scan(source, RecordRow.Select(withMore ? source.File.MoreColumns : []), RecordRow.Read).ByTime(fromMs, toMs))
        .Aggregate(Merge);

    /// <summary>In order of arrival.</summary>
    public IEnumerable<EventEntry> Events(long fromMs, long toMs) => files.SelectMany(source =>
        Scan(source, JournalFile.SelectEvents, JournalFile.ReadEvent).ById((_, utcMs) => utcMs >= fromMs && utcMs < toMs));

    public IEnumerable<Sample> Samples(long fromMs, long toMs) => files.Where(source => source.File.HasAdditions)
        .SelectMany(source => Scan(source, "SELECT id, time_ms, packed FROM sample", row => new SampleEntry(row.Cell(1), [.. row.Bytes(2)]))
            .ByTime(Math.Max(fromMs, 0) - LongestSampleRowMs, toMs))
        .SelectMany(entry => entry.Unpack())
        .Where(sample => sample.UtcMs >= fromMs && sample.UtcMs < toMs);

    /// <summary>Newest first.</summary>
    public List<EventEntry> NewestEvents(string kind, long fromMs, long toMs, int most)
    {
        List<EventEntry> found = [];
        ForEachFile(file => found.InsertRange(0, file.NewestEvents(kind, fromMs, toMs, most)));
        return [.. found.Take(most)];
    }

    /// <summary>Oldest first.</summary>
    public List<EventEntry> OldestEvents(string kind, long fromMs, int most)
    {
        List<EventEntry> found = [];
        ForEachFile(file => found.AddRange(file.OldestEvents(kind, fromMs, most)));
        return [.. found.Take(most)];
    }

    /// <inheritdoc cref="SummaryReader.Fill"/>
    public Buckets Summarise(long fromMs, long toMs, int mostBuckets, long longestUnsummarisedMs)
    {
        var buckets = new Buckets(fromMs, toMs, mostBuckets);
        ForEachFile(file => new SummaryReader(file, buckets).Fill(longestUnsummarisedMs));
        buckets.Complete &= !MetDamage;
        return buckets;
    }

    /// <summary>Oldest file first. Damage ends the reading of that file only.</summary>
    public void ForEachFile(Action<JournalFile> read)
    {
        foreach (var (path, file) in files)
        {
            try
            {
                read(file);
            }
            catch (SqliteException problem) when (Database.IsUnreadable(problem))
            {
                NoteDamage(path);
            }
        }
    }

    public void Dispose() => files.ForEach(source => source.File.Dispose());

    private static IEnumerable<RecordEntry> Merge(IEnumerable<RecordEntry> older, IEnumerable<RecordEntry> newer)
    {
        using var next = newer.GetEnumerator();
        var more = next.MoveNext();
        foreach (var entry in older)
        {
            for (; more && next.Current.Record.TimeUtcMs < entry.Record.TimeUtcMs; more = next.MoveNext())
            {
                yield return next.Current;
            }

            yield return entry;
        }

        for (; more; more = next.MoveNext())
        {
            yield return next.Current;
        }
    }

    private void TryOpen(string path)
    {
        Database? database = null;
        try
        {
            database = path == livePath
                ? Database.Open(path, writable: false, JournalFile.Migrations)
                : Database.OpenArchived(path, JournalFile.Migrations);
            files.Add((path, database.Version > 0 ? new JournalFile(database) : throw new IOException("It is empty.")));
            if (path != livePath)
            {
                Warn($"{path} was set aside as damaged; what can be read of it is included.");
            }
        }
        catch (Exception problem) when (problem is SqliteException or IOException)
        {
            database?.Dispose();
            Warn($"{path}: the journal cannot be read. {problem.Message}");
        }
    }

    private RowScan<T> Scan<T>((string Path, JournalFile File) source, string select, Func<SqliteDataReader, T> read) =>
        new(source.File.Database, select, read, () => NoteDamage(source.Path));

    private void NoteDamage(string path)
    {
        MetDamage = true;
        Warn($"{path} has damaged pages; the rows on them are missing.");
    }

    private void Warn(string warning)
    {
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
