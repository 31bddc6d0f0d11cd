using System.Globalization;
using System.Text.Json;
using FcrController.Api;
using FcrController.Core;
using FcrController.Host;
using FcrController.Journal;
using FcrController.Site.Ports;
using FcrController.SiteFile;
using FcrController.Telemetry;
using FcrController.TestSupport;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.EndToEnd.Tests.Telemetry;

/// <summary>What an operator sees of the real control loop, with the bench for its devices.</summary>
public sealed class OperationTests : IDisposable
{
    private readonly Desk desk = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose()
    {
        http.Dispose();
        desk.Dispose();
    }

    [Fact]
    public async Task After_a_kill_that_damaged_the_schedule_the_gap_is_journaled_and_the_outage_drafted_until_a_schedule_is_back()
    {
        File.WriteAllText(desk.SiteFile, File.ReadAllText(desk.SiteFile).Replace("fcr_mw = 1.0", "fcr_mw = 1.0\nvolume = 'schedule'"));
        await desk.StartBenchAsync("--step", "-100");
        var first = desk.StartController();
        await UntilAsync(status => status.GetProperty("mode").GetString() == "idle");
        await SendScheduleAsync();
        await Eventually.TrueAsync(() => Export(ExportKind.Trace).Contains(",0.8,0.4,"), () => Export(ExportKind.Trace));
        first.Kill();
        File.WriteAllText(desk.Folder.PathOf("state/instructions.state"), "damaged");
        await Task.Delay(2 * Contract.TimeStepMs, TestContext.Current.CancellationToken);

        desk.StartController();

        var status = await UntilAsync(status => status.GetProperty("forced_outage").ValueKind == JsonValueKind.Object);
        Assert.Equal("unavailable", status.GetProperty("mode").GetString());
        Assert.Contains("unable to deliver its 0.8 MW", status.GetProperty("forced_outage").GetProperty("notice").GetString());
        Assert.Contains("schedule lost", status.GetProperty("forced_outage").GetProperty("cause").GetString());
        Assert.Matches("\"event\":\"gap\",.*\"volume_mw\":0.8,", Export(ExportKind.Events));
        await SendScheduleAsync();
        await UntilAsync(status => status.GetProperty("condition").GetProperty("delivering").GetBoolean());

        // The return to delivery is kept sample by sample: 100 mHz asks for half of the 0.8 MW.
        await Eventually.TrueAsync(
            () => Export(ExportKind.Samples) is var samples
                && samples.Contains(",frequency,meter 1,49.9,\n") && samples.Contains(",acknowledged,inverter 1,,-0.4\n"),
            () => Export(ExportKind.Samples));
    }

    [Fact]
    public async Task A_block_that_the_site_orders_is_in_the_status_the_API_and_the_metrics_beside_its_devices()
    {
        await desk.StartBenchAsync("--soc", "10", "--step", "0");
        var site = SiteDescription.Load(desk.SiteFile);
        var clock = new SkippingClock();
        Directory.CreateDirectory(site.Telemetry.StorageDirectory);
        await using var telemetry = new SiteTelemetry(site, NullLoggerFactory.Instance);
        using var control = new ControlThread(site.Site, site.Telemetry.StorageDirectory, clock, null, telemetry);
        control.Start();
        telemetry.Start(control);
        await using var api = new SiteApi(telemetry, control, site.Telemetry.ReadSecrets());
        await UntilAsync(status => status.GetProperty("mode").GetString() == "normal");

        var gateMs = clock.SkipToJustBeforeAQuarterHour();

        // An hour ahead, and with all the 0.25 MW that the volume leaves free, because the battery is far below its band.
        var status = await UntilAsync(status => status.GetProperty("blocks").GetArrayLength() > 0);
        var block = status.GetProperty("blocks").EnumerateArray().Last();
        Assert.Equal(gateMs + 3_600_000, block.GetProperty("start").GetDateTimeOffset().ToUnixTimeMilliseconds());
        Assert.EndsWith("\"mw\":0.25,\"side\":\"buy\"}", block.GetRawText());
        Assert.Contains(block.GetRawText(), await GetAsync("api/blocks"));
        Assert.Contains("\nfcr_next_block_watts 250000\n", await GetAsync("metrics"));
        var devices = status.GetProperty("devices").EnumerateArray().ToDictionary(device => device.GetProperty("name").GetString()!);
        Assert.Equal(50, devices["meter 1"].GetProperty("frequency_hz").GetDouble());
        Assert.Equal(10, devices["inverter 1"].GetProperty("soc_percent").GetDouble(), tolerance: 0.5);
        control.RequestStop();
        await control.Ended;
    }

