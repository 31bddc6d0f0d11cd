using System.Text;
using FcrController.Journal;
using FcrController.Journal.Summaries;
using FcrController.Site;
using FcrController.Site.Messages;

namespace FcrController.Telemetry.Tests;

/// <summary>Journals with a past, made without running through it.</summary>
internal static class Journals
{
    public static string Iso(long utcMs)
    {
        var buffer = new MessageBuffer();
        buffer.PutTime(utcMs);
        return buffer.ToString();
    }

    public static void Add(string directory, IEnumerable<SiteRecord> records, bool summarise = true)
    {
        using var file = JournalFile.Open(JournalFile.PathIn(directory), writable: true);
        file.Database.Commit(durable: false, () =>
        {
            var id = file.LastId("record");
            foreach (var record in records)
            {
                file.Insert(++id, record);
            }

            while (summarise && SummaryTable.Extend(file.Database))
            {
            }
        });
    }

    /// <summary>The members are JSON, with single quotes for double ones.</summary>
    public static void AddEvents(string directory, params (long UtcMs, string Kind, string Members)[] events)
    {
        using var file = JournalFile.Open(JournalFile.PathIn(directory), writable: true);
        file.Database.Commit(durable: false, () =>
        {
            foreach (var (utcMs, kind, members) in events)
            {
                var json = $"{{'time_utc':'{Iso(utcMs)}','event':'{kind}',{members}}}".Replace('\'', '"');
                file.Insert(file.LastId("event") + 1, file.LastId("record"), new EventEntry(utcMs, kind, Encoding.UTF8.GetBytes(json)));
            }
        });
    }

    public static (string[] Lines, IReadOnlyList<string> Warnings) Export(
        string directory, ExportKind kind = ExportKind.Trace, string? columns = null, long fromMs = long.MinValue,
        long toMs = long.MaxValue)
    {
        using var output = new StringWriter();
        var warnings = JournalExport.Write(directory, new ExportRequest(fromMs, toMs, kind, columns), output);
        return (output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries), warnings);
    }
}
