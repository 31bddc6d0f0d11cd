using System.Collections.Concurrent;
using System.Globalization;
using FcrController.Pool.Tests.World;
using MQTTnet;
using MQTTnet.Protocol;

namespace FcrController.PoolBenchmark;

/// <summary>What the sites have sent for one Time Step.</summary>
/// <param name="MeasuredMw">Each site's DP_measured.</param>
/// <param name="SentAfterMs">When the last record had left. That is the benchmark's own part of a sum's delay.</param>
internal sealed record Reported(double[] MeasuredMw, long SentAfterMs);

/// <summary>Sites of 0.1 MW, each on its own connection. All report on the same even second, as real ones do.</summary>
internal sealed class Fleet(int count) : IDisposable
{
    public const int StepMs = 2_000;
    public const int SitesPerPoint = 10;

    private static readonly TimeSpan KeepAlive = TimeSpan.FromMinutes(10);

    private readonly ConcurrentBag<IMqttClient> clients = [];
    private readonly ConcurrentDictionary<long, Reported> reported = [];

    public static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public static long NextStepMs => ((NowMs / StepMs) + 1) * StepMs;

    public ModelSite[] Sites { get; } = [.. Enumerable.Range(0, count).Select(index => new ModelSite($"site{index}", 0.1))];

    public IReadOnlyDictionary<long, Reported> Reported => reported;

    public static string PointOf(int site) => $"v{site / SitesPerPoint}";

    public Task ConnectAsync(int brokerPort) =>
        Parallel.ForEachAsync(Sites, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (site, cancellation) =>
        {
            var client = new MqttClientFactory().CreateMqttClient();
            clients.Add(client);
            client.ApplicationMessageReceivedAsync += arrival =>
            {
                site.Receive(arrival.ApplicationMessage.ConvertPayloadToString(), NowMs);
                return Task.CompletedTask;
            };
            site.Publish = (subtopic, json) =>
                client.PublishStringAsync($"fcr/{site.Name}/{subtopic}", json, MqttQualityOfServiceLevel.AtLeastOnce);
            var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", brokerPort).WithKeepAlivePeriod(KeepAlive);
            await client.ConnectAsync(options.Build(), cancellation);
            await client.SubscribeAsync($"fcr/{site.Name}/command", MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
        });

    /// <summary>On a thread of its own, which waits for nothing but the clock and leaves no Time Step out.</summary>
    public Task ReportUntilAsync(long endMs) => Task.Factory.StartNew(
        () =>
        {
            for (var stepMs = NextStepMs; stepMs < endMs; stepMs += StepMs)
            {
                Report(stepMs);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public void Dispose()
    {
        foreach (var client in clients)
        {
            client.Dispose();
        }
    }

    private static double MeasuredMw(string record)
    {
        const string Key = "\"dp_measured_mw\":";
        var rest = record.AsSpan(record.IndexOf(Key, StringComparison.Ordinal) + Key.Length);
        return double.Parse(rest[..rest.IndexOf(',')], CultureInfo.InvariantCulture);
    }

    private void Report(long stepMs)
    {
        while (NowMs < stepMs)
        {
            Thread.Sleep((int)Math.Max(stepMs - NowMs, 1));
        }

        var measuredMw = new double[count];
        foreach (var (index, site) in Sites.Index())
        {
            var record = site.Record(stepMs);
            measuredMw[index] = MeasuredMw(record);
            site.Publish("record", record);
        }

        reported[stepMs] = new Reported(measuredMw, NowMs - stepMs);
    }
}
