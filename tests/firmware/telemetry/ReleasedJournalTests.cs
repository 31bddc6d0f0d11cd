using System.Text.Json;
using FcrController.Journal;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

/// <summary>Version 0.1.0 wrote the journal in Released/, against its bench, and exported the two files beside it.</summary>
public sealed class ReleasedJournalTests : IAsyncDisposable
{
    private const string TablesOfFormat1 = "SELECT sql FROM sqlite_schema WHERE tbl_name IN ('record', 'tally', 'mark', 'command_id') "
        + "OR name IN ('event', 'event_by_kind'); PRAGMA user_version";

    private readonly RunningSite site = new();

    public ReleasedJournalTests() => File.Copy(Released("journal.sqlite"), site.JournalPath);

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public void It_exports_as_it_did_and_is_not_changed_by_that()
    {
        Assert.Equal(File.ReadAllLines(Released("trace.csv")), Journals.Export(site.Folder.Path).Lines);
        Assert.Equal(File.ReadAllLines(Released("events.jsonl")), Journals.Export(site.Folder.Path, ExportKind.Events).Lines);
        Assert.EndsWith(",unavailable,", Journals.Export(site.Folder.Path, columns: "mode,baseline_mw").Lines[^1]);
        Assert.Equal(File.ReadAllBytes(Released("journal.sqlite")), File.ReadAllBytes(site.JournalPath));
    }

    [Fact]
    public async Task Fcrd_goes_on_with_it_and_leaves_it_fit_for_a_rollback()
    {
        var tables = (await ChildProcess.RunAsync("sqlite3", site.JournalPath, TablesOfFormat1)).Output;
        var trace = File.ReadAllLines(Released("trace.csv"));
        var lastMs = DateTimeOffset.Parse(trace[^1][..20], null).ToUnixTimeMilliseconds();

        site.Start();
        await Eventually.TrueAsync(() => site.Telemetry.Live.Outage.Active, () => "The outage was forgotten.");
        await site.RecordAsync(Records.At(lastMs + 2000));
        await site.JournaledAsync(trace.Length);

        Assert.NotNull((await site.StatusAsync()).Text("forced_outage.deadline"));
        var period = $"from={Journals.Iso(lastMs - 86_400_000)}&to={Journals.Iso(lastMs + 86_400_000)}";
        var report = JsonElement.Parse((await site.SendAsync("GET", $"/api/report?{period}")).Body);
        Assert.Equal(($"{2 * trace.Length}", "49.9"), (report.Text("recorded_seconds"), report.Text("frequency_min_hz")));
        Assert.Equal("aborted", report.GetProperty("tests")[0].Text("ending"));
        await site.StopAsync();
        Assert.Equal(trace, Journals.Export(site.Folder.Path).Lines[..^1]);
        Assert.Equal(tables, (await ChildProcess.RunAsync("sqlite3", site.JournalPath, TablesOfFormat1)).Output);
    }

    private static string Released(string name) => Repository.PathOf($"tests/firmware/telemetry/Released/{name}");
}
