using System.Text;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Journal.Reading;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;
using FcrController.Telemetry.Past;
using FcrController.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;

namespace FcrController.Api.Http;

/// <summary>
/// The reads that are answered from the journal. They have their own threads and connections, so a stalled disk holds up nothing else.
/// One short and one long read run at a time, which bounds their memory and leaves a core to control.
/// </summary>
internal sealed class JournalRoutes(LiveState live) : IDisposable
{
    private const long HourMs = 3_600_000;
    private const long LongestPeriodMs = 3_660 * 24 * HourMs;
    private const int MostListed = 1_000;

    private readonly ReadingThread shortRead = new();
    private readonly ReadingThread longRead = new();
    private readonly string directory = live.Site.Telemetry.Storage.Directory;

    private delegate void JsonAnswer(JournalReader journal, MessageBuffer buffer, Action flush);

    public Route[] Routes =>
    [
        Route.Read("/api/history", HistoryAsync),
        Route.Read("/api/report", ReportAsync),
        Route.Read("/api/alarms", context => ListAsync(context, (json, spells, _) => Spells.WriteAlarms(json, null, spells.Alarms()))),
        Route.Read("/api/tests", context =>
            ListAsync(context, (json, spells, journal) => PastTests.Write(json, null, spells.Tests(), journal))),
        Route.Read("/api/export", ExportAsync),
        Route.Read("/api/backup", BackupAsync) with { NeedsToken = true },
    ];

    public void Dispose()
    {
        shortRead.Dispose();
        longRead.Dispose();
    }

    private Task HistoryAsync(HttpContext context)
    {
        var query = new Query(context.Request, "from", "to", "points");
        var (fromMs, toMs) = PeriodOf(query, HourMs);
        var points = query.Count("points", 600);
        return SendJsonAsync(context, (journal, buffer, flush) =>
            History.Write(journal, fromMs, toMs, points, live.Site.Controller, buffer, flush));
    }

    private Task ReportAsync(HttpContext context)
    {
        var (fromMs, toMs) = PeriodOf(new Query(context.Request, "from", "to"), 24 * HourMs);
        return SendJsonAsync(context, (journal, buffer, _) =>
            new PeriodReport(journal, fromMs, toMs, new JsonWriter(buffer)).Write(live.NowUtcMs, History.LongestUnsummarisedMs));
    }

    private Task ListAsync(HttpContext context, Action<JsonWriter, Spells, JournalReader> write)
    {
        var query = new Query(context.Request, "from", "to", "limit");
        var (fromMs, toMs) = OpenPeriodOf(query);
        var most = Math.Min(query.Count("limit", 100), MostListed);
        return SendJsonAsync(context, (journal, buffer, _) =>
            write(new JsonWriter(buffer), new Spells(journal, fromMs, toMs, most), journal));
    }

    private Task ExportAsync(HttpContext context)
    {
        var query = new Query(context.Request, "from", "to", "what", "columns", "notes");
        var (fromMs, toMs) = OpenPeriodOf(query);
        var kind = query.Text("what") switch
        {
            null or "trace" => ExportKind.Trace,
            "events" => ExportKind.Events,
            "samples" => ExportKind.Samples,
            _ => throw new BadInputException("what must be trace, events or samples."),
        };
        var request = new ExportRequest(fromMs, toMs, kind, query.Text("columns"));
        var withNotes = query.Text("notes") is "1" or "true";
        return SendAsync(context, longRead, kind == ExportKind.Events ? "application/x-ndjson" : "text/csv", body =>
        {
            // Not disposed on a failure: that would start the answer, which could then no longer be an error.
            var output = new StreamWriter(body, new UTF8Encoding(), bufferSize: 8 * 1024, leaveOpen: true);
            foreach (var warning in JournalExport.Write(directory, request, output).Where(_ => withNotes))
            {
                output.Write($"# warning: {warning.ReplaceLineEndings(" ")}\n");
            }

            output.Flush();
        });
    }

    private Task BackupAsync(HttpContext context) => HttpMethods.IsHead(context.Request.Method)
        ? Task.CompletedTask
        : SendAsync(context, longRead, "application/x-tar", body => Backup.Write(directory, body, live.Site.Path));

    /// <summary>By default it ends with the newest record.</summary>
    private (long FromMs, long ToMs) PeriodOf(Query query, long usualMs)
    {
        var toMs = query.UtcMs("to", live.NowUtcMs) ?? (live.NowUtcMs / 2000 * 2000) + 2000;
        var period = InOrder(query.UtcMs("from", live.NowUtcMs) ?? Math.Max(toMs - usualMs, 0), toMs);
        return period.ToMs - period.FromMs <= LongestPeriodMs ? period : throw new BadInputException("A period is at most 3660 days.");
    }

    private (long FromMs, long ToMs) OpenPeriodOf(Query query) =>
        InOrder(query.UtcMs("from", live.NowUtcMs) ?? 0, query.UtcMs("to", live.NowUtcMs) ?? long.MaxValue);

    private static (long FromMs, long ToMs) InOrder(long fromMs, long toMs) =>
        fromMs < toMs ? (fromMs, toMs) : throw new BadInputException("to must be after from.");

    private Task SendJsonAsync(HttpContext context, JsonAnswer answer) => SendAsync(context, shortRead, Answers.Json, body =>
    {
        using var journal = JournalReader.Open(directory);
        var buffer = new MessageBuffer();
        void Flush()
        {
            body.Write(buffer.Bytes, 0, buffer.Length);
            buffer.Clear();
        }

        answer(journal, buffer, Flush);
        Flush();
    });

    private static async Task SendAsync(HttpContext context, ReadingThread thread, string type, Action<Stream> write)
    {
        try
        {
            context.Response.ContentType = type;
            if (!await thread.TryRunAsync(() => write(new AnswerStream(context)), context.RequestAborted))
            {
                await context.Response.SendErrorAsync(503, "The journal is busy with another request, or its disk does not answer.");
            }
        }
        catch (SqliteException problem) when (!context.Response.HasStarted)
        {
            await context.Response.SendErrorAsync(503, $"The journal cannot be read just now. {problem.Message}");
        }
    }
}
