using System.IO.Compression;
using FcrController.CommandLine;
using FcrController.Core.EliaTests;
using FcrController.Host.Commands;
using FcrController.Shell;
using FcrController.Shell.Past;
using FcrController.Shell.Support;
using FcrController.Site.Alarms;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class JournalCommandTests
{
    private const string Schedule = """[{"start":"2099-07-01T14:00","end":"2099-07-01T15:00","mw":0.8}]""";

    /// <summary>
    /// For 6 minutes FCR asks 0.5 MW upward, which is 0.050 MWh. The battery discharges 0.399 MW, which is 0.040 MWh, while energy
    /// management charges 0.1 MW. Then nothing is measured for 2 minutes, so it delivered for 6 of 8.
    /// </summary>
    [Fact]
    public async Task The_report_is_the_same_from_the_files_and_through_the_API()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordStepsAsync(0, 180);
        await site.RecordAsync(Enumerable.Range(180, 60).Select(step => Records.Blind(Records.StartMs + (2000L * step))));
        await site.JournaledAsync(240);
        string[] period = ["--from", "2026-03-01T14:00", "--to", "2026-03-01T14:10"];

        var report = (await site.RunAsync(ReportCommand.Create(), period)).Output;

        Assert.All(
            [
                "Report for 2026-03-01 14:00 CET to 2026-03-01 14:10 CET", "cover 8 min of 10 min",
                "75.00 %: FCR was delivered for 6 min of the 8 min owed", "upward (discharging): 0.050 MWh of 0.050 MWh requested",
                "charged 0.000 MWh, discharged 0.040 MWh", "Blocks        none",
            ],
            part => Assert.Contains(part, report));
        Assert.Equal(report, (await site.RunRemotelyAsync(ReportCommand.Create(), period)).Output);
    }

    [Fact]
    public async Task The_report_since_yesterday_lists_alarms_and_outages()
    {
        await using var site = await Sites.StartAsync();
        site.Raise(AlarmKind.InverterFault, "inverter 2");
        await site.RecordAsync(Sites.HalfTripped(Sites.NowMs - 60_000, 15));
        await site.StopAsync();

        var report = (await site.RunAsync(ReportCommand.Create(), "--from", "yesterday")).Output;

        Assert.Matches("Outages .*0.625 MW left of 1 MW; cause: .*inverter 2.*NOT marked as notified", report);
        Assert.Matches(@"Alarms +inverter_fault \(inverter 2\)", report);
        Assert.Contains("has none", (await site.RunAsync(ReportCommand.Create(), "--from", "-7d", "--to", "-6d")).Output);
        Assert.Equal(2, (await site.RunAsync(ReportCommand.Create(), "--from", "tomorrow")).ExitStatus);
    }

    [Theory]
    [InlineData("--to", "now")]
    [InlineData("--columns", "mode,test_phase")]
    [InlineData("--columns", "nonsense")]
    public async Task An_export_through_the_API_prints_and_warns_as_one_from_the_files(string option, string value)
    {
        await using var site = await Sites.StartAsync();
        await site.RecordAsync(Records.Step(0), Records.Step(1), Records.Step(1));
        await site.JournaledAsync(3);

        var local = await site.RunAsync(ExportCommand.Create(), option, value);
        var remote = await site.RunRemotelyAsync(ExportCommand.Create(), option, value);

        Assert.NotEqual("", local.Error);
        Assert.Equal(local, remote with { Error = remote.Error.Replace("fcrd refused: ", "", StringComparison.Ordinal) });
    }

    [Fact]
    public async Task A_finished_test_is_exported_with_its_particulars_and_gets_the_judges_verdict()
    {
        await using var site = await Sites.StartAsync();
        await site.RecordStepsAsync(0, 100);
        await site.JournaledAsync(100);
        Assert.Contains("no test", (await site.RunRemotelyAsync(ExportCommand.Create(), "--test", "last")).Error);
        var test = new TestRequest
        {
            Kind = TestKind.Energy,
            SignalUtcMs = Records.StartMs + 60_000,
            StartUtcMs = Records.StartMs + 180_000,
            VolumeW = 700_000,
            Upward = false,
        };
        site.Telemetry.TestEnded(test, TestEnding.Aborted);
        await Eventually.TrueAsync(async () => (await site.EventsAsync("test_ended")).Length == 1, () => "The test is not journaled.");

        var export = await site.RunAsync(ExportCommand.Create(), "--test", "2026-03-01 14:03 CET");

        var lines = export.Output.Split('\n');
        Assert.EndsWith(",soc_percent,test_kind,test_signal,test_start,test_mw,test_direction,test_rest_seconds", lines[0]);
        Assert.EndsWith(",energy,2026-03-01T13:01:00Z,2026-03-01T13:03:00Z,0.7,down,", lines[1]);
        Assert.All(lines[..^1], line => Assert.Equal(20, line.Split(',').Length));
        Assert.Contains("did not run to its end: aborted", export.Error);
        Assert.Equal(export, await site.RunRemotelyAsync(ExportCommand.Create(), "--test", "last"));

        Task<CommandOutcome> KeepAsync(string judged) => site.RunAsync(TestCommand.Create(), "verdict", site.Folder.Write(
            "verdict.json",
            $$"""{"kind":"energy","passed":false,"judged":{{judged}},"start":"2026-03-01T13:03:00Z","headline":"Too weak."}"""));
        Assert.Contains("no verdict", (await KeepAsync("false")).Error);
        Assert.Equal("", (await KeepAsync("true")).Error);
        await site.StopAsync();
        Assert.Equal(
            "energy test of 0.7 MW downward, start 2026-03-01 14:03 CET: aborted. Verdict: failed. Too weak.\n",
            (await site.RunAsync(TestCommand.Create(), "list")).Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_backup_of_a_running_site_restored_in_an_empty_folder_has_the_same_trace_and_schedule(bool remotely)
    {
        await using var site = await Sites.StartAsync();
        await site.SendAsync("PUT", "/api/schedule", Schedule);
        await site.RecordStepsAsync(0, 50);
        await site.JournaledAsync(50);
        using var shelf = new ScratchFolder();
        var archive = shelf.PathOf("site.tar");
        Task<CommandOutcome> BackUpAsync() => remotely
            ? site.RunRemotelyAsync(BackupCommands.CreateBackup(), archive)
            : site.RunAsync(BackupCommands.CreateBackup(), archive);

        Assert.Equal("", (await BackUpAsync()).Error);
        Assert.Contains("exists already", (await BackUpAsync()).Error);
        await using var fresh = Sites.Stopped();
        var cut = shelf.PathOf("cut.tar");
        File.WriteAllBytes(cut, File.ReadAllBytes(archive)[..10_000]);
        Assert.Equal(2, (await fresh.RunAsync(BackupCommands.CreateRestore(), cut)).ExitStatus);
        Assert.Equal("", (await fresh.RunAsync(BackupCommands.CreateRestore(), archive)).Error);
        Assert.Contains("replaces nothing", (await fresh.RunAsync(BackupCommands.CreateRestore(), archive)).Error);

        Assert.Equal(await site.RowsAsync(), await fresh.RowsAsync());
        await fresh.Start().WebAddress;
        var schedule = await fresh.RunAsync(ScheduleCommand.Create());
        Assert.StartsWith("2099-07-01 14:00 CEST to 2099-07-01 15:00 CEST: 0.8 MW", schedule.Output);
        Assert.DoesNotContain(RunningSite.Token, File.ReadAllText(archive));
    }

    [Fact]
    public async Task A_backup_that_fails_leaves_no_file()
    {
        await using var site = Sites.Stopped();
        using var shelf = new ScratchFolder();

        Assert.Equal(2, (await site.RunAsync(BackupCommands.CreateBackup(), shelf.PathOf("site.tar"))).ExitStatus);
        Assert.Empty(Directory.GetFileSystemEntries(shelf.Path));
    }

    [Fact]
    public async Task A_support_bundle_holds_no_secret_wherever_one_was_pasted()
    {
        await using var site = await Sites.StartAsync("# The old token was hunter2.\n[provider]\nname = 'No. #1' # hunter2");
        site.Raise(AlarmKind.MeterFailed, "meter 1", $"somebody typed {RunningSite.Token}");
        await site.RecordAsync(Sites.Steps(Sites.NowMs - 20_000, 5));
        await site.JournaledAsync(5);

        var running = await BundleAsync(site, "running.zip");
        await site.StopAsync();
        File.AppendAllText(site.File, "\n[mqtt]\npassword = 'hunter2'\n");
        var broken = await BundleAsync(site, "broken.zip");

        Assert.Contains("name = 'No. #1'\n", running["site.toml"]);
        Assert.Contains("somebody typed (hidden)", running["status.json"]);
        Assert.Contains("meter_failed", running["events.jsonl"]);
        Assert.Equal(6, running["trace.csv"].Count(letter => letter == '\n'));
        Assert.Contains("password_file", broken["about.txt"]);
        Assert.All(running.Values.Concat(broken.Values), text => Assert.DoesNotMatch($"hunter2|{RunningSite.Token}", text));
    }

    private static async Task<Dictionary<string, string>> BundleAsync(RunningSite site, string name)
    {
        var outcome = await site.RunAsync(SupportCommand.Create(CheckCommand.Create), site.Folder.PathOf(name), "--to", "+1m");
        Assert.Equal(ExitStatus.Done, outcome.ExitStatus);
        using var zip = ZipFile.OpenRead(site.Folder.PathOf(name));
        return zip.Entries.ToDictionary(entry => entry.Name, entry => new StreamReader(entry.Open()).ReadToEnd());
    }
}
