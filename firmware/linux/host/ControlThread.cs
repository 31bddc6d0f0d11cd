using System.Collections.Concurrent;
using System.Diagnostics;
using FcrController.Broker;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.FrequencySharing;
using FcrController.Host.Links;
using FcrController.Host.Storage;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SystemCalls;
using FcrController.Telemetry;
using FcrController.Telemetry.Samples;

namespace FcrController.Host;

/// <summary>The one thread that runs the site loop. It sleeps only on the links; other threads reach it through a bounded queue.</summary>
internal sealed class ControlThread : ISiteControl, IDisposable
{
    private const int MostWaitingCommands = 256;
    private const int StuckAfterMs = 2_000;
    private const int Niceness = -15;
    private const int FurthestBlockQuarters = (ControllerSettings.LongestLeadTimeMs / Contract.QuarterHourMs) + 2;

    /// <summary>How long a shutdown keeps trying to get zero power confirmed.</summary>
    private const int StopPatienceMs = 5_000;

    private readonly ConcurrentQueue<(SiteCommand Command, TaskCompletionSource<CommandResult> Answer)> commands = new();
    private readonly TaskCompletionSource<bool> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly LinkSet links = new();
    private readonly FileStateStore store;
    private readonly IClock clock;
    private readonly SiteLoop loop;
    private readonly bool ordersOwnBlocks;
    private volatile SiteOrders orders;
    private volatile DeviceReading[] devices = [];
    private long nextLookMs;
    private volatile bool stopRequested;
    private long turnedMs = -StuckAfterMs;
    private long sampleTimestamp;
    private int samplesSeen;

    public ControlThread(
        SiteSettings settings, string storageDirectory, IClock clock, ISitePins? pins, ISiteListener listener, MqttSettings? mqtt = null)
    {
        this.clock = clock;
        ordersOwnBlocks = settings.Controller.Strategy == EnergyStrategy.Scheduled;
        store = new FileStateStore(storageDirectory);
        Samples = new SampleRing(clock);
        loop = new SiteLoop(settings, clock, links, store, pins, listener) { SampleListener = Samples };
        Frequency = FrequencyExchange.For(settings, mqtt, loop.Devices.Meters, clock, links.Wake);
        orders = CurrentOrders();
    }

    public SiteOrders Orders => orders;

    public IReadOnlyList<DeviceReading> Devices => devices;

    public SampleRing Samples { get; }

    /// <summary>Null unless the site shares its frequency meter or follows another site's.</summary>
    public FrequencyExchange? Frequency { get; }

    public ReactionTimes Reactions { get; } = new();

    public bool IsTurning => !ended.Task.IsCompleted && clock.MonotonicMs - Volatile.Read(ref turnedMs) < StuckAfterMs;

    /// <summary>True if every inverter confirmed zero power at the end. Faulted if the loop threw.</summary>
    public Task<bool> Ended => ended.Task;

    public void Start() => new Thread(Run) { Name = "site loop", IsBackground = true }.Start();

    public void RequestStop()
    {
        stopRequested = true;
        links.Wake();
    }

    public async Task<CommandResult> ExecuteAsync(SiteCommand command)
    {
        if (stopRequested || commands.Count >= MostWaitingCommands)
        {
            return CommandResult.Conflict("The controller is busy or stopping; nothing was changed.");
        }

        var answer = new TaskCompletionSource<CommandResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        commands.Enqueue((command, answer));
        links.Wake();
        return await Task.WhenAny(answer.Task, ended.Task) == answer.Task
            ? await answer.Task
            : CommandResult.Conflict("The controller has stopped; nothing was changed.");
    }

    public Task<bool> FlushStateAsync() => store.FlushAsync();

    public void Dispose()
    {
        links.Dispose();
        store.Dispose();
    }

    private void Run()
    {
        // Ahead of our own web server and journal when the cores are busy. Without the right to, it stays as it is.
        _ = OperatingSystem.IsLinux() ? Libc.SetPriority(0, 0, Niceness) : 0;
        try
        {
            try
            {
                while (!stopRequested)
                {
                    Turn();
                }
            }
            finally
            {
                // Also after a fault of our own. If this fails too, the inverters' revert timers are what is left.
                BringToZero();
            }

            ended.SetResult(loop.Devices.Fleet.AtZero);
        }
        catch (Exception problem)
        {
            ended.SetException(problem);
        }
    }

    private void Turn()
    {
        var wokeTimestamp = Stopwatch.GetTimestamp();
        var wakeMs = loop.Poll();
        TimeReaction(wokeTimestamp);
        Frequency?.ShareNewSample();

        // One command a turn, so that a burst of them cannot come between a sample and its setpoint.
        if (commands.TryDequeue(out var waiting))
        {
            var result = loop.Execute(waiting.Command);
            orders = CurrentOrders();
            waiting.Answer.SetResult(result);
            wakeMs = 0;
        }
        else if (orders.Test != loop.CurrentTest)
        {
            orders = CurrentOrders();
        }

        var nowMs = clock.MonotonicMs;
        if (nowMs >= nextLookMs)
        {
            nextLookMs = nowMs + Contract.TimeStepMs;
            devices = loop.ReadDevices();
            orders = CurrentOrders();
        }

        Volatile.Write(ref turnedMs, nowMs);
        links.Wait(wakeMs - nowMs);
    }

    private void TimeReaction(long wokeTimestamp)
    {
        if (loop.Samples != samplesSeen && sampleTimestamp == 0 && loop.Devices.Fleet.AnyReady)
        {
            sampleTimestamp = wokeTimestamp;
        }

        samplesSeen = loop.Samples;
        if (sampleTimestamp != 0 && !loop.Devices.Fleet.SetpointWaits)
        {
            Reactions.Add(Stopwatch.GetElapsedTime(sampleTimestamp));
            sampleTimestamp = 0;
        }
    }

    private void BringToZero()
    {
        loop.BeginShutdown();
        var untilMs = clock.MonotonicMs + StopPatienceMs;
        for (var wakeMs = loop.Poll(); !loop.Devices.Fleet.AtZero && clock.MonotonicMs < untilMs; wakeMs = loop.Poll())
        {
            links.Wait(wakeMs - clock.MonotonicMs);
        }
    }

    private SiteOrders CurrentOrders() => new(
        loop.Instructions.Schedule, ordersOwnBlocks ? OrderedBlocks() : loop.Instructions.Blocks, loop.Instructions.InService,
        loop.CurrentTest);

    /// <summary>Read from the controller and not gathered from events, so that they are all there after a restart too.</summary>
    private Timetable OrderedBlocks()
    {
        var quarters = Enumerable.Range(QuarterHour.At(clock.UtcMs), FurthestBlockQuarters).Where(quarter => loop.BlockW(quarter) != 0)
            .ToList();
        var blocks = new Timetable(quarters.Count);
        quarters.ForEach(quarter =>
            blocks.TryAdd(QuarterHour.StartUtcMs(quarter), QuarterHour.StartUtcMs(quarter + 1), loop.BlockW(quarter)));
        return blocks;
    }
}
