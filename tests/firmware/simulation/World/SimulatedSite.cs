using FcrController.Bench;
using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using FcrController.TestSupport;

namespace FcrController.Simulation.Tests.World;

/// <summary>The real site loop and the bench's devices on a simulated clock, serial line and network. One seed decides all.</summary>
internal sealed class SimulatedSite : IClock, ILinkFactory
{
    public static readonly long StartUtcMs = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    /// <summary>As long as fcrd waits for zero to be confirmed.</summary>
    private const int StopPatienceMs = 5_000;

    private readonly FaultPlan plan;
    private readonly TelegramSender[] senders;
    private SimulatedLink[] links = [];
    private long exitByMs = long.MaxValue;
    private bool exitedCleanly;
    private long bootMs;
    private long wakeMs;
    private long nextTelegramMs;

    public SimulatedSite(string siteFile, double socPercent = 50, int seed = 1, IReadOnlyDictionary<string, string>? dumps = null)
    {
        using var folder = new ScratchFolder();
        var description = SiteDescription.Load(folder.Write("site.toml", siteFile));
        Settings = description.Site;
        Random = new Random(seed);
        Bench = new BenchSite(Settings, description.Model, socPercent, seed, dumps);
        plan = new FaultPlan(Bench);
        senders = [.. Bench.Devices.OfType<TelegramSender>()];
        Disk = new SimulatedDisk(this);
        nextTelegramMs = 1 + Random.Next(999);
        LatencyMs = _ => 1 + Random.Next(20);
        Boot();
    }

    /// <summary>A device has dealt with a Modbus request.</summary>
    public event Action? Answered;

    public event Action? FaultsChanged;

    public event Action? Booted;

    /// <summary>Tells whether fcrd's status would be 0, which says that every inverter is at zero.</summary>
    public event Action<bool>? Exited;

    public SiteSettings Settings { get; }

    public SimulatedDisk Disk { get; }

    public BenchSite Bench { get; }

    public Witness Witness { get; } = new();

    public Random Random { get; }

    /// <summary>Null while the controller is dead.</summary>
    public SiteLoop? Loop { get; private set; }

    public bool IsStopping => exitByMs != long.MaxValue;

    public long NowMs { get; private set; }

    public int TelegramPeriodMs { get; set; } = 1_000;

    public Func<BenchDevice, int> LatencyMs { get; set; }

    /// <summary>Sees each Modbus request as it reaches a device.</summary>
    public Action<BenchDevice, Framing>? Requested { get; set; }

    public int DeviationMhz
    {
        get => Bench.Grid.DeviationMhz;
        set => Bench.Grid.DeviationMhz = value;
    }

    /// <summary>How far the controller's wall clock is from the truth.</summary>
    public long ClockErrorMs { get; set; }

    public long MonotonicMs => NowMs - bootMs;

    public long UtcMs => StartUtcMs + NowMs + ClockErrorMs;

    public bool UtcTrusted { get; set; } = true;

    public IByteLink Create(LinkSettings settings)
    {
        links = [.. links, new SimulatedLink(Bench.Ports.Single(port => port[0].Link.SameEndpointAs(settings)), this)];
        return links[^1];
    }

    /// <summary>As a power cut: nothing more is sent or saved. Returns whether the disk lost or tore a write.</summary>
    public bool Kill()
    {
        Loop = null;
        links = [];
        Witness.ForgetAlarms();
        wakeMs = exitByMs = long.MaxValue;
        return Disk.CutPower();
    }

    /// <summary>As SIGTERM: the controller exits once it has zero confirmed, or has lost patience.</summary>
    public void BeginStop()
    {
        Loop!.BeginShutdown();
        wakeMs = NowMs;
        exitByMs = NowMs + StopPatienceMs;
    }

    /// <summary>Returns whether the exit was clean.</summary>
    public bool Stop()
    {
        for (BeginStop(); Loop != null;)
        {
            RunUntil(NextEventMs());
        }

        return exitedCleanly;
    }

    public SimulatedSite Boot()
    {
        Kill();
        bootMs = wakeMs = NowMs;
        Loop = new SiteLoop(Settings, this, this, Disk, Witness, Witness);
        Booted?.Invoke();
        return this;
    }

    public CommandResult Execute(SiteCommand command)
    {
        wakeMs = NowMs;
        return Loop!.Execute(command);
    }

    public SimulatedSite Set(Fault fault, bool active = true, string? subject = null)
    {
        Bench.Find(subject ?? FaultCatalog.UsualSubject(fault), fault).Set(fault, active);
        ShowFaults();
        return this;
    }

    /// <summary>Takes what <c>fcrsim bench --fault</c> takes.</summary>
    public SimulatedSite Inject(string order) => Inject(FaultOrder.Parse(order));

    public SimulatedSite Inject(FaultOrder order)
    {
        plan.Add(order);
        FollowPlan();
        return this;
    }

    public void NoteAnswer() => Answered?.Invoke();

    public SimulatedSite Run(double seconds, int? deviationMhz = null)
    {
        DeviationMhz = deviationMhz ?? DeviationMhz;
        RunUntil(NowMs + (long)(seconds * 1_000));
        return this;
    }

    public void RunUntil(long untilMs)
    {
        for (var nextMs = NextEventMs(); nextMs <= untilMs; nextMs = NextEventMs())
        {
            NowMs = Math.Max(NowMs, nextMs);
            Turn();
        }

        NowMs = untilMs;
        Bench.AdvanceTo(NowMs);
    }

    private long NextEventMs()
    {
        var nextMs = Math.Min(Math.Min(wakeMs, nextTelegramMs), plan.NextChangeMs);
        foreach (var link in links)
        {
            nextMs = Math.Min(nextMs, link.NextEventMs);
        }

        return nextMs;
    }

    private void Turn()
    {
        if (NowMs >= plan.NextChangeMs)
        {
            FollowPlan();
        }

        if (NowMs >= nextTelegramMs)
        {
            nextTelegramMs += TelegramPeriodMs;
            SendTelegrams();
        }

        foreach (var link in links)
        {
            link.Deliver();
        }

        if (Loop != null && (wakeMs = bootMs + Loop.Poll()) <= NowMs)
        {
            Assert.Fail("The loop asks to be woken in the past, so it would spin.");
        }

        if (IsStopping && (Loop!.Devices.Fleet.AtZero || NowMs >= exitByMs))
        {
            exitedCleanly = Loop.Devices.Fleet.AtZero;
            Bench.AdvanceTo(NowMs);
            Disk.Flush();
            Kill();
            Exited?.Invoke(exitedCleanly);
        }
    }

    private void ShowFaults()
    {
        Array.ForEach(links, link => link.FollowFaults());
        FaultsChanged?.Invoke();
    }

    private void FollowPlan()
    {
        Bench.AdvanceTo(NowMs);
        plan.Follow();
        ShowFaults();
    }

    /// <summary>A meter measures and sends whether or not anybody listens.</summary>
    private void SendTelegrams()
    {
        Bench.AdvanceTo(NowMs);
        foreach (var sender in senders)
        {
            var bytes = sender.Next(DateTime.UnixEpoch.AddMilliseconds(StartUtcMs + NowMs));
            foreach (var link in links)
            {
                if (link.Device == sender && !sender.Unplugged)
                {
                    link.Carry(bytes, 0);
                }
            }
        }
    }
}
