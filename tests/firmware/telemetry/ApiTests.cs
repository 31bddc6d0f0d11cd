using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using FcrController.Journal.Events;
using FcrController.Site.Alarms;
using FcrController.Site.Messages;
using FcrController.TestSupport;
using FcrController.Web.Http;
using static System.Net.HttpStatusCode;

namespace FcrController.Telemetry.Tests;

public sealed class ApiTests
{
    private const string Schedule = """[{"start":"2099-03-01T13:00:00Z","end":"2099-03-01T14:00:00Z","mw":0.8}]""";

    [Fact]
    public async Task Status_has_the_record_at_its_top_and_never_passes_off_an_old_one()
    {
        await using var site = new RunningSite().Start();
        Assert.Equal("True", (await site.StatusAsync()).Text("stale"));
        await site.RecordStepsAsync(0, 1);

        // 0.855 MWh at 1 MW is 51.3 min. The band starts at 25 min ÷ 0.95 of 2 MWh, and ends 25 min × 0.95 below full.
        var fresh = await site.StatusAsync();
        Assert.Equal(
            ["False", "49.9", "-0.399123", "normal", "51.3", "21.9298", "80.2083"],
            "stale frequency_hz dp_measured_mw mode upward_minutes band_low_percent band_high_percent".Split(' ')
                .Select(name => fresh.Text(name)));
        await Eventually.TrueAsync(async () => (await site.SendAsync("GET", "/healthz")).Status == OK, () => "Not healthy.");

        site.Pass(TimeSpan.FromSeconds(6));

        var stale = await site.StatusAsync();
        Assert.All(RecordMessage.TraceHeader.Split(','), name => Assert.Null(stale.Text(name)));
        Assert.Equal(
            ("True", "2026-03-01T13:00:00Z", "6"), (stale.Text("stale"), stale.Text("last_record_utc"), stale.Text("age_seconds")));
        Assert.Equal(ServiceUnavailable, (await site.SendAsync("GET", "/healthz")).Status);
        Assert.DoesNotContain("fcr_soc_ratio", (await site.SendAsync("GET", "/metrics")).Body);
    }

