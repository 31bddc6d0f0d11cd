using FcrController.Broker;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Pool.Mqtt;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Pool.Sites;
using FcrController.Pool.Storage;
using FcrController.Pool.Web;
using FcrController.Site;
using FcrController.Web;
using FcrController.Web.ModbusTcp;
using Microsoft.Extensions.Logging;

namespace FcrController.Pool;

/// <summary>A running pool: the coordinator, joined to the broker, the journal, the web server and the Modbus server.</summary>
internal sealed class PoolHost : IPoolOutput
{
    private const int TickMs = 50;
    private const int TicksPerFlush = 5;

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly PoolSettings settings;
    private readonly EventLog events;
    private readonly PoolLink link;
    private readonly PoolJournal journal;
    private readonly WebServer web;

    /// <summary>Reads the secrets and the saved state, so that a fault in them stops the pool before it has told a site anything.</summary>
    public PoolHost(PoolSettings settings, ILogger log)
    {
        this.settings = settings;
        events = new EventLog(log, TimeProvider.System);
        var alarms = new ActiveAlarms(events);
        Pool = new Coordinator(settings, SavedState.Load(settings.Storage.Directory), events, alarms, this);
        link = new PoolLink(Pool, BrokerCredentials.Read(settings.Mqtt), events);
        journal = new PoolJournal(settings, alarms, TimeProvider.System, site => Pool.Sites[site.Index].Note(Defect.Repeated));
        web = new WebServer(settings.Web, WebCredentials.Read(settings.Web), alarms, events);
        events.Happened += link.Send;
        events.Happened += journal.Append;
    }

    public Coordinator Pool { get; }

    /// <summary>Completes once the web port is open, with the port that it really has.</summary>
    public Task<Uri> WebAddress => web.Address;

    /// <summary>Until it is cancelled. Stopping sends the sites nothing: they go on with their schedules.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        using var storage = StorageLock.Take(settings.Storage.Directory, "fcrpool", "pool");
        using var broker = settings.EmbeddedBroker is { } listen
            ? await new EmbeddedBroker(settings.Mqtt.ClientId, link.Take).StartAsync(listen)
            : null;
        journal.Start();
        events.Started();
        var kind = broker is null ? "broker" : "embedded broker";
        events.Say(LogLevel.Information, $"Coordinating {settings.Name}, through the {kind} at {settings.Mqtt.Host}:{settings.Mqtt.Port}.");
        foreach (var warning in settings.Warnings())
        {
            events.Say(LogLevel.Warning, warning);
        }

        try
        {
            await using var parts = StartParts();
            await TickAsync(stopping);
        }
        finally
        {
            lock (Pool.Turn)
            {
                journal.Flush();
            }

            await Task.WhenAny(journal.StopAsync(), Task.Delay(StopPatience, CancellationToken.None));
        }
    }

    void IPoolOutput.SendCommand(SiteEntry site, byte[] command) => link.Send(site, command);

    void IPoolOutput.Summed(StepSums sums) => link.Send(sums);

    void IPoolOutput.Received(SiteEntry site, in SiteRecord record) => journal.Collect(site, record);

    private BackgroundParts StartParts()
    {
        var parts = new BackgroundParts(Pool.Alarms);
        var keeper = new StateKeeper(Pool);
        Route[] routes = [.. ReadRoutes.Of(Pool, new Metrics(Pool, link, journal)), .. new CommandRoutes(Pool, keeper, events).All];
        parts.Start("state", keeper.RunAsync);
        parts.Start("mqtt", link.RunAsync);
        parts.Start("web", stopping => web.RunAsync(routes, stopping));
        if (settings.Modbus is { } address)
        {
            var registers = new PoolRegisters(Pool);
            parts.Start("modbus server", stopping => new ModbusTcpServer(registers, Pool.Alarms, events).RunAsync(address, stopping));
        }

        return parts;
    }

    /// <summary>A fault in here ends the program, so that it is started anew and does not stand by looking well.</summary>
    private async Task TickAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(TickMs));
        using var ending = stopping.Register(timer.Dispose);
        var (drops, droppedMs) = (0L, (long?)null);
        for (var ticks = 0L; await timer.WaitForNextTickAsync(CancellationToken.None); ticks++)
        {
            lock (Pool.Turn)
            {
                Pool.Tick();
                if (ticks % TicksPerFlush != 0)
                {
                    continue;
                }

                journal.Flush();
            }

            if (journal.Drops != drops)
            {
                (drops, droppedMs) = (journal.Drops, Environment.TickCount64);
            }

            Pool.Alarms.Set(OwnAlarm.RecordsDropped, Environment.TickCount64 - droppedMs < OwnAlarm.Notice.TotalMilliseconds);
            Pool.Alarms.Set(OwnAlarm.JournalStalled, journal.IsStalled);
        }
    }
}
