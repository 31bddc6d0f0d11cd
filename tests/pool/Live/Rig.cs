using System.Net;
using System.Text.Json;
using FcrController.Bench;
using FcrController.Bench.Frequency;
using FcrController.Host;
using FcrController.Pool.Settings;
using FcrController.SiteFile;
using FcrController.TestSupport;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Pool.Tests.Live;

/// <summary>A site of 0.5 MW: its file, and the bench that plays its devices.</summary>
internal sealed record RigSite(string Name, string File, int WebPort, LiveBench Bench, bool IsBoard);

/// <summary>A pool and its sites on real sockets and real clocks, as processes or inside the test.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public const string Token = "a-token-for-the-pool-0123456789";

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly CancellationTokenSource stopping = new();
    private readonly List<ChildProcess> children = [];
    private readonly List<Task> hosts = [];
    private string siteTables = "";

    public Rig() => Folder.Write("token", Token);

    public ScratchFolder Folder { get; } = new();

    public int BrokerPort { get; } = Loopback.FreePort();

    public int WebPort { get; } = Loopback.FreePort();

    public List<RigSite> Sites { get; } = [];

    public string PoolFile => Folder.PathOf("pool.toml");

    public double InjectedMw => -Sites.Sum(site => site.Bench.Status.PowerW) / 1e6;

    private string Mqtt => $"[mqtt]\nurl = \"mqtt://127.0.0.1:{BrokerPort}\"";

    public static bool IsNear(double value, double expected) => Math.Abs(value - expected) < 0.005;

    public static bool HasAlarm(JsonElement status, string name) =>
        status.GetProperty("alarms").EnumerateArray().Any(alarm => alarm.GetProperty("name").GetString() == name);

    public static bool Injects(RigSite site, double mw) => IsNear(-site.Bench.Status.PowerW / 1e6, mw);

    public static JsonElement SiteOf(JsonElement status, string name) =>
        status.GetProperty("sites").EnumerateArray().Single(site => site.GetProperty("name").GetString() == name);

    /// <param name="meters">Comes before the site's own meter.</param>
    /// <param name="isBoard">Its meter is on TCP, and the test itself starts a <see cref="LiveBoard"/> for it.</param>
    public RigSite AddSite(
        string name, FrequencySource frequency, string mqttKeys = "", string meters = "", string poolKeys = "", bool isBoard = false)
    {
        var webPort = Loopback.FreePort();
        var file = Folder.Write($"{name}.toml", $"""
            [delivery_point]
            name = "{name}"
            fcr_mw = 0.5
            volume = "schedule"
            [battery]
            power_mw = 0.625
            energy_mwh = 1.0
            [storage]
            directory = "{name}"
            [web]
            listen = "127.0.0.1:{webPort}"
            {Mqtt}
            commands = true
            {mqttKeys}
            {meters}
            [[meter]]
            port = '{(isBoard ? $"tcp://127.0.0.1:{Loopback.FreePort()}" : Folder.PathOf($"{name}-meter"))}'
            [[inverter]]
            port = {Loopback.FreePort()}
            """);
        var site = SiteDescription.Load(file);
        var bench = new LiveBench(new BenchSite(site.Site, site.Model, 50, 1), frequency).Start();
        Sites.Add(new RigSite(name, file, webPort, bench, isBoard));
        siteTables += $"[[site]]\nname = \"{name}\"\nfcr_mw = 0.5\n{poolKeys}\n";
        return Sites[^1];
    }

    public void WritePoolFile(bool embeddedBroker, string more = "", string mqttKeys = "") => Folder.Write("pool.toml", $"""
        [pool]
        name = "North"
        {(embeddedBroker ? $"[broker]\nlisten = \"127.0.0.1:{BrokerPort}\"" : $"{Mqtt}\n{mqttKeys}")}
        [storage]
        directory = "pool"
        [web]
        listen = "127.0.0.1:{WebPort}"
        token_file = "token"
        {siteTables}
        {more}
        """);

    /// <summary>The pool, and every site that runs fcrd.</summary>
    public void StartInside(string more = "", bool embeddedBroker = true, string mqttKeys = "")
    {
        WritePoolFile(embeddedBroker, more, mqttKeys);
        hosts.Add(new PoolHost(PoolSettings.Load(PoolFile), NullLogger.Instance).RunAsync(stopping.Token));
        hosts.AddRange(Sites.Where(site => !site.IsBoard)
            .Select(site => SiteHost.RunAsync(SiteDescription.Load(site.File), logToConsole: false, stopping.Token)));
    }

    public ChildProcess Start(string program, params string[] args)
    {
        children.Add(new ChildProcess("dotnet", [Path.Combine(AppContext.BaseDirectory, $"{program}.dll"), .. args]));
        return children[^1];
    }

    public ChildProcess StartMosquitto()
    {
        var settings = Folder.Write("mosquitto.conf", $"""
            user {Environment.UserName}
            listener {BrokerPort} 127.0.0.1
            allow_anonymous true
            persistence true
            persistence_location {Folder.Path}/

            """);
        children.Add(new ChildProcess(File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto", "-c", settings));
        return children[^1];
    }

    public Task<string> GetAsync(string path, int? port = null) => http.GetStringAsync($"http://127.0.0.1:{port ?? WebPort}{path}");

    public async Task<HttpStatusCode> SendAsync(string method, string path, string body, string token = Token)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"http://127.0.0.1:{WebPort}{path}");
        request.Content = new StringContent(body);
        request.Headers.Authorization = new("Bearer", token);
        using var response = await http.SendAsync(request);
        return response.StatusCode;
    }

    /// <summary>From before now until a time.</summary>
    public async Task OweAsync(double mw, DateTimeOffset end)
    {
        await UntilAsync(_ => true);
        var body = JsonSerializer.Serialize(new[] { new { start = DateTime.UtcNow.Date, end, mw } });
        Assert.Equal(HttpStatusCode.OK, await SendAsync("PUT", "/api/obligation", body));
    }

    /// <summary>Waits until the pool answers with a status that meets the condition.</summary>
    public async Task UntilAsync(Func<JsonElement, bool> condition)
    {
        var status = "";
        await Eventually.TrueAsync(
            async () =>
            {
                try
                {
                    return condition(JsonElement.Parse(status = await GetAsync("/api/status")));
                }
                catch (HttpRequestException)
                {
                    return false;
                }
            },
            () => $"{InjectedMw} MW\n{status}\n{string.Join("\n---\n", children.Select(child => child.Output + child.Error))}");
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(hosts);
        children.ForEach(child => child.Dispose());
        Sites.ForEach(site => site.Bench.Dispose());
        http.Dispose();
        stopping.Dispose();
        Folder.Dispose();
    }
}
