using System.Text;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Shell;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Messages;
using FcrController.TestSupport;
using Microsoft.Data.Sqlite;

namespace FcrController.Telemetry.Tests;

public sealed class JournalTests : IAsyncDisposable
{
    private readonly RunningSite site = new();

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task Export_prints_a_trace_while_fcrd_runs_from_the_first_time_to_before_the_last()
    {
        await site.Start().RecordAsync(Records.Step(0), Records.Step(1), Records.Blind(Records.StartMs + 4000), Records.Step(3));
        await site.JournaledAsync(4);

        var export = await site.RunAsync(ExportCommand.Create(), "--from", "2026-03-01T14:00:02", "--to", "2026-03-01T13:00:06Z");

        Assert.Equal(
            "time_utc,frequency_hz,zero_mean_mhz,reaction_mhz,alert,weight,fcr_volume_mw,fcr_requested_mw,setpoint_mw,dp_measured_mw,"
            + "dp_ch_dch_mw,dp_av_margin_mwh,dp_fcr,soc_percent\n"
            + "2026-03-01T13:00:02Z,49.9,-12,-100,0,0,1,0.5,-0.4,-0.399123,0.1,0.855,1,45\n2026-03-01T13:00:04Z,,,,0,0,1,,0,,0,,0,\n",
            export.Output);
    }

    [Fact]
    public void Every_field_of_a_record_comes_back()
    {
        var random = new Random(3);
        using var file = JournalFile.Open(site.JournalPath, writable: true);
        for (var id = 1; id <= 100; id++)
        {
            object boxed = default(SiteRecord);
            foreach (var field in typeof(SiteRecord).GetFields())
            {
                field.SetValue(boxed, field.GetValue(boxed) switch
                {
                    bool => random.Next(2) == 0,
                    int => random.Next(4) == 0 ? Unknown.Value : random.Next(-2_000_000_000, 2_000_000_000),
                    long => 3600L * random.Next(),
                    _ => Enum.ToObject(field.FieldType, random.Next(3)),
                });
            }

            file.Database.Commit(durable: false, () => file.Insert(id, (SiteRecord)boxed));
            Assert.Equal((SiteRecord)boxed, ((RecordEntry)file.RecordsAfter(id - 1, 1)[0]).Record);
        }
    }

    [Fact]
    public void The_numbers_that_are_stored_keep_their_meaning()
    {
        static string Listed(IEnumerable<string> names) => $"-- {string.Join(", ", names.Select((name, number) => $"{number} {name}"))}\n";
        var schema = Embedded.Text(typeof(JournalFile), "schema.sql");

        Assert.Contains(Listed(Enum.GetValues<OperatingMode>().Select(Names.Of)), schema);
        Assert.Contains(Listed(Enum.GetValues<BandState>().Select(Names.Of)), schema);
        Assert.Contains(Listed(Enum.GetValues<TestPhase>().Select(Names.Of)), schema);
    }

    [Fact]
    public async Task A_clock_that_steps_back_overwrites_nothing_and_the_export_says_so()
    {
        await site.Start().RecordStepsAsync(0, 600);
        await site.RecordAsync(Enumerable.Range(1, 599).Select(step => Records.Blind(Records.StartMs + (2000L * step))));
        await site.StopAsync();

        var rows = await site.RowsAsync();

        Assert.Equal(1199, rows.Distinct().Count());
        Assert.StartsWith("2026-03-01T13:00:02Z,49.9,", rows[1]);
        Assert.StartsWith("2026-03-01T13:00:02Z,,", rows[2]);
        Assert.Contains("599 rows repeat a time", (await site.RunAsync(ExportCommand.Create())).Error);
    }

    [Fact]
    public async Task Alarms_and_blocks_are_journaled()
    {
        site.Start().Raise(AlarmKind.MeterFailed, "meter 1", "'); DROP TABLE event; --");
        site.Telemetry.BlockOrdered(Records.StartMs, 200_000);
        await site.StopAsync();

        var alarm = Assert.Single(await site.EventsAsync("alarm"));
        Assert.Equal(("meter_failed", "'); DROP TABLE event; --"), (alarm.Text("name"), alarm.Text("detail")));
        Assert.Equal("buy", Assert.Single(await site.EventsAsync("block_ordered")).Text("side"));
    }

    [Fact]
    public async Task A_file_without_its_header_is_set_aside_as_it_is_and_a_new_one_started()
    {
        await site.Start().RecordStepsAsync(0, 800);
        await site.StopAsync();
        var damaged = File.ReadAllBytes(site.JournalPath);
        Array.Fill(damaged, (byte)0xA5, 0, 3000);
        File.WriteAllBytes(site.JournalPath, damaged);
        Assert.Equal(2, (await site.RunAsync(ExportCommand.Create())).ExitStatus);

        await site.Start().RecordStepsAsync(800, 2);

        await site.AlarmAsync(OwnAlarm.JournalSetAside);
        await site.JournaledAsync(2);
        Assert.Equal(damaged, File.ReadAllBytes(Assert.Single(Directory.GetFiles(site.Folder.Path, "journal.sqlite.corrupt-*Z"))));
    }

