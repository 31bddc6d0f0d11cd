using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using FcrController.Pool.Tests.World;
using FcrController.TestSupport;
using Microsoft.Playwright;
using MQTTnet;
using MQTTnet.Protocol;
using static FcrController.Pool.Tests.Live.Rig;
using static Microsoft.Playwright.Assertions;

namespace FcrController.Pool.Tests.Live;

/// <summary>The pool's HTTP, MQTT and Modbus faces, with its embedded broker.</summary>
public sealed partial class ApiTests
{
    private const string Markup = "<img src=x onerror=alert(1)> &amp;";
    private const string MarkupSite = $"[[site]]\nname = \"{Markup}\"\ntopic = \"fcr/odd\"\nfcr_mw = 1\n";

    private static readonly DateTimeOffset End = DateTime.UtcNow.Date.AddDays(2);

    [Fact]
    public async Task Sums_go_out_by_MQTT_Modbus_and_metrics_and_bad_writes_change_nothing()
    {
        await using var rig = new Rig();
        var modbusPort = Loopback.FreePort();
        rig.AddSite("a", _ => -100, poolKeys: "virtual_delivery_point = \"depots\"");
        rig.StartInside($"[modbus_server]\nlisten = \"127.0.0.1:{modbusPort}\"");
        await rig.OweAsync(0.4, End);
        ConcurrentDictionary<string, JsonElement> newest = [];
        using var client = await ConnectAsync(rig, newest);
        foreach (var topic in (string[])["fcrpool/north/record", "fcrpool/north/vdp/depots/record"])
        {
            await rig.UntilAsync(_ => newest.TryGetValue(topic, out var sum) && sum.GetProperty("complete").GetBoolean()
                && IsNear(sum.GetProperty("dp_measured_mw").GetDouble(), -0.2));
        }

        await client.SubscribeAsync("fcr/+/record", cancellationToken: TestContext.Current.CancellationToken);
        await rig.UntilAsync(status => newest.TryGetValue("fcr/a/record", out var record) && status.GetProperty("complete").GetBoolean()
            && status.GetProperty("time_utc").GetString() == record.GetProperty("time_utc").GetString());

        // Mosquitto's own client leaves its id to the broker.
        foreach (var version in (string[])["311", "5"])
        {
            var heard = await ChildProcess.RunAsync(
                "mosquitto_sub", "-h", "127.0.0.1", "-p", $"{rig.BrokerPort}", "-V", version, "-t", "fcrpool/north/status", "-C", "1");
            Assert.Contains("\"online\":true", heard.Output + heard.Error);
        }

        var poll = await ChildProcess.RunAsync("mbpoll", "-1", "-0", "-p", $"{modbusPort}", "-t", "4:int", "-B", "-r", "56", "127.0.0.1");
        Assert.Matches(@"\[56\]:\s+400000", poll.Output);

        (string Method, string Path, string Body, HttpStatusCode Status)[] refused =
        [
            ("PUT", "/api/obligation", """[{"start":"2099-01-01T00:00Z","end":"2099-01-01T01:00Z","mw":-1}]""", HttpStatusCode.BadRequest),
            ("PUT", "/api/obligation", """[{"start":"2099-01-01T00:05Z","end":"2099-01-01T01:00Z","mw":1}]""", HttpStatusCode.BadRequest),
            ("PUT", "/api/obligation", """[{"start":"2020-01-01T00:00Z","end":"2020-01-01T01:00Z","mw":1}]""", HttpStatusCode.BadRequest),
            ("PUT", "/api/obligation", "", HttpStatusCode.BadRequest),
            ("PUT", "/api/trades/traded", "{}", HttpStatusCode.BadRequest),
            ("POST", "/api/tests", """{"kind":"capacity","sites":"a"}""", HttpStatusCode.BadRequest),
            ("POST", "/api/tests", """{"kind":1,"kind":2}""", HttpStatusCode.BadRequest),
            ("POST", "/api/tests", """{"kind":"capacity","mw":"\ud800"}""", HttpStatusCode.BadRequest),
            ("DELETE", "/api/tests/current", "", HttpStatusCode.Conflict),
            ("PUT", "/api/outage/notified", "", HttpStatusCode.Conflict),
        ];
        foreach (var (method, path, body, status) in refused)
        {
            Assert.Equal((body, status), (body, await rig.SendAsync(method, path, body)));
            Assert.Equal(HttpStatusCode.Unauthorized, await rig.SendAsync(method, path, "[]", token: "another"));
        }

        var metrics = await rig.GetAsync("/metrics");
        Assert.Contains("\nfcrpool_obligation_watts 400000\n", metrics);
        var rules = File.ReadAllText(Repository.PathOf("examples/pool/alerts.yml"));
        Assert.All(MetricName().Matches(rules).Select(name => name.Value).Except(["fcrpool_forced_outage_deadline_timestamp_seconds"]),
            name => Assert.Contains($"# TYPE {name} ", metrics));
        foreach (var path in JsonElement.Parse(await rig.GetAsync("/api/openapi.json")).GetProperty("paths").EnumerateObject())
        {
            if (path.Value.TryGetProperty("get", out _))
            {
                Assert.NotEmpty(await rig.GetAsync(path.Name));
            }
        }
    }

