using FcrController.Board.Commands;
using FcrController.Board.Links;
using FcrController.Board.Mqtt;
using FcrController.Board.Settings;
using FcrController.Board.Storage;
using FcrController.Core;
using FcrController.Site;
using FcrController.Site.Ports;

namespace FcrController.Board;

/// <summary>
/// A board's whole application but for its drivers. Three threads call it: control; chores, which read commands and write the flash;
/// and the uplink. The MQTT client's own thread only queues bytes.
/// </summary>
internal sealed class BoardController
{
    /// <summary>A quarter of an hour. More would lengthen each garbage collection, which stops control too.</summary>
    public const int MostRecords = 450;

    /// <summary>Four ticks of the ESP32's scheduler. A sample or a reply waits half of that on average.</summary>
    public const int ControlRestMs = 40;

    private const int ChoresRestMs = 100;

    /// <summary>How long a shutdown waits for zero power, the flash and the broker.</summary>
    private const int ShutdownPatienceMs = 5_000;

    private readonly IClock clock;
    private readonly WatchedLinks links;
    private readonly BoardStateStore store;
    private readonly Outbox outbox;
    private readonly SiteLoop loop;
    private readonly CommandQueue waiting;
    private readonly BoardCommands commands;
    private long wakeMs;
    private long stopByMs = Unknown.Wide;

    /// <param name="broker">Null for a site without one.</param>
    public BoardController(BoardSettings settings, IClock clock, ILinkDrivers drivers, IBoardFiles files, ISitePins pins, IBroker? broker)
    {
        this.clock = clock;
        links = new WatchedLinks(drivers);
        store = new BoardStateStore(files, clock);
        outbox = new Outbox(clock, store, settings.Broker == null ? 1 : MostRecords);
        settings.Site.IsFrugal = true;
        loop = new SiteLoop(settings.Site, clock, links, store, pins, outbox);
        waiting = new CommandQueue(clock, outbox);
        var siteName = settings.Broker is { SiteIsUnnamed: false } named ? named.SiteName : "";
        commands = new BoardCommands(siteName, clock, loop, store, outbox);
        if (settings.Broker != null && broker != null)
        {
            Uplink = new Uplink(settings.Broker, broker, clock, outbox, waiting.Receive);
        }
    }

    public Uplink? Uplink { get; }

    /// <summary>A shutdown is complete, and the board is to be restarted.</summary>
    public bool HasStopped { get; private set; }

    private bool IsSettled => waiting.IsEmpty && !commands.HasUnanswered && (Uplink == null || outbox.IsEmpty);

    /// <summary>On the control thread, with <see cref="ControlRestMs"/> between calls. It costs little while nothing happens.</summary>
    public void Control()
    {
        var command = waiting.MayHaveNext ? waiting.TakeNext() : null;
        if (command != null)
        {
            commands.Run(command);
        }

        var nowMs = clock.MonotonicMs;
        if (links.Fetch() || nowMs >= wakeMs || command != null)
        {
            wakeMs = loop.Poll();
            if (nowMs >= PlannedRestart.EarliestMs || stopByMs != Unknown.Wide)
            {
                FollowRestart(nowMs);
            }
        }
    }

    /// <summary>On the chores' thread. Does one short thing, and returns how long to rest before the next.</summary>
    public int DoChores()
    {
        if (commands.HasUnanswered)
        {
            commands.SaveAndAnswer();
        }
        else if (store.IsDue)
        {
            store.Flush();
        }
        else if (!waiting.ReadSlice())
        {
            return ChoresRestMs;
        }

        return 0;
    }

    /// <summary>Takes the power to zero for good. Keep all threads turning until <see cref="HasStopped"/>.</summary>
    public void BeginShutdown()
    {
        if (stopByMs == Unknown.Wide)
        {
            stopByMs = clock.MonotonicMs + ShutdownPatienceMs;
            wakeMs = 0;
            loop.BeginShutdown();
        }
    }

    private void FollowRestart(long nowMs)
    {
        if (stopByMs != Unknown.Wide)
        {
            HasStopped = nowMs >= stopByMs || (loop.Devices.Fleet.AtZero && store.IsSaved && IsSettled);
        }
        else if (PlannedRestart.IsDue(nowMs, outbox.LatestRecord, IsSettled))
        {
            var days = nowMs / PlannedRestart.DayMs;
            outbox.ReportOnce(PlannedRestart.EventName, "board", "after " + days.ToString() + " days", PlannedRestart.Advice);
            BeginShutdown();
        }
    }
}
