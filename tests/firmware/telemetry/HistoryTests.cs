using System.Net;
using System.Text.Json;
using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Reading;
using FcrController.Journal.Summaries;
using FcrController.Site;
using FcrController.Telemetry.Past;
using FcrController.TestSupport;
using static FcrController.Telemetry.Tests.Journals;

namespace FcrController.Telemetry.Tests;

public sealed class HistoryTests : IAsyncDisposable
{
    private const long MinuteMs = 60_000;
    private const long DayMs = 86_400_000;
    private const long StartMs = Records.StartMs;

    private readonly RunningSite site = new();

    public ValueTask DisposeAsync() => site.DisposeAsync();

    /// <summary>Bursts of records over 400 days, out of order as after a clock that stepped back. The newest are not summarised.</summary>
    [Fact]
    public void For_any_period_and_any_number_of_points_each_point_holds_exactly_the_records_of_its_time()
    {
        var random = new Random(14);
        long AnyOffsetMs() => (long)Math.Pow(400 * DayMs, 0.4 + (0.6 * random.NextDouble()));
        SiteRecord[] records =
        [
            .. Enumerable.Range(0, 150).Select(_ => StartMs + (AnyOffsetMs() / 2000 * 2000)).SelectMany(burstMs => Enumerable.Range(0, 40)
                .Select(step => Records.At(
                    burstMs + (2000 * step)) with { DeviationMhz = random.Next(9) == 0 ? Unknown.Value : random.Next(-300, 300) })),
        ];
        Add(site.Folder.Path, records[..5_500]);
        Add(site.Folder.Path, records[5_500..], summarise: false);
        using var journal = JournalReader.Open(site.Folder.Path);
        for (var round = 0; round < 150; round++)
        {
            var fromMs = StartMs + AnyOffsetMs() - 20_000;
            var (toMs, points) = (fromMs + AnyOffsetMs(), 1 + random.Next(random.Next(2) == 0 ? 5 : 700));

            using var buckets = journal.Summarise(fromMs, toMs, points, longestUnsummarisedMs: 0);

            Assert.True(buckets.Complete);
            Assert.Equal(Math.Min(points, (toMs - fromMs) / 2000), buckets.Count);
            var inside = records.Where(record => record.TimeUtcMs >= fromMs && record.TimeUtcMs < toMs).OrderBy(record => record.TimeUtcMs)
                .ToList();
            for (int bucket = 0, first = 0; bucket < buckets.Count; bucket++)
            {
                var own = inside.Skip(first).TakeWhile(record => record.TimeUtcMs < buckets.StartMs(bucket + 1)).ToList();
                long[] known = [.. own.Select(record => (long)record.DeviationMhz).Where(deviationMhz => deviationMhz != Unknown.Value)];
                first += own.Count;
                Assert.Equal(own.Count, buckets[bucket][Total.Steps]);
                Assert.Equal(
                    known.Length == 0 ? default : new Spread(known.Length, known.Min(), known.Max(), known.Sum()),
                    buckets[bucket][Quantity.DeviationMhz]);
            }
        }
    }