    [Fact]
    public async Task A_schedule_needs_the_token_is_applied_whole_and_is_journaled()
    {
        await using var site = new RunningSite().Start();
        foreach (var wrong in (string?[])[null, "a-token", RunningSite.Token + "s", new string('a', 600)])
        {
            Assert.Equal(Unauthorized, (await site.SendAsync("PUT", "/api/schedule", Schedule, wrong)).Status);
        }

        Assert.Equal("[]", (await site.SendAsync("GET", "/api/schedule", token: null)).Body);
        Assert.Equal(OK, (await site.SendAsync("PUT", "/api/schedule", Schedule)).Status);
        var tooMuch = await site.SendAsync("PUT", "/api/schedule", Schedule.Replace("0.8", "1.1", StringComparison.Ordinal));
        Assert.Equal(BadRequest, tooMuch.Status);
        Assert.Contains("fcr_mw", tooMuch.Body);
        Assert.Equal(Conflict, (await site.SendAsync("PUT", "/api/blocks", Schedule)).Status);
        await site.StopAsync();

        Assert.Equal(Schedule, (await site.Start().SendAsync("GET", "/api/schedule")).Body);
        Assert.Equal(
            [("accepted", Schedule), ("invalid", null), ("conflict", null)],
            (await site.EventsAsync("command")).Select(command => (command.Text("status"), command.Text("body"))));
        Assert.DoesNotContain(RunningSite.Token, await File.ReadAllTextAsync(site.JournalPath, TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_longest_schedule_fits_and_a_larger_body_is_refused(bool chunked)
    {
        await using var site = new RunningSite().Start();
        var first = new DateTimeOffset(2099, 1, 1, 0, 0, 0, TimeSpan.FromHours(1));
        var body = JsonSerializer.Serialize(Enumerable.Range(0, 4000)
            .Select(i => new { start = first.AddMinutes(15 * i), end = first.AddMinutes(15 * (i + 1)), mw = 0.5 }));
        async Task<HttpStatusCode> PutAsync(string text) => (await site.SendAsync("PUT", "/api/schedule", text, change: request =>
        {
            request.Headers.TransferEncodingChunked = chunked;
            request.Headers.ExpectContinue = true;
        })).Status;

        Assert.Equal(OK, await PutAsync(body));
        Assert.Equal(RequestEntityTooLarge, await PutAsync("[]".PadRight((512 * 1024) + 1)));
        Assert.Equal(4000, JsonElement.Parse((await site.SendAsync("GET", "/api/schedule")).Body).GetArrayLength());
    }

    [Fact]
    public async Task Without_a_token_file_every_write_is_refused()
    {
        await using var site = new RunningSite(token: false).Start();

        Assert.Equal(Forbidden, (await site.SendAsync("PUT", "/api/schedule", Schedule)).Status);
        Assert.Equal(Forbidden, (await site.SendAsync("PUT", "/api/schedule", Schedule, token: null)).Status);
    }

    [Theory]
    [InlineData("localhost:9", OK)]
    [InlineData("[::1]", OK)]
    [InlineData("localhost.example", Forbidden)]
    [InlineData("127.0.0.1.example", Forbidden)]
    public async Task On_loopback_a_foreign_host_header_is_refused(string host, HttpStatusCode expected)
    {
        await using var site = new RunningSite().Start();

        Assert.Equal(expected, (await site.SendAsync("GET", "/", change: request => request.Headers.Host = host)).Status);
    }

    [Fact]
    public async Task Beyond_loopback_reads_need_the_token()
    {
        await using var site = new RunningSite(listen: "0.0.0.0:0").Start();
        foreach (var path in (string[])["/", "/api/status", "/api/recent", "/metrics", "/healthz"])
        {
            var refused = await site.SendAsync("GET", path, token: null);
            Assert.Equal(Unauthorized, refused.Status);
            Assert.DoesNotContain("Reference site", refused.Body);
        }

        Assert.Equal("Reference site", (await site.StatusAsync()).Text("site"));
    }

    [Fact]
    public async Task A_port_in_use_is_an_alarm_until_it_comes_free()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        await using var site = new RunningSite(listen: $"{other.LocalEndpoint}").Start();
        await site.AlarmAsync(OwnAlarm.WebPort);

        other.Stop();

        Assert.Equal("[]", (await site.StatusAsync()).Text("alarms"));
    }

    [Fact]
    public async Task More_clients_than_places_all_get_their_turn_even_behind_silent_ones()
    {
        await using var site = new RunningSite().Start();
        var port = (await site.WebAddress).Port;
        var silent = Enumerable.Range(0, ConnectionGate.MostConnections).Select(_ => new TcpClient("127.0.0.1", port)).ToList();

        var answers = await Task.WhenAll(Enumerable.Range(0, 3 * ConnectionGate.MostConnections).Select(_ => site.StatusAsync()));

        Assert.All(answers, status => Assert.Equal("Reference site", status.Text("site")));
        silent.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task The_description_names_real_routes_and_every_member_of_their_answers()
    {
        await using var site = new RunningSite().Start();
        await site.Telemetry.Journal.LastRun;
        var description = JsonElement.Parse((await site.SendAsync("GET", "/api/openapi.json")).Body);
        foreach (var path in description.GetProperty("paths").EnumerateObject())
        {
            foreach (var method in path.Value.EnumerateObject())
            {
                var answer = await site.SendAsync(method.Name.ToUpperInvariant(), path.Name);
                Assert.DoesNotContain(answer.Status, new[] { NotFound, MethodNotAllowed });
            }
        }

        Assert.Equal(NotFound, (await site.SendAsync("GET", "/api/other")).Status);
        Assert.Equal(MethodNotAllowed, (await site.SendAsync("POST", "/api/schedule")).Status);
        foreach (var schema in (string[])["Status", "History", "Report"])
        {
            static IEnumerable<string> NamesIn(string json) => JsonElement.Parse(json).EnumerateObject().Select(member => member.Name);
            Assert.Equal(
                NamesIn((await site.SendAsync("GET", $"/api/{schema.ToLowerInvariant()}")).Body),
                NamesIn(description.Text($"components.schemas.{schema}.properties")!));
        }
    }

    [Fact]
    public async Task Prometheus_accepts_the_metrics_and_the_example_rules_use_only_those()
    {
        await using var site = new RunningSite(name: """A "quoted\" site""").Start();
        site.Raise(AlarmKind.MeterFailed, "meter 2");
        await site.RecordStepsAsync(0, 1);
        await Eventually.TrueAsync(() => site.Telemetry.Journal.AvailabilityPpm > 0, () => "No availability.");
        var metrics = (await site.SendAsync("GET", "/metrics")).Body;

        var lint = await ChildProcess.RunAsync("sh", "-c", "promtool check metrics < \"$0\"", site.Folder.Write("metrics", metrics));
        var rules = await ChildProcess.RunAsync("promtool", "test", "rules", Repository.PathOf("examples/fleet/alerts.test.yml"));

        Assert.True(lint.ExitStatus == 0 && rules.ExitStatus == 0, lint.Output + lint.Error + rules.Output + rules.Error);
        Assert.All(
            ["soc_ratio 0.45", "mode{mode=\"normal\"} 1", "alarm{name=\"meter_failed\",subject=\"meter 2\"} 1",
                "upward_reserve_seconds 3078"],
            sample => Assert.Contains($"\nfcr_{sample}\n", metrics));
        var used = File.ReadLines(Repository.PathOf("examples/fleet/alerts.yml")).SelectMany(line => line.Split(' ', '(', ')', '[', '{'))
            .Where(word => word.StartsWith("fcr_", StringComparison.Ordinal));
        Assert.Equal(
            ["fcr_forced_outage_deadline_timestamp_seconds", "fcr_mqtt_connected"],
            used.Where(name => !metrics.Contains($"\n{name}", StringComparison.Ordinal)).Distinct().Order());
    }
}
