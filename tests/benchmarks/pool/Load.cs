using System.Diagnostics;
using System.Text.Json;
using FcrController.Pool.Tests.World;
using FcrController.TestSupport;
using static FcrController.PoolBenchmark.Fleet;

namespace FcrController.PoolBenchmark;

/// <param name="SitesLateMs">The longest that the simulated sites took to send the records of a Time Step.</param>
internal sealed record Figures(double Cores, double PeakMb, SumTally Sums, long SitesLateMs, double CoverSeconds);

/// <summary>
/// One run: sites in Virtual Delivery Points of ten, a day's obligation that changes every quarter-hour, an open page, and one site
/// that trips halfway. Mosquitto has its stock settings. The subscriber is Mosquitto's own, so the sites cannot hold it up.
/// </summary>
internal sealed class Load(int count, bool embedded) : IDisposable
{
    private const string Token = "a-token-for-the-benchmark-012345";
    private const string PoolTopic = "fcrpool/load";
    private const long QuarterMs = 900_000;
    private const int WarmUpMs = 20_000;

    /// <summary>A sum that has not come this long after the last Time Step counts as missing.</summary>
    private const int StragglerMs = 4_000;

    /// <summary>Not the length of a Time Step, so that the page's requests meet every part of one.</summary>
    private const int PagePauseMs = 1_700;

    private readonly ScratchFolder folder = new();
    private readonly int brokerPort = Loopback.FreePort();
    private readonly HttpClient http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}") };
    private readonly Fleet fleet = new(count);

    public async Task<Figures> MeasureAsync(string program, int seconds)
    {
        var settings = $"listener {brokerPort} 127.0.0.1\nallow_anonymous true\nlog_type error\n";
        using var broker = embedded ? null : new ChildProcess("/usr/sbin/mosquitto", "-c", folder.Write("mosquitto.conf", settings));
        using var pool = Process.Start(
            new ProcessStartInfo(program, ["run", "--pool", WritePoolFile()]) { RedirectStandardOutput = true })!;
        pool.BeginOutputReadLine();
        try
        {
            await GiveObligationAsync();
            await fleet.ConnectAsync(brokerPort);
            return await RunAsync(pool, seconds);
        }
        finally
        {
            pool.Kill();
            await pool.WaitForExitAsync();
        }
    }

    public void Dispose()
    {
        fleet.Dispose();
        http.Dispose();
        folder.Dispose();
    }

    private static Task UntilAsync(long utcMs) => Task.Delay((int)Math.Max(utcMs - NowMs, 0));

    private async Task<Figures> RunAsync(Process pool, int seconds)
    {
        using var subscriber = new ChildProcess("mosquitto_sub", "-h", "127.0.0.1", "-p", $"{brokerPort}", "-q", "1",
            "-t", $"{PoolTopic}/record", "-t", $"{PoolTopic}/vdp/+/record", "-F", SumTally.LineFormat);
        var startMs = NextStepMs + WarmUpMs;
        var endMs = startMs + (seconds * 1_000L);
        var running = Task.WhenAll(fleet.ReportUntilAsync(endMs), KeepPageOpenAsync(endMs));

        await UntilAsync(startMs);
        var (clock, cpuBefore) = (Stopwatch.StartNew(), pool.TotalProcessorTime);

        // Just after a record, so that the pool hears of the trip as late as it can.
        await UntilAsync(startMs + (seconds * 1_000L / 2 / StepMs * StepMs) + (StepMs / 4));
        var covering = TripAsync();
        await UntilAsync(endMs);
        pool.Refresh();
        var (cores, peakMb) = ((pool.TotalProcessorTime - cpuBefore) / clock.Elapsed, pool.PeakWorkingSet64 / 1e6);
        var coverSeconds = covering.IsCompleted ? await covering : double.PositiveInfinity;

        await running;
        await Task.Delay(StragglerMs);
        if (subscriber.HasExited)
        {
            await Console.Error.WriteLineAsync($"The subscriber has ended: {subscriber.Error.Trim()}");
        }

        var due = fleet.Reported.Where(step => step.Key >= startMs).ToList();
        var sums = new SumTally(PoolTopic, due, subscriber.Output);
        return new Figures(cores, peakMb, sums, due.Max(step => step.Value.SentAfterMs), coverSeconds);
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
        {string.Concat(fleet.Sites.Select((site, at) =>
            $"[[site]]\nname='{site.Name}'\nfcr_mw={site.RatingMw}\nvirtual_delivery_point='{PointOf(at)}'\n"))}
        """);

    private async Task GiveObligationAsync()
    {
        var day = Enumerable.Range(0, 96).Select(ahead => (NowMs / QuarterMs) + ahead).Select(quarter => new
        {
            start = SimulatedSite.Iso(quarter * QuarterMs),
            end = SimulatedSite.Iso((quarter + 1) * QuarterMs),
            mw = ObligationMw(quarter),
        });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await Eventually.TrueAsync(
            () => http.GetAsync("/healthz").ContinueWith(answer => answer.IsCompletedSuccessfully), () => "fcrpool does not answer.");
        (await http.PutAsync("/api/obligation", new StringContent(JsonSerializer.Serialize(day)))).EnsureSuccessStatusCode();
    }

    private async Task KeepPageOpenAsync(long endMs)
    {
        while (NowMs < endMs)
        {
            await http.GetByteArrayAsync("/api/status");
            await http.GetByteArrayAsync("/api/recent");
            await Task.Delay(PagePauseMs);
        }
    }

    private async Task<double> TripAsync()
    {
        var clock = Stopwatch.StartNew();
        fleet.Sites[0].Tripped = true;
        while (fleet.Sites.Sum(site => site.DeliveredMw(NowMs)) < ObligationMw(NowMs / QuarterMs) - 1e-4 && clock.Elapsed.TotalMinutes < 1)
        {
            await Task.Delay(200);
        }

        return clock.Elapsed.TotalSeconds;
    }
}