    [Fact]
    public async Task One_record_keeps_its_peak_in_400_days_and_a_gap_is_null()
    {
        var peak = Records.At(StartMs + (100 * DayMs)) with { DeviationMhz = -251, MeasuredW = -1_100_000, Alert = true };
        Add(site.Folder.Path, [Records.Step(0), peak, Records.At(peak.TimeUtcMs + 2000)]);

        var history = await GetAsync(
            $"/api/history?from=2026-03-01T12:00:00Z&to={Iso(StartMs - (60 * MinuteMs) + (400 * DayMs))}&points=400");

        // 0.1 MW is charged beside the response, so 1.1 MW of injection delivers 1.2. The band is that of 1 MW in 2 MWh.
        string? At(string column, int point) =>
            JsonElement.Parse(history.Text(column)!)[point] is { ValueKind: JsonValueKind.Number } value ? $"{value}" : null;
        Assert.Equal(
            ("86400", "True", 400), (history.Text("step_seconds"), history.Text("complete"), history.GetProperty("time").GetArrayLength()));
        Assert.Equal(
            ["1781006400", "49.749", "49.9", "-1.1", "1.2", "45", "1", "21.9298", "80.2083"],
            "time frequency_hz.min frequency_hz.max dp_measured_mw.min fcr_delivered_mw.max soc_percent.mean"
                .Split(' ').Concat(["fcr_volume_mw", "band_low_percent", "band_high_percent"]).Select(column => At(column, 100)));
        Assert.Null(At("frequency_hz.min", 99));
        Assert.Equal(["alert_state 2026-06-09T12:00:00Z 2026-06-10T12:00:00Z Alert State"], Marks(history));
    }

    [Fact]
    public async Task A_journal_without_summaries_says_so_until_fcrd_has_made_them()
    {
        Add(site.Folder.Path, Enumerable.Range(0, 11_000).Select(step => Records.At(StartMs + (step * MinuteMs))), summarise: false);
        using (var journal = JournalReader.Open(site.Folder.Path))
        {
            using var week = journal.Summarise(StartMs, StartMs + (8 * DayMs), 1, History.LongestUnsummarisedMs);
            using var day = journal.Summarise(StartMs, StartMs + DayMs, 1, History.LongestUnsummarisedMs);
            Assert.Equal((false, true, 1440), (week.Complete, day.Complete, day[0][Total.Steps]));
        }

        await Eventually.TrueAsync(
            async () => await GetAsync("/api/report?from=2026-03-01&to=2026-04-01") is var report
                && (report.Text("complete"), report.Text("recorded_seconds")) == ("True", "22000"),
            () => "Not summarised.");
    }

    [Fact]
    public void A_summary_expires_with_the_last_of_its_records()
    {
        Add(site.Folder.Path, Enumerable.Range(0, 45).Select(Records.Step));
        Add(site.Folder.Path, Enumerable.Range(45, 45).Select(Records.Step));
        using var file = JournalFile.Open(site.JournalPath, writable: true);

        file.DropThrough(45);

        Assert.Equal(
            [(MinuteMs, StartMs + MinuteMs), (MinuteMs, StartMs + (2 * MinuteMs)), (15 * MinuteMs, StartMs),
                (240 * MinuteMs, StartMs - (60 * MinuteMs))],
            file.Database.Rows("SELECT span_ms, start_ms FROM summary", row => (row.GetInt64(0), row.GetInt64(1))));
    }

    [Fact]
    public async Task Marks_and_lists_pair_each_beginning_with_its_end_also_outside_the_period()
    {
        static (long, string, string) Alarm(int minute, string name, bool active) =>
            (StartMs + (minute * MinuteMs), "alarm",
                $"'name':'{name}','subject':'meter 1','active':{(active ? "true" : "false")},'detail':'','advice':''");
        AddEvents(
            site.Folder.Path,
            Alarm(-90, "soc_counted", true),
            Alarm(-80, "soc_counted", false),
            Alarm(-70, "meter_failed", true),
            (StartMs - (45 * MinuteMs), "block_ordered",
                "'start':'2026-03-01T13:15:00Z','end':'2026-03-01T13:30:00Z','mw':-0.2,'side':'sell'"),
            Alarm(5, "no_frequency", true),
            Alarm(6, "no_frequency", false),
            Alarm(200, "meter_failed", false),
            Alarm(300, "no_frequency", true),
            Alarm(301, "no_frequency", false));
        const string Hour = "from=2026-03-01T14:00&to=2026-03-01T15:00:00+01:00";

        Assert.Equal(
            [
                "alarm 2026-03-01T13:05:00Z 2026-03-01T13:06:00Z no frequency (meter 1)",
                "alarm 2026-03-01T11:50:00Z 2026-03-01T16:20:00Z meter failed (meter 1)",
                "block 2026-03-01T13:15:00Z 2026-03-01T13:30:00Z sell 0.2 MW",
            ],
            Marks(await GetAsync($"/api/history?{Hour}")));
        Assert.Equal(
            ["no_frequency critical 2026-03-01T18:01:00Z", "no_frequency critical 2026-03-01T13:06:00Z"],
            (await GetAsync("/api/alarms?limit=2")).EnumerateArray()
                .Select(alarm => $"{alarm.Text("name")} {alarm.Text("severity")} {alarm.Text("until")}"));
    }

