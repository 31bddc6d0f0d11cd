using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Journal.Reading;
using FcrController.Site.Messages;
using FcrController.Telemetry.Past;

namespace FcrController.Shell.Past;

/// <summary>A site's journal: read from its files, whether or not fcrd runs, or with --url through the API.</summary>
internal sealed class SiteJournal(SiteOptions site, ParseResult parsed, CancellationToken cancellation)
{
    private const string WarningMark = "# warning: ";

    private string Directory => site.Description(parsed).Telemetry.StorageDirectory;

    /// <summary>Returns the warnings.</summary>
    public async Task<IReadOnlyList<string>> ExportAsync(ExportRequest request, TextWriter output)
    {
        if (!site.IsRemote(parsed))
        {
            return await InterruptiblyAsync(() => JournalExport.Write(Directory, request, output));
        }

        var what = request.Kind.ToString().ToLowerInvariant();
        var columns = request.Columns is null ? "" : $"&columns={Uri.EscapeDataString(request.Columns)}";
        List<string> warnings = [];
        await site.Client(parsed).ReadLinesAsync(
            $"api/export?notes=1&what={what}{columns}{Range(request.FromMs, request.ToMs)}", Take, cancellation);
        return warnings;

        void Take(string line)
        {
            if (line.StartsWith(WarningMark, StringComparison.Ordinal))
            {
                warnings.Add(line[WarningMark.Length..]);
            }
            else
            {
                output.Write(line + "\n");
            }
        }
    }

    public async Task<JsonElement> ReportAsync(DateTimeOffset from, DateTimeOffset to)
    {
        var (fromMs, toMs) = (from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds());
        return site.IsRemote(parsed)
            ? await site.Client(parsed).GetAsync($"api/report?{Range(fromMs, toMs)[1..]}", "outages", cancellation)
            : JsonElement.Parse(await InterruptiblyAsync(() => PeriodReport.Json(Directory, fromMs, toMs)));
    }

    /// <summary>Those that have ended, newest first.</summary>
    public async Task<IReadOnlyList<JsonElement>> TestsAsync()
    {
        if (site.IsRemote(parsed))
        {
            return [.. (await site.Client(parsed).GetAsync("api/tests", null, cancellation)).EnumerateArray()];
        }

        using var journal = JournalReader.Open(Directory);
        var buffer = new MessageBuffer();
        PastTests.Write(new JsonWriter(buffer), null, new Spells(journal, 0, long.MaxValue, PastTests.Most).Tests(), journal);
        return [.. JsonElement.Parse(buffer.Bytes.AsSpan(0, buffer.Length)).EnumerateArray()];
    }

    public async Task BackUpAsync(Stream target)
    {
        if (site.IsRemote(parsed))
        {
            await site.Client(parsed).DownloadAsync("api/backup", target, cancellation);
        }
        else
        {
            Backup.Write(Directory, target, site.FilePath(parsed));
        }
    }

    /// <summary>A year takes minutes to read, and Ctrl+C should not have to wait for that.</summary>
    private Task<T> InterruptiblyAsync<T>(Func<T> read) => Task.Run(read, cancellation).WaitAsync(cancellation);

    private static string Range(long fromMs, long toMs) =>
        (fromMs == long.MinValue ? "" : $"&from={Utc(fromMs)}") + (toMs == long.MaxValue ? "" : $"&to={Utc(toMs)}");

    private static string Utc(long utcMs) => BrusselsTime.FormatUtc(DateTimeOffset.FromUnixTimeMilliseconds(utcMs));
}
