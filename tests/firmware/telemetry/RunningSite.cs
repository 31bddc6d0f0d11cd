using System.Collections.Concurrent;
using System.CommandLine;
using System.Net;
using System.Text.Json;
using FcrController.Api;
using FcrController.CommandLine;
using FcrController.Core.EliaTests;
using FcrController.Host;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Ports;
using FcrController.SiteFile;
using FcrController.TestSupport;
using Microsoft.Extensions.Logging;

namespace FcrController.Telemetry.Tests;

/// <summary>Real telemetry, whose commands go to a real site loop. The test makes the records, and says how much time passes.</summary>
internal sealed class RunningSite : IAsyncDisposable
{
    public const string Token = "a-token-for-the-tests";

    private readonly ScratchFolder folder = new();
    private readonly HandClock clock = new();
    private readonly LogLines log = new();
    private ControlThread? control;
    private SiteTelemetry? telemetry;
    private SiteApi? api;

    /// <param name="tables">Follows [web] in the site file.</param>
    public RunningSite(string tables = "", string name = "Reference site", string listen = "127.0.0.1:0", bool token = true)
    {
        folder.Write("token", Token + "\n");
        File = folder.Write("site.toml", $"""
            [delivery_point]
            name = '''{name}'''
            fcr_mw = 1.0
            volume = "schedule"
            [battery]
            power_mw = 1.25
            energy_mwh = 2.0
            [storage]
            directory = "."
            keep_days = 1
            [web]
            listen = "{listen}"
            {(token ? "token_file = 'token'" : "")}
            {tables}
            """);
    }

    public string File { get; }

    public ScratchFolder Folder => folder;

    public string JournalPath => JournalFile.PathIn(folder.Path);

    public SiteTelemetry Telemetry => telemetry!;

    public Task<Uri> WebAddress => api!.WebAddress;

    public bool IsRunning => control is not null;

    public IEnumerable<string> Log => log.Lines;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public RunningSite Start()
    {
        var site = SiteDescription.Load(File);
        var secrets = site.Telemetry.ReadSecrets();
        telemetry = new SiteTelemetry(site, new LoggerFactory([log]), clock);
        control = new ControlThread(site.Site, folder.Path, new TrustedClock(), null, new TestEndings(telemetry));
        control.Start();
        telemetry.Start(control);
        api = new SiteApi(telemetry, control, secrets);
        return this;
    }

    public async Task StopAsync()
    {
        if (control is not null)
        {
            control.RequestStop();
            await control.Ended;
            control.Dispose();
            await Telemetry.DrainAsync();
            await api!.DisposeAsync();
            await Telemetry.DisposeAsync();
            control = null;
        }
    }

    public void Pass(TimeSpan time) => clock.Pass(time);

    public async Task RecordAsync(params IEnumerable<SiteRecord> records)
    {
        foreach (var batch in records.Chunk(400))
        {
            var steps = Telemetry.Live.Steps + batch.Length;
            Array.ForEach(batch, record => Telemetry.Recorded(ref record));
            await Eventually.TrueAsync(() => Telemetry.Live.Steps == steps, () => "The records were not taken.");
        }
    }

    public Task RecordStepsAsync(int first, int count) => RecordAsync(Enumerable.Range(first, count).Select(Records.Step));

    public Task AlarmAsync(OwnAlarm alarm, bool active = true) => Eventually.TrueAsync(
        () => Telemetry.Live.Alarms.All.Exists(standing => standing.Name == alarm.Name) == active,
        () => $"{alarm.Name} is not {active}: {string.Join(", ", Telemetry.Live.Alarms.All)}");

    public void Raise(AlarmKind kind, string subject, string detail = "")
    {
        var alarm = new Alarm(kind, subject) { Detail = detail };
        alarm.Follow(true, 0);
        alarm.Follow(true, 10_000);
        Telemetry.AlarmChanged(alarm);
    }

    /// <summary>Always over loopback, whatever the site listens on.</summary>
    public async Task<(HttpStatusCode Status, string Body)> SendAsync(
        string method, string path, string? body = null, string? token = Token, Action<HttpRequestMessage>? change = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(await WebAddress, path));
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        change?.Invoke(request);
        using var response = await Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<JsonElement> StatusAsync() => JsonElement.Parse((await SendAsync("GET", "/api/status")).Body);

    public Task<CommandOutcome> RunAsync(Command command, params string[] args) =>
        CommandOutcome.OfAsync(command, [command.Name, .. args, "--site", File]);

    /// <summary>Without the header.</summary>
    public Task<string[]> RowsAsync() => Task.FromResult<string[]>([.. Exported(ExportKind.Trace).Skip(1)]);

    public Task JournaledAsync(int rows) =>
        Eventually.TrueAsync(async () => (await RowsAsync()).Length == rows, () => $"The journal does not have {rows} rows.");

    public Task<JsonElement[]> EventsAsync(string kind) => Task.FromResult<JsonElement[]>(
        [.. Exported(ExportKind.Events).Select(line => JsonElement.Parse(line)).Where(happening => happening.Text("event") == kind)]);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Http.Dispose();
        folder.Dispose();
    }

    /// <summary>Nothing while there is no journal yet.</summary>
    private string[] Exported(ExportKind kind)
    {
        try
        {
            return Journals.Export(folder.Path, kind).Lines;
        }
        catch (BadInputException)
        {
            return [];
        }
    }

    /// <summary>Its monotonic time stands still, so that no record goes stale because the machine is slow.</summary>
    private sealed class HandClock : TimeProvider
    {
        private long passedTicks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public void Pass(TimeSpan time) => Interlocked.Add(ref passedTicks, time.Ticks);

        public override long GetTimestamp() => 1 + Interlocked.Read(ref passedTicks);
    }

    private sealed class LogLines : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
        }
    }

    private sealed class TrustedClock : IClock
    {
        public long MonotonicMs => Environment.TickCount64;

        public long UtcMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

        public bool UtcTrusted => true;
    }

    private sealed class TestEndings(SiteTelemetry telemetry) : ISiteListener
    {
        public void TestEnded(TestRequest test, TestEnding ending) => telemetry.TestEnded(test, ending);

        public void Recorded(ref SiteRecord record)
        {
        }

        public void AlarmChanged(Alarm alarm)
        {
        }

        public void BlockOrdered(long startUtcMs, int powerW)
        {
        }

        public void BlockUndelivered(long startUtcMs, int powerW, long missingJ)
        {
        }
    }
}