    [Fact]
    public async Task The_alert_rules_pass_their_tests()
    {
        var outcome = await ChildProcess.RunAsync("promtool", "test", "rules", Repository.PathOf("examples/pool/alerts.test.yml"));
        Assert.True(outcome.ExitStatus == 0, outcome.Output + outcome.Error);
    }

    [Fact]
    public async Task On_a_phone_the_page_shows_the_worst_site_first_and_an_operator_marks_a_trade_and_an_outage()
    {
        await using var rig = new Rig();
        rig.AddSite("a", _ => -100);
        rig.StartInside(MarkupSite);
        await rig.OweAsync(0.8, End);
        ConcurrentDictionary<string, JsonElement> newest = [];
        using var client = await ConnectAsync(rig, newest);
        var nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var start = SimulatedSite.Iso(((nowMs / SimulatedPool.QuarterMs) + 1) * SimulatedPool.QuarterMs);
        var block = $$"""{"time_utc":"{{SimulatedSite.Iso(nowMs)}}","event":"block_ordered","start":"{{start}}","mw":-0.25}""";
        await rig.UntilAsync(status => status.GetProperty("hears_sites").GetBoolean());
        await client.PublishStringAsync(
            "fcr/odd/block", block, MqttQualityOfServiceLevel.AtLeastOnce, false, TestContext.Current.CancellationToken);

        using var playwright = await Playwright.CreateAsync();
        var chromium = Environment.GetEnvironmentVariable("FCR_CHROMIUM") ?? "/usr/bin/chromium";
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 360, Height = 740 } });
        SetDefaultExpectTimeout(90_000);
        page.SetDefaultTimeout(90_000);
        ConcurrentBag<string> faults = [];
        page.PageError += (_, fault) => faults.Add(fault);
        await page.GotoAsync($"http://127.0.0.1:{rig.WebPort}/");

        await Expect(page.Locator("#headline")).ToHaveTextAsync("0.300 MW of the 0.800 MW owed now is not covered.");
        await Expect(page.Locator("#sites td:first-child")).ToHaveTextAsync([Markup, "a"]);
        await Expect(page.Locator("#notice")).ToContainTextAsync($"{Markup} (silent)");
        await Expect(page.Locator("#trades")).ToContainTextAsync("sell 0.2 MW");
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await page.GetByText("Mark traded").ClickAsync();
        await page.Locator("#confirm").GetByLabel("Token").FillAsync(Token);
        await page.Locator("#confirm-go").ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Close" }).ClickAsync();
        await page.Locator("#notified").ClickAsync();
        await page.Locator("#confirm-go").ClickAsync();
        await Expect(page.Locator("#outage-state")).ToContainTextAsync("Elia was notified.");
        await rig.UntilAsync(status => !HasAlarm(status, "trade_due")
            && newest["fcrpool/north/trades"].GetProperty("trades")[0].GetProperty("traded_mw").GetDouble() == -0.2);
        Assert.Empty(faults);
    }

    private static async Task<IMqttClient> ConnectAsync(Rig rig, ConcurrentDictionary<string, JsonElement> newest)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += arrival =>
        {
            newest[arrival.ApplicationMessage.Topic] = JsonElement.Parse(arrival.ApplicationMessage.ConvertPayloadToString());
            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", rig.BrokerPort).Build());
        await client.SubscribeAsync("fcrpool/#");
        return client;
    }

    [GeneratedRegex("fcrpool_[a-z_]+")]
    private static partial Regex MetricName();
}