    [Fact]
    public async Task A_report_adds_up_an_hour_and_counts_the_time_without_fcrd_as_undelivered()
    {
        // 30 min at 0.5 MW requested and 0.45 delivered, 15 min blind, and then 15 min without fcrd.
        Add(site.Folder.Path, [
            .. Enumerable.Range(0, 900).Select(step => Records.Step(step) with { MeasuredW = -350_000 }),
            .. Enumerable.Range(900, 450).Select(step => Records.Blind(Records.Step(step).TimeUtcMs)),
        ]);
        AddEvents(
            site.Folder.Path,
            (StartMs - (60 * MinuteMs), "block_ordered", "'start':'2026-03-01T13:00:00Z','end':'2026-03-01T13:15:00Z','mw':0.1"),
            (StartMs - (30 * MinuteMs), "block_ordered", "'start':'2026-03-01T13:30:00Z','end':'2026-03-01T13:45:00Z','mw':-0.2"),
            (StartMs, "block_ordered", "'start':'2026-03-01T14:00:00Z','end':'2026-03-01T14:15:00Z','mw':0.25"),
            (StartMs + (75 * MinuteMs), "block_undelivered", "'start':'2026-03-01T13:30:00Z','mw':-0.2,'missing_mwh':-0.05"),
            (StartMs + (75 * MinuteMs), "gap",
                "'since':'2026-03-01T13:45:00Z','until':'2026-03-01T14:15:00Z','volume_mw':1,'owed_seconds':1800"));

        var report = JsonElement.Parse(PeriodReport.Json(site.Folder.Path, StartMs, StartMs + (60 * MinuteMs)));

        const string Expected = "recorded_seconds=2700 measurement_availability_percent=50 owed_seconds=3600 delivering_seconds=1800 "
            + "availability_percent=50 owed_mw_hours=1 requested_up_mwh=0.25 delivered_up_mwh=0.225 mean_error_mw=0.05 charged_mwh=0 "
            + "discharged_mwh=0.175 blocks.count=2 blocks.bought_mwh=0.025 blocks.sold_mwh=0.05 blocks.undelivered_mwh=0.05";
        Assert.Equal(
            Expected.Split(' '), Expected.Split(' ').Select(pair => pair.Split('=')[0]).Select(name => $"{name}={report.Text(name)}"));
        Assert.Equal(report.GetRawText(), (await GetAsync("/api/report?from=2026-03-01T14:00&to=2026-03-01T15:00")).GetRawText());
    }

