using System.Text.Json;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Journal.Storage;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

public sealed class DamagedJournalTests : IAsyncDisposable
{
    private const int PageBytes = 1024;
    private const string Schedule = """[{"start":"2099-03-01T13:00:00Z","end":"2099-03-01T14:00:00Z","mw":0.8}]""";

    private readonly RunningSite site = new();

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task A_damaged_file_is_set_aside_as_it_is_and_is_still_exported_and_named()
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 800).Select(Records.Step));
        var (page, rowsLost) = Pages("record", "leaf")[3];
        var damaged = Damage(page);

        await site.Start().RecordStepsAsync(800, 2);

        await site.AlarmAsync(OwnAlarm.JournalSetAside);
        await site.JournaledAsync(802 - rowsLost);
        var aside = Assert.Single(Directory.GetFiles(site.Folder.Path, "journal.sqlite.corrupt-*"));
        Assert.Equal(damaged, File.ReadAllBytes(aside));
        var (lines, warnings) = Journals.Export(site.Folder.Path);
        Assert.Equal(lines[1..].Order(StringComparer.Ordinal), lines[1..]);
        Assert.Contains($"{aside} was set aside as damaged; what can be read of it is included.", warnings);
        Assert.Contains($"{aside} has damaged pages; the rows on them are missing.", warnings);
        Assert.Equal(101, Journals.Export(site.Folder.Path, fromMs: Records.Step(702).TimeUtcMs).Lines.Length);
    }

    [Theory]
    [InlineData("record", "leaf")]
    [InlineData("record_by_time", "leaf")]
    [InlineData("record_by_time", "internal")]
    public void Whichever_page_is_damaged_every_row_on_the_others_is_exported_once(string table, string kind)
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 600).Select(Records.Step));
        var (sound, whole) = (File.ReadAllBytes(site.JournalPath), Journals.Export(site.Folder.Path).Lines);
        var pages = Pages(table, kind);
        foreach (var (page, rows) in new[] { pages[0], pages[pages.Count / 2], pages[^1] })
        {
            File.WriteAllBytes(site.JournalPath, sound);
            Damage(page);

            var lines = Journals.Export(site.Folder.Path).Lines;

            Assert.Equal(whole.Intersect(lines), lines);
            Assert.Equal(table == "record" ? rows : 0, whole.Length - lines.Length);
        }
    }

    [Fact]
    public void Of_a_file_that_was_cut_short_the_first_part_is_exported()
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 600).Select(Records.Step), summarise: false);
        File.WriteAllBytes(site.JournalPath, File.ReadAllBytes(site.JournalPath)[..(50 * PageBytes)]);

        var (lines, warnings) = Journals.Export(site.Folder.Path);

        Assert.InRange(lines.Length, 100, 599);
        Assert.Contains(warnings, warning => warning.Contains("damaged pages", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_journal_cut_to_nothing_is_an_alarm_and_the_new_one_has_the_orders_in_force(bool whileRunning)
    {
        await site.Start().RecordStepsAsync(0, 5);
        await site.SendAsync("PUT", "/api/schedule", Schedule);
        await site.JournaledAsync(5);
        await Eventually.TrueAsync(async () => (await site.EventsAsync(EventKind.Command)).Length == 1, () => "Not journaled.");
        if (!whileRunning)
        {
            await site.StopAsync();
        }

        await ChildProcess.RunAsync("truncate", "--size=0", site.JournalPath);
        await (whileRunning ? site : site.Start()).RecordStepsAsync(5, 1);

        await site.AlarmAsync(OwnAlarm.JournalSetAside);
        await site.StopAsync();
        Array.ForEach(Directory.GetFiles(site.Folder.Path, "journal.sqlite.corrupt-*"), File.Delete);
        Assert.Equal(Schedule, (await site.EventsAsync(EventKind.InForce))[^1].Text("schedule"));
    }

    [Fact]
    public async Task A_start_journals_the_settings_and_the_orders_that_a_kill_kept_out_of_the_journal()
    {
        await site.Start().SendAsync("PUT", "/api/schedule", Schedule);
        await site.SendAsync("PUT", "/api/service", """{"in_service":false}""");
        await site.StopAsync();
        using (var file = JournalFile.Open(site.JournalPath, writable: true))
        {
            file.Database.Execute("DELETE FROM event");
        }

        await site.Start().StopAsync();

        var inForce = Assert.Single(await site.EventsAsync(EventKind.InForce));
        Assert.Equal(
            [Schedule, "False", "1.25", "0.95", "scheduled"],
            "schedule in_service settings.power_mw settings.charge_efficiency settings.strategy".Split(' ')
                .Select(name => inForce.Text(name)));
    }

    /// <summary>For root no folder is read-only, so a link that leads nowhere stands where SQLite wants its index.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_copy_beside_which_no_file_can_be_made_is_exported_with_what_its_log_holds(bool withLog)
    {
        using var archive = new ScratchFolder();
        await site.Start().RecordStepsAsync(0, 7);
        await site.JournaledAsync(7);
        if (!withLog)
        {
            await site.StopAsync();
        }

        await ChildProcess.RunAsync(
            "cp", [site.JournalPath, .. withLog ? [site.JournalPath + "-wal"] : Array.Empty<string>(), archive.Path]);
        File.CreateSymbolicLink(archive.PathOf("journal.sqlite-shm"), archive.PathOf("no/such/folder"));

        Assert.Equal(8, Journals.Export(archive.Path).Lines.Length);
    }

    [Fact]
    public async Task History_and_report_go_on_through_a_file_that_was_set_aside()
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 900).Select(Records.Step));
        SetAsideFiles.Move(site.JournalPath, DateTimeOffset.UnixEpoch);
        await site.Start().RecordStepsAsync(900, 10);
        await site.JournaledAsync(910);

        var report = JsonElement.Parse((await site.SendAsync("GET", "/api/report?from=2026-03-01&to=2026-03-02")).Body);

        Assert.Equal("1820", report.Text("recorded_seconds"));
        Assert.Contains("journal.sqlite.corrupt-19700101T000000Z", report.Text("warnings"));
    }

    /// <summary>Each page's number and how many rows it holds, from SQLite's own shell.</summary>
    private List<(int Page, int Rows)> Pages(string table, string kind)
    {
        var query = $"SELECT pageno, ncell FROM dbstat WHERE name = '{table}' AND pagetype = '{kind}' ORDER BY path";
        var listing = ChildProcess.RunAsync("sqlite3", site.JournalPath, query).GetAwaiter().GetResult().Output;
        return [.. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse($"[{line.Replace('|', ',')}]"))
            .Select(row => (row[0].GetInt32(), row[1].GetInt32()))];
    }

    private byte[] Damage(int page)
    {
        var bytes = File.ReadAllBytes(site.JournalPath);
        Array.Fill(bytes, (byte)0xA5, (page - 1) * PageBytes, PageBytes);
        File.WriteAllBytes(site.JournalPath, bytes);
        return bytes;
    }
}
