using System.Diagnostics;
using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Bench.Frequency;
using FcrController.Bench.Wires;
using FcrController.Site.Settings;

namespace FcrController.Bench;

/// <summary>What the bench shows at one moment. Powers are positive when charging.</summary>
internal sealed record BenchStatus(double Seconds, int? DeviationMhz, double SetpointW, double PowerW, double SocPercent, string[] Faults);

/// <summary>A <see cref="BenchSite"/> in real time, on real ports, for a real controller to drive.</summary>
internal sealed class LiveBench : IDisposable
{
    private const int TickMs = 10;

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly FaultPlan plan;
    private readonly BenchSite site;
    private readonly Wire[] wires;
    private readonly int telegramPeriodMs;
    private readonly Thread ticker;
    private FrequencySource frequency;
    private int? deviationMhz;
    private volatile bool ended;
    private volatile Exception? failure;

    /// <param name="ports">Ports to use in place of the site file's, by subject.</param>
    public LiveBench(
        BenchSite site, FrequencySource frequency, double telegramsPerSecond = 1, IReadOnlyDictionary<string, LinkSettings>? ports = null)
    {
        this.site = site;
        this.frequency = frequency;
        plan = new FaultPlan(site);
        telegramPeriodMs = (int)(1_000 / telegramsPerSecond);
        LinkSettings LinkOf(BenchDevice[] devices) =>
            devices.Select(device => ports?.GetValueOrDefault(device.Subject)).FirstOrDefault(link => link != null) ?? devices[0].Link;
        wires = [.. site.Ports.Select(devices => new Wire(devices, LinkOf(devices), InTurn))];
        ticker = new Thread(Tick) { IsBackground = true, Name = "bench" };
    }

    public IEnumerable<string> Descriptions => wires.Select(wire => wire.Description);

    /// <summary>Throws what stopped the bench, such as a bad row further on in the recording.</summary>
    public BenchStatus Status
    {
        get
        {
            BenchStatus? status = null;
            InTurn(() => status = new BenchStatus(
                site.Grid.NowMs / 1_000.0, deviationMhz, site.SetpointW, site.PowerW, site.SocPercent,
                [.. site.Devices.SelectMany(device => device.Faults.ToArray(), (device, fault) =>
                    $"{FaultCatalog.Name(fault)}:{device.Subject}")]));
            return failure == null ? status! : throw failure;
        }
    }

    /// <summary>Opens the ports.</summary>
    public LiveBench Start()
    {
        InTurn(FollowPlan);
        ticker.Start();
        return this;
    }

    /// <summary>The order's start counts from now.</summary>
    public void Inject(FaultOrder order) => InTurn(() => plan.Add(order));

    public void Clear(FaultOrder order) => InTurn(() => plan.Clear(order));

    public void Hold(int heldMhz) => InTurn(() => frequency = _ => heldMhz);

    public void SetSoc(double percent) => InTurn(() => site.SetSoc(percent));

    public void Dispose()
    {
        ended = true;
        if (ticker.IsAlive)
        {
            ticker.Join();
        }

        InTurn(() => Array.ForEach(wires, wire => wire.Dispose()));
    }

    private void InTurn(Action action)
    {
        lock (gate)
        {
            site.AdvanceTo(clock.ElapsedMilliseconds);
            action();
        }
    }

    private void FollowPlan()
    {
        deviationMhz = frequency(site.Grid.NowMs);
        site.Grid.DeviationMhz = deviationMhz ?? -50_000;
        plan.Follow();
        Array.ForEach(wires, wire => wire.FollowFaults());
    }

    /// <summary>Telegrams leave at the start of the wall clock's second, as a real meter's do.</summary>
    private void Tick()
    {
        try
        {
            for (long sentSlot = 0; !ended; Thread.Sleep(TickMs))
            {
                var utc = DateTime.UtcNow;
                var slot = utc.Ticks / TimeSpan.TicksPerMillisecond / telegramPeriodMs;
                InTurn(() =>
                {
                    FollowPlan();
                    if (slot != sentSlot && deviationMhz != null)
                    {
                        Array.ForEach(wires, wire => wire.SendTelegram(utc));
                    }
                });
                sentSlot = slot;
            }
        }
        catch (Exception problem) when (problem is CommandLine.BadInputException or IOException or InvalidOperationException)
        {
            failure = problem;
        }
    }
}
