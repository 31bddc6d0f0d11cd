using FcrController.Bench;
using FcrController.Bench.Frequency;
using FcrController.Core;
using FcrController.Host;
using FcrController.Pool;
using FcrController.Pool.Cover;
using FcrController.Pool.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Simulator.Demo;

/// <summary>The real pool, with its embedded broker, and real site controllers on benches, in folders that are gone afterwards.</summary>
internal sealed class DemoPool : IDisposable
{
    private const long DayMs = 86_400_000;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fcr-demo-");
    private readonly DemoSite[] sites;
    private readonly PoolHost host;

    public DemoPool(IReadOnlyList<string> names, int obligationW, FrequencySource frequency)
    {
        var ports = DemoSite.FreePorts(2);
        var path = Path.Combine(folder.FullName, "pool.toml");
        File.WriteAllText(Path.Combine(folder.FullName, "token"), Token);
        File.WriteAllText(path, $"""
            [pool]
            name = "Demo pool"

            [broker]
            listen = "127.0.0.1:{ports[0]}"

            [storage]
            directory = "."

            [web]
            listen = "127.0.0.1:{ports[1]}"
            token_file = "token"

            {string.Concat(names.Select(name => $"[[site]]\nname = \"{name}\"\nfcr_mw = 1.0\n"))}
            """);
        PageAddress = $"http://127.0.0.1:{ports[1]}/";
        host = new PoolHost(PoolSettings.Load(path), NullLogger.Instance);
        var startUtcMs = host.Pool.NowUtcMs / Contract.QuarterHourMs * Contract.QuarterHourMs;
        host.Pool.UseObligation([new Period(startUtcMs, startUtcMs + DayMs, obligationW)]);

        sites = [.. names.Select(name => new DemoSite(name, brokerPort: ports[0]))];
        Benches = [.. sites.Select((site, place) =>
            new LiveBench(new BenchSite(site.Description.Site, site.Description.Model, socPercent: 50, seed: place), frequency).Start())];
    }

    public IReadOnlyList<LiveBench> Benches { get; }

    public string PageAddress { get; }

    /// <summary>For the buttons on the page.</summary>
    public string Token { get; } = Guid.NewGuid().ToString("N");

    /// <summary>The volume that each site says it has in force; 0 for one that is not heard.</summary>
    public int[] VolumesW()
    {
        lock (host.Pool.Turn)
        {
            return [.. host.Pool.Sites.Select(site => site.Evidence.Latest is { DeliversFcr: true } record ? record.VolumeW : 0)];
        }
    }

    /// <summary>Ends when it is cancelled, or when the pool or a site has stopped by itself.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] all =
            [host.RunAsync(stop.Token), .. sites.Select(site => SiteHost.RunAsync(site.Description, logToConsole: false, stop.Token))];
        await Task.WhenAny(all);
        await stop.CancelAsync();
        await Task.WhenAll(all);
    }

    public void Dispose()
    {
        foreach (var part in Benches.Concat<IDisposable>(sites))
        {
            part.Dispose();
        }

        folder.Delete(recursive: true);
    }
}
