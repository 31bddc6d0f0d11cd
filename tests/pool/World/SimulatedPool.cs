using System.Buffers;
using System.Text;
using System.Text.Json;
using FcrController.Journal.Events;
using FcrController.Pool.Cover;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Pool.Sites;
using FcrController.Pool.Storage;
using FcrController.Pool.Web;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.TestSupport;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Pool.Tests.World;

/// <summary>The real coordinator with its real saved state, on a simulated clock and broker. Each message takes one tick.</summary>
internal sealed class SimulatedPool : TimeProvider, IPoolOutput, IDisposable
{
    public const int TickMs = 250;
    public const long QuarterMs = 900_000;
    public const long HourMs = 3_600_000;

    /// <summary>10:00 UTC, which is 11:00 in Brussels.</summary>
    public static readonly long StartMs = DateTimeOffset.Parse("2027-03-01T10:00:00Z", null).ToUnixTimeMilliseconds();

    private readonly SimulatedSite[] sites;
    private readonly Queue<Action> underWay = new();
    private PoolJournal? journal;

    public SimulatedPool(params SimulatedSite[] sites)
        : this("", sites)
    {
    }

    /// <param name="tables">More tables for the pool file.</param>
    public SimulatedPool(string tables, SimulatedSite[] sites)
    {
        this.sites = sites;
        File = Folder.Write("pool.toml", $"[pool]\nname = \"North\"\n[storage]\ndirectory = \".\"\n{tables}\n"
            + string.Concat(sites.Select(site => $"[[site]]\nname = \"{site.Name}\"\nfcr_mw = {site.RatingMw}\n{site.PoolKeys}\n")));
        Settings = PoolSettings.Load(File);
        foreach (var (index, site) in sites.Index())
        {
            site.Publish = (subtopic, json) => Carry(site, subtopic == "ack", () => Deliver(index, subtopic, json));
        }

        Pool = StartPool();
    }

    public ScratchFolder Folder { get; } = new();

    public string File { get; }

    public PoolSettings Settings { get; }

    public Coordinator Pool { get; private set; }

    public long NowMs { get; set; } = StartMs;

    public bool BrokerIsUp { get; private set; } = true;

    public bool PoolIsUp { get; private set; } = true;

    /// <summary>Asked for each command and each answer.</summary>
    public Func<bool> LosesMessage { get; set; } = () => false;

    public Action AfterTick { get; set; } = () => { };

    public Action<StepSums> Summed { get; set; } = _ => { };

    /// <summary>While it is true the pool gets no turn, and what comes for it waits unread.</summary>
    public bool PoolIsHeldUp { get; set; }

    /// <summary>The id of each command, with the order in which it was first sent.</summary>
    public Dictionary<string, int> CommandOrder { get; } = [];

    public List<JsonElement> Events { get; } = [];

    public JsonElement Status
    {
        get
        {
            var buffer = new MessageBuffer();
            StatusMessage.Write(new JsonWriter(buffer), Pool);
            return JsonElement.Parse(buffer.Bytes.AsSpan(0, buffer.Length));
        }
    }

    public string[] Alarms => [.. Pool.Alarms.All.Select(alarm => alarm.Name)];

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(NowMs);

    /// <summary>From the start, for a day. Returns once the sites have taken it up.</summary>
    public SimulatedPool Owing(double mw)
    {
        Owe((0, 24 * HourMs, mw));
        Run(20);
        return this;
    }

    /// <summary>Times count from the start.</summary>
    public CommandResult Owe(params (long FromMs, long ToMs, double Mw)[] periods) => Pool.UseObligation(Period.Joined(
        periods.Select(period => new Period(StartMs + period.FromMs, StartMs + period.ToMs, (int)Math.Round(period.Mw * 1e6)))));

    public void Run(double seconds)
    {
        for (var endMs = NowMs + (long)(seconds * 1_000); NowMs < endMs;)
        {
            NowMs += TickMs;
            for (var count = PoolIsHeldUp ? 0 : underWay.Count; count > 0; count--)
            {
                underWay.Dequeue()();
            }

            Array.ForEach(sites, site => site.Tick(NowMs));
            if (PoolIsUp && !PoolIsHeldUp)
            {
                Pool.Tick();
            }

            AfterTick();
        }
    }

    public void Deliver(int site, string subtopic, string json)
    {
        if (PoolIsUp && SiteMessageReader.Read(subtopic, new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes(json)), NowMs) is { } message)
        {
            Pool.Take(Pool.Sites[site], message);
        }
    }

    /// <summary>The pool is not told: a broker may also hang.</summary>
    public void SetBroker(bool up)
    {
        BrokerIsUp = up;
        Array.ForEach(sites, site => site.Greet());
    }

    /// <summary>The state is saved a moment after each change, which is taken to be at once.</summary>
    public void KillPool()
    {
        Assert.True(new StateKeeper(Pool).SaveChanges());
        PoolIsUp = false;
    }

    public void RestartPool() => Pool = StartPool();

    public void OpenJournal()
    {
        journal = new PoolJournal(Settings, Pool.Alarms, this, site => Pool.Sites[site.Index].Note(Defect.Repeated));
        journal.Start();
    }

    /// <summary>Returns once all that was received is written and summed, but for the newest Time Step.</summary>
    public async Task SettleJournalAsync()
    {
        for (var round = 0; round < 2; round++)
        {
            journal!.Flush();
            await journal.QueryAsync(_ => true);
            Run(1);
        }

        await Eventually.TrueAsync(
            async () => await journal!.QueryAsync(open => open.Number("SELECT count(*) FROM unsummed")) <= 1, () => "It is not summed.");
    }

    public void Dispose()
    {
        journal?.StopAsync().Wait();
        Folder.Dispose();
    }

    void IPoolOutput.SendCommand(SiteEntry site, byte[] command)
    {
        CommandOrder.TryAdd(JsonElement.Parse(command).GetProperty("id").GetString()!, CommandOrder.Count);
        Carry(sites[site.Index], mayBeLost: true, () => sites[site.Index].Receive(Encoding.UTF8.GetString(command), NowMs));
    }

    void IPoolOutput.Summed(StepSums sums)
    {
        Summed(sums);
        if (BrokerIsUp)
        {
            Pool.Hearing.BrokerAnswered(NowMs);
        }
    }

    void IPoolOutput.Received(SiteEntry site, in SiteRecord record) => journal?.Collect(site, record);

    private Coordinator StartPool()
    {
        var events = new EventLog(NullLogger.Instance, this);
        events.Happened += happening => Events.Add(JsonElement.Parse(happening.Json));
        PoolIsUp = true;
        Array.ForEach(sites, site => site.Greet());
        return new Coordinator(Settings, SavedState.Load(Folder.Path), events, new ActiveAlarms(events), this);
    }

    private void Carry(SimulatedSite site, bool mayBeLost, Action arrive)
    {
        if (BrokerIsUp && site.IsLinked && !(mayBeLost && LosesMessage()))
        {
            underWay.Enqueue(arrive);
        }
    }
}