    /// <summary>
    /// A capacity test holds from 60 to 180 s upward and from 300 to 420 s downward. Three short windows in a hold fail it.
    /// </summary>
    [Theory]
    [InlineData(20, 0, "followed", "24 of 24 windows of 10 s were measured, and 2 were under 1 MW. The lowest was 0.9 MW.")]
    [InlineData(30, 0, "fell_short", "24 of 24 windows of 10 s were measured, and 3 were under 1 MW. The lowest was 0.9 MW.")]
    [InlineData(0, 40, "unknown", "20 of 24 windows of 10 s were measured, and 0 were under 1 MW. The lowest was 1.02 MW.")]
    public async Task A_past_test_has_the_sites_own_verdict_until_the_judges_is_handed_in(
        int shortS, int missingS, string result, string summary)
    {
        // The baseline is 0.2 MW: 0.2 measured, less 0.1 for energy management, plus 0.1 requested.
        int SuppliedW(int second) =>
            second < 0 ? 0 : second >= 60 && second < 60 + shortS ? 900_000 : second < 200 ? 1_020_000 : -1_020_000;
        Add(site.Folder.Path, Enumerable.Range(-80, 290 - (missingS / 2))
            .Select(step => Records.Step(step) with { RequestedW = 100_000, MeasuredW = 200_000 - SuppliedW(2 * step) }));
        AddEvents(site.Folder.Path, (
            StartMs + 420_000, "test_ended",
            "'kind':'capacity','signal':'2026-03-01T12:58:00Z','start':'2026-03-01T13:00:00Z','mw':1,'ending':'completed'"));

        var test = Assert.Single((await GetAsync("/api/tests")).EnumerateArray());

        Assert.Equal(
            (result, summary, "2026-03-01T13:07:00Z"), (test.Text("verdict.result"), test.Text("verdict.summary"), test.Text("end")));
        const string Verdict = """{"start":"2026-03-01T14:00","passed":false,"summary":"0.1 MW – missing"}""";
        Assert.Equal(
            HttpStatusCode.Conflict, (await site.SendAsync("PUT", "/api/tests/verdict", Verdict.Replace("14:00", "15:00"))).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await site.SendAsync("PUT", "/api/tests/verdict", "[]")).Status);
        Assert.Equal(HttpStatusCode.OK, (await site.SendAsync("PUT", "/api/tests/verdict", Verdict)).Status);
        await Eventually.TrueAsync(async () => (await GetAsync("/api/tests"))[0].Text("verdict.summary") == "0.1 MW – missing", () =>
            "Not kept.");
    }

    [Theory]
    [InlineData("history?from=soon", "from: ")]
    [InlineData("history?from=2026-03-02&to=2026-03-01", "to must be after from")]
    [InlineData("history?from=1999-01-01&to=2099-01-01", "at most 3660 days")]
    [InlineData("history?points=0", "points must be")]
    [InlineData("history?form=now", "no parameter 'form'")]
    [InlineData("export?columns=mood", "the nearest is 'mode'")]
    [InlineData("export?what=all", "what must be")]
    public async Task A_wrong_question_is_refused_with_its_cause(string path, string cause)
    {
        var (status, body) = await site.Start().SendAsync("GET", $"/api/{path}");

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, JsonElement.Parse(body).Text("message"));
    }

    [Fact]
    public async Task Export_over_HTTP_gives_more_columns_and_its_warnings()
    {
        Add(site.Folder.Path, [Records.Step(0), Records.Blind(StartMs + 10_000)]);

        var lines = (await site.Start().SendAsync("GET", "/api/export?columns=test_phase,mode,meter,in_service&notes=1")).Body.Split('\n');

        Assert.EndsWith(",soc_percent,mode,test_phase,meter,in_service", lines[0]);
        Assert.EndsWith(",45,normal,none,1,1", lines[1]);
        Assert.EndsWith(",,unavailable,none,,1", lines[2]);
        Assert.Equal("# warning: 8 s have no record, in 1 gap; the longest is 8 s from 2026-03-01 14:00:02 CET.", lines[3]);
    }

    private static IEnumerable<string> Marks(JsonElement history) => history.GetProperty("marks").EnumerateArray()
        .Select(mark => $"{mark.Text("kind")} {mark.Text("start")} {mark.Text("end")} {mark.Text("label")}");

    private async Task<JsonElement> GetAsync(string path)
    {
        var (status, body) = await (site.IsRunning ? site : site.Start()).SendAsync("GET", path);
        Assert.True(status == HttpStatusCode.OK, body);
        return JsonElement.Parse(body);
    }
}
