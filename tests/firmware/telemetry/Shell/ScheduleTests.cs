using System.Text;
using FcrController.Api.ScheduleFiles;
using FcrController.Core.Schedules;
using FcrController.Shell;
using FcrController.Site.Commands;
using FcrController.Site.Messages;

namespace FcrController.Telemetry.Tests.Shell;

public sealed class ScheduleTests
{
    [Fact]
    public async Task A_merge_replaces_whole_days_and_leaves_the_rest()
    {
        await using var site = await Sites.StartAsync();
        var week = site.Folder.PathOf("week.json");
        File.WriteAllText(week, """[{"start":"2099-07-01T00:00","end":"2099-07-04T00:00","mw":0.8}]""", Encoding.Unicode);
        var day = site.Folder.Write("day.csv", "Start;End;MW;Site\r\n2099-07-02 08:00;2099-07-02 12:00;0,5;reference site\r\n");

        Assert.Equal("Nothing is scheduled.\n", (await site.RunAsync(ScheduleCommand.Create())).Output);
        Assert.Matches("^Accepted.*2099-07-01 00:00 CEST", (await site.RunAsync(ScheduleCommand.Create(), week)).Output);
        Assert.Equal("", (await site.RunRemotelyAsync(ScheduleCommand.Create(), "--merge", day)).Error);

        Assert.StartsWith(
            """
            2099-07-01 00:00 CEST to 2099-07-02 00:00 CEST: 0.8 MW
            2099-07-02 08:00 CEST to 2099-07-02 12:00 CEST: 0.5 MW
            2099-07-03 00:00 CEST to 2099-07-04 00:00 CEST: 0.8 MW
            The schedule reaches until 2099-07-04 00:00 CEST
            """,
            (await site.RunAsync(ScheduleCommand.Create())).Output);

        await site.RunAsync(ScheduleCommand.Create(), day);
        Assert.Equal(1, (await site.RunAsync(ScheduleCommand.Create(), "--json")).Json.GetArrayLength());
    }

    [Theory]
    [InlineData("start,end,mw\n2099-07-02 08:00,2099-07-02 12:05,1", "s.csv, line 2: a period must start and end on a quarter-hour")]
    [InlineData("start,end,mw\n2099-07-02 08:00,2099-07-02 12:00,1\n2099-07-02 11:00,2099-07-02 13:00,1", "line 3: this period overlaps")]
    [InlineData("start,end,mw\n2099-07-02 08:00,2099-07-02 12:00,-1", "line 2: mw must be from 0")]
    [InlineData("start,end,mw\n2099-07-02 08:00,2099-07-02 12:00,lots", "line 2")]
    [InlineData("start,end,mw,site\n2099-07-02 08:00,2099-07-02 12:00,1,a\n2099-07-03 08:00,2099-07-03 12:00,1,b", "line 3: this row")]
    [InlineData("start,end,mw,site\n2099-07-02 08:00,2099-07-02 12:00,1,Harbour", "Harbour")]
    [InlineData("start,end,mw\n2026-01-02 08:00,2026-01-02 12:00,1", "has ended")]
    [InlineData("[\n{\"start\":\"2099-07-02T08:00\"}]", "s.csv")]
    [InlineData("", "empty")]
    public async Task A_wrong_file_is_refused_with_its_cause_and_changes_nothing(string text, string cause)
    {
        await using var site = await Sites.StartAsync();
        await site.SendAsync("PUT", "/api/schedule", """[{"start":"2099-07-01T00:00","end":"2099-07-04T00:00","mw":0.8}]""");
        var before = await site.SendAsync("GET", "/api/schedule");

        var outcome = await site.RunAsync(ScheduleCommand.Create(), site.Folder.Write("s.csv", text), "--merge");

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(before, await site.SendAsync("GET", "/api/schedule"));
    }

    /// <summary>From 24 October 2026, when Brussels is at UTC+2. The second of these four days has 25 hours.</summary>
    [Fact]
    public void Each_quarter_hour_comes_from_the_file_on_a_day_that_it_touches_and_stays_on_any_other()
    {
        var firstMs = DateTimeOffset.Parse("2026-10-23T22:00:00Z", null).ToUnixTimeMilliseconds();
        int[] midnights = [0, 96, 196, 292, 388];
        int DayOf(int quarter) => Array.FindLastIndex(midnights, midnight => midnight <= quarter);
        long Ms(int quarter) => firstMs + (quarter * 900_000L);
        int? VolumeIn(Timetable table, int quarter) => Enumerable.Range(0, table.Count)
            .Where(i => table.StartUtcMs(i) <= Ms(quarter) && Ms(quarter) < table.EndUtcMs(i))
            .Select(i => (int?)table.PowerW(i)).SingleOrDefault();
        var random = new Random(25);
        int Edge() => random.Next(3) == 0 ? midnights[random.Next(midnights.Length)] : random.Next(388);
        Timetable AnyTable()
        {
            var table = new Timetable(6);
            for (var tries = 0; tries < 6; tries++)
            {
                if ((Edge(), Edge()) is var (start, end) && start < end)
                {
                    table.TryAdd(Ms(start), Ms(end), random.Next(9));
                }
            }

            return table;
        }

        var quarters = Enumerable.Range(0, 388).ToList();
        for (var round = 0; round < 300; round++)
        {
            var (old, given) = (AnyTable(), AnyTable());
            var message = new CommandMessage { Command = new SiteCommand(CommandKind.Schedule) { Periods = given } };
            var touched = quarters.Where(quarter => VolumeIn(given, quarter) is not null).Select(DayOf).ToHashSet();

            var merged = DayMerge.Apply(message, old, firstMs).Command!.Periods!;

            Assert.Equal(
                quarters.Select(quarter => VolumeIn(touched.Contains(DayOf(quarter)) ? given : old, quarter)),
                quarters.Select(quarter => VolumeIn(merged, quarter)));
        }
    }
}
