using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using FcrController.Pool.Tests.World;
using FcrController.TestSupport;
using MQTTnet;
using MQTTnet.Protocol;

namespace FcrController.PoolBenchmark;

/// <param name="DelaysMs">From each Time Step until a subscriber had its sum, shortest first.</param>
internal sealed record Figures(double Cores, double PeakMb, long[] DelaysMs, int CompleteSums, double CoverSeconds);

/// <summary>
/// One run: sites of 0.1 MW in Virtual Delivery Points of ten, a day's obligation that changes every quarter-hour, an open page,
/// and one site that trips halfway.
/// </summary>
internal sealed class Load(int count, bool embedded) : IDisposable
{
    private const string Token = "a-token-for-the-benchmark-012345";
    private const int StepMs = 2_000;
    private const long QuarterMs = 900_000;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);

    private readonly ScratchFolder folder = new();
    private readonly int brokerPort = Loopback.FreePort();
    private readonly HttpClient http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}") };
    private readonly ModelSite[] sites = [.. Enumerable.Range(0, count).Select(index => new ModelSite($"site{index}", 0.1))];
    private readonly ConcurrentBag<IMqttClient> clients = [];
    private readonly ConcurrentQueue<(long DelayMs, bool Complete)> sums = new();
    private readonly long firstQuarter = NowMs / QuarterMs;

    private static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public async Task<Figures> MeasureAsync(string program, TimeSpan length)
    {
        var settings = $"listener {brokerPort} 127.0.0.1\nallow_anonymous true\nlog_type error\nmax_queued_messages 1000000\n";
        using var broker = embedded ? null : new ChildProcess("/usr/sbin/mosquitto", "-c", folder.Write("mosquitto.conf", settings));
        using var pool = Process.Start(
            new ProcessStartInfo(program, ["run", "--pool", WritePoolFile()]) { RedirectStandardOutput = true })!;
        pool.BeginOutputReadLine();
        try
        {
            await ConnectAllAsync();
            await RunStepsAsync(WarmUp);
            sums.Clear();
            var (clock, cpuBefore) = (Stopwatch.StartNew(), pool.TotalProcessorTime);
            await RunStepsAsync(length / 2);
            var covering = TripAsync();
            await RunStepsAsync(length / 2);
            pool.Refresh();
            var cores = (pool.TotalProcessorTime - cpuBefore) / clock.Elapsed;
            return new Figures(cores, pool.PeakWorkingSet64 / 1e6, [.. sums.Select(sum => sum.DelayMs).Order()],
                sums.Count(sum => sum.Complete), covering.IsCompleted ? await covering : double.PositiveInfinity);
        }
        finally
        {
            pool.Kill();
            await pool.WaitForExitAsync();
        }
    }

    public void Dispose()
    {
        foreach (var client in clients)
        {
            client.Dispose();
        }

        http.Dispose();
        folder.Dispose();
    }

    private double ObligationMw(long quarter) => Math.Round(count * (0.05 + (0.002 * (quarter % 12))), 3);

    private string WritePoolFile() => folder.Write("pool.toml", $"""
        [pool]
        name = "load"
        {(embedded ? "[broker]\nlisten = \"" : "[mqtt]\nurl = \"mqtt://")}127.0.0.1:{brokerPort}"
        [storage]
        directory = "."
        [web]
        listen = "{http.BaseAddress!.Authority}"
        token_file = '{folder.Write("token", Token)}'
        {string.Concat(sites.Select((site, at) => $"[[site]]\nname='{site.Name}'\nfcr_mw=0.1\nvirtual_delivery_point='v{at / 10}'\n"))}
        """);

    private async Task ConnectAllAsync()
    {
        var day = Enumerable.Range(0, 96).Select(ahead => firstQuarter + ahead).Select(quarter => new
        {
            start = SimulatedSite.Iso(quarter * QuarterMs),
            end = SimulatedSite.Iso((quarter + 1) * QuarterMs),
            mw = ObligationMw(quarter),
        });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await Eventually.TrueAsync(
            () => http.GetAsync("/healthz").ContinueWith(answer => answer.IsCompletedSuccessfully), () => "fcrpool does not answer.");
        (await http.PutAsync("/api/obligation", new StringContent(JsonSerializer.Serialize(day)))).EnsureSuccessStatusCode();

        await ConnectAsync("fcrpool/load/record", json =>
        {
            var sum = JsonElement.Parse(json);
            var stepMs = sum.GetProperty("time_utc").GetDateTimeOffset().ToUnixTimeMilliseconds();
            sums.Enqueue((NowMs - stepMs, sum.GetProperty("complete").GetBoolean()));
        });
        await Parallel.ForEachAsync(sites, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (site, _) =>
        {
            var client = await ConnectAsync($"fcr/{site.Name}/command", command => site.Receive(command, NowMs));
            site.Publish = (subtopic, json) =>
                client.PublishStringAsync($"fcr/{site.Name}/{subtopic}", json, MqttQualityOfServiceLevel.AtLeastOnce);
        });
    }

    private async Task<IMqttClient> ConnectAsync(string topic, Action<string> take)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        clients.Add(client);
        client.ApplicationMessageReceivedAsync += arrival =>
        {
            take(arrival.ApplicationMessage.ConvertPayloadToString());
            return Task.CompletedTask;
        };
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", brokerPort).WithKeepAlivePeriod(TimeSpan.FromMinutes(10));
        await client.ConnectAsync(options.Build());
        await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce);
        return client;
    }

    /// <summary>All sites report on the same even second, as real ones do. A second later a page asks for the status.</summary>
    private async Task RunStepsAsync(TimeSpan length)
    {
        for (var endMs = NowMs + (long)length.TotalMilliseconds; NowMs < endMs;)
        {
            var stepMs = ((NowMs / StepMs) + 1) * StepMs;
            await Task.Delay((int)Math.Max(stepMs - NowMs, 0));
            Array.ForEach(sites, site => site.Tick(stepMs));
            await Task.Delay((int)Math.Max(stepMs + (StepMs / 2) - NowMs, 0));
            await http.GetByteArrayAsync("/api/status");
        }
    }

    private async Task<double> TripAsync()
    {
        var clock = Stopwatch.StartNew();
        sites[0].Tripped = true;
        while (sites.Sum(site => site.DeliveredMw(NowMs)) < ObligationMw(NowMs / QuarterMs) - 1e-4 && clock.Elapsed.TotalMinutes < 1)
        {
            await Task.Delay(200);
        }

        return clock.Elapsed.TotalSeconds;
    }
}