    [Fact]
    public async Task A_journal_that_is_moved_while_in_use_keeps_its_records_and_raises_an_alarm()
    {
        await site.Start().RecordStepsAsync(0, 5);
        await site.JournaledAsync(5);
        var moved = site.Folder.PathOf("moved.sqlite");
        File.Move(site.JournalPath, moved);
        site.Pass(TimeSpan.FromSeconds(31));
        await site.RecordStepsAsync(5, 1);
        await site.AlarmAsync(OwnAlarm.JournalSetAside);

        using var kept = JournalFile.Open(moved, writable: false);
        Assert.Equal(5, kept.RecordsAfter(0, 100).Count);
    }

    [Fact]
    public async Task A_schedule_that_is_sent_again_is_journaled_once()
    {
        const string Schedule = """[{"start":"2036-03-01T20:00","end":"2036-03-01T24:00","mw":0.5}]""";
        site.Start();
        await site.SendAsync("PUT", "/api/schedule", Schedule, RunningSite.Token);
        await site.SendAsync("PUT", "/api/schedule", Schedule, RunningSite.Token);
        await Eventually.TrueAsync(async () => (await site.EventsAsync(EventKind.Command)).Length == 2, () => "Not journaled.");
        var bodies = (await site.EventsAsync(EventKind.Command)).Select(command => command.GetProperty("body").ToString()).ToList();
        Assert.Contains("2036-03-01T23:00:00Z", bodies[0]);
        Assert.Equal("unchanged", bodies[1]);
    }

    [Fact]
    public async Task An_hour_of_records_waits_for_a_disk_that_fails_and_the_rest_is_counted()
    {
        Directory.CreateDirectory(site.JournalPath);
        await site.Start().RecordStepsAsync(0, 1803);
        await site.AlarmAsync(OwnAlarm.JournalFailed);
        await site.AlarmAsync(OwnAlarm.RecordsDropped);
        Assert.Equal("49.9", (await site.StatusAsync()).Text("frequency_hz"));
        Assert.Contains("fcr_dropped_total 3\n", (await site.SendAsync("GET", "/metrics")).Body);

        Directory.Delete(site.JournalPath);

        await site.AlarmAsync(OwnAlarm.JournalFailed, active: false);
        await site.JournaledAsync(1800);
    }

    [Fact]
    public async Task A_stalled_journal_is_an_alarm_and_holds_up_nothing()
    {
        await site.Start().RecordStepsAsync(0, 1);
        await site.JournaledAsync(1);
        var steps = 1;
        using (Sql("BEGIN IMMEDIATE"))
        {
            while (!site.Telemetry.Live.Alarms.All.Exists(alarm => alarm.Name == "journal_stalled") && steps < 500)
            {
                site.Pass(TimeSpan.FromSeconds(6));
                await site.RecordStepsAsync(steps++, 1);
            }

            Assert.Contains("journal_stalled", (await site.StatusAsync()).Text("alarms"));
        }

        await site.JournaledAsync(steps);
    }

    [Fact]
    public async Task A_journal_from_a_newer_fcrd_is_left_alone()
    {
        Sql("PRAGMA user_version = 2").Dispose();
        var before = File.ReadAllBytes(site.JournalPath);

        await site.Start().AlarmAsync(OwnAlarm.JournalFailed);

        Assert.Contains("format 2", (await site.RunAsync(ExportCommand.Create())).Error);
        Assert.Equal(before, File.ReadAllBytes(site.JournalPath));
    }

    [Fact]
    public async Task Only_what_lies_beyond_keep_days_is_dropped_whatever_the_clock_says()
    {
        using (var file = JournalFile.Open(site.JournalPath, writable: true))
        {
            file.Database.Commit(durable: false, () =>
            {
                file.Insert(1, 5, new EventEntry(0, "alarm", Encoding.UTF8.GetBytes("""{"event":"alarm","name":"old"}""")));
                file.Insert(2, 3000, new EventEntry(0, "alarm", Encoding.UTF8.GetBytes("""{"event":"alarm","name":"kept"}""")));
                Enumerable.Range(0, 45_199).ToList().ForEach(step => file.Insert(step + 1, Records.Step(step)));
            });
        }

        await site.Start().RecordAsync(Records.At(Records.StartMs * 2));
        await site.StopAsync();

        // 45,200 records less a day's 43,200: the first 2,000 go, give or take the one that came while the file was opened.
        Assert.InRange((await site.RowsAsync()).Length, 43_200, 43_201);
        Assert.Equal("kept", Assert.Single(await site.EventsAsync("alarm")).Text("name"));
        using var after = JournalFile.Open(site.JournalPath, writable: false);
        Assert.Equal(after.Database.Number("SELECT count(*) FROM record"), after.Database.Number("SELECT count(*) FROM record_more"));
    }

    [Fact]
    public async Task Availability_counts_missing_measurements_and_the_time_that_fcrd_was_down()
    {
        await site.Start().RecordStepsAsync(0, 89);
        await site.RecordAsync(Records.Blind(Records.StartMs + (89 * 2000)));
        await site.StopAsync();

        site.Start();
        await Eventually.TrueAsync(() => site.Telemetry.Journal.AvailabilityPpm == 988_888, () => "Not 89 of 90.");
        site.Pass(TimeSpan.FromSeconds(31));
        await site.RecordStepsAsync(99, 1);

        await Eventually.TrueAsync(async () => (await site.StatusAsync()).Text("availability_percent") == "90", () => "Not 90 of 100.");
    }

    private SqliteConnection Sql(string statement)
    {
        var connection = new SqliteConnection($"Data Source={site.JournalPath};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        command.ExecuteNonQuery();
        return connection;
    }
}