    /// <summary>systemd names the stream by its device and inode, as stat gives them. Our parent is not systemd either way.</summary>
    [Theory]
    [InlineData("$(stat -L -c %d:%i /proc/$$/fd/1)", @"(?m)^<6>Controlling site\.$")]
    [InlineData("8:1", @"(?m)^\d{4}-\d\d-\d\d [\d:]+ CES?T info: Controlling site\.$")]
    public async Task Lines_have_syslogs_level_if_they_go_to_the_systems_journal_and_otherwise_a_time(string stream, string line)
    {
        var fcrd = Path.Combine(AppContext.BaseDirectory, "fcrd.dll");

        var controller = desk.Start(
            "sh", "-c", $"export JOURNAL_STREAM={stream}; exec dotnet \"$0\" run --site \"$1\"", fcrd, desk.SiteFile);

        await desk.UntilAsync(() => controller.Output.Contains("Controlling", StringComparison.Ordinal));
        Assert.Matches(line, controller.Output);
    }

    private string Export(ExportKind kind)
    {
        using var output = new StringWriter();
        JournalExport.Write(desk.Folder.PathOf("state"), new ExportRequest(0, long.MaxValue, kind), output);
        return output.ToString();
    }

    private async Task SendScheduleAsync()
    {
        var start = DateTimeOffset.UtcNow.ToString("yyyy-MM-dd'T'HH:00'Z'", CultureInfo.InvariantCulture);
        using var body = new StringContent($$"""[{"start":"{{start}}","end":"2099-01-01T00:00Z","mw":0.8}]""");
        http.DefaultRequestHeaders.Authorization = new("Bearer", Desk.Token);
        (await http.PutAsync(new Uri($"http://127.0.0.1:{desk.WebPort}/api/schedule"), body)).EnsureSuccessStatusCode();
    }

    /// <summary>Empty while nothing listens.</summary>
    private async Task<string> GetAsync(string path)
    {
        try
        {
            return await http.GetStringAsync(new Uri($"http://127.0.0.1:{desk.WebPort}/{path}"));
        }
        catch (HttpRequestException)
        {
            return "";
        }
    }

    private async Task<JsonElement> UntilAsync(Func<JsonElement, bool> condition)
    {
        var status = "";
        await Eventually.TrueAsync(async () =>
            (status = await GetAsync("api/status")).Length > 0 && condition(JsonElement.Parse(status)), () => status);
        return JsonElement.Parse(status);
    }

    private sealed class SkippingClock : IClock
    {
        private readonly SystemClock real = new();
        private long skippedMs;

        public long MonotonicMs => real.MonotonicMs;

        public long UtcMs => real.UtcMs + Interlocked.Read(ref skippedMs);

        public bool UtcTrusted => true;

        /// <summary>Returns that quarter-hour's start.</summary>
        public long SkipToJustBeforeAQuarterHour()
        {
            var startMs = Whole.RoundUp(UtcMs + 60_000, Contract.QuarterHourMs);
            Interlocked.Add(ref skippedMs, (startMs - 5_000 - UtcMs) / Contract.TimeStepMs * Contract.TimeStepMs);
            return startMs;
        }
    }
}
