using FcrController.Board;
using FcrController.Board.Mqtt;
using FcrController.Board.Settings;
using FcrController.Board.Storage;
using FcrController.Core;
using FcrController.Site.Ports;

namespace FcrController.SelfTest;

/// <summary>A board's application between in-memory devices. Its threads take turns, each resting as long as it would on a board.</summary>
internal sealed class BoardRig : ISitePins
{
    private readonly MemoryPlant plant;
    private readonly byte[] settings;
    private readonly IBoardFiles files;
    private readonly IBroker broker;
    private long controlDueMs;
    private long choresDueMs;
    private long uplinkDueMs;
    private long unpassedNs;
    private long shownMs = Unknown.Wide;

    /// <param name="settings">A settings file.</param>
    public BoardRig(MemoryPlant plant, byte[] settings, IBoardFiles files, IBroker broker)
    {
        this.plant = plant;
        this.settings = settings;
        this.files = files;
        this.broker = broker;
        plant.Meter.Link.BytesPerMs = 2;
        plant.PowerMeter.Link.BytesPerMs = 4;
        Controller = Start();
    }

    public BoardController Controller { get; private set; }

    public WorkClock Work { get; } = new();

    /// <summary>
    /// Simulated time passes while the board works. No thread is interrupted here, though on a board the control thread would
    /// get its turn after 20 ms, so the delays that this shows are the worst.
    /// </summary>
    public bool WorkTakesTime { get; set; }

    public bool DoesChores { get; set; } = true;

    public long LongestHeartbeatPauseMs { get; set; }

    public long LongestControlTurnMs { get; private set; }

    public bool Enabled => true;

    /// <summary>Only the flash is left of the application before.</summary>
    public void CutPower() => Controller = Start();

    public void Run(long durationMs)
    {
        var endMs = plant.MonotonicMs + durationMs;
        while (plant.MonotonicMs < endMs && !Controller.HasStopped)
        {
            var nowMs = plant.MonotonicMs;
            var dueMs = Whole.Min(Whole.Min(controlDueMs, choresDueMs), Whole.Min(uplinkDueMs, plant.NextTelegramMs));
            if (dueMs > nowMs)
            {
                plant.Pass(Whole.Min(dueMs, endMs) - nowMs);
            }
            else if (plant.NextTelegramMs <= nowMs)
            {
                plant.SendTelegram();
            }
            else
            {
                TurnThread(nowMs);
            }
        }
    }

    public void Show(bool delivering, bool reserveMode, bool alarm, bool heartbeat)
    {
        var nowMs = plant.MonotonicMs;
        if (shownMs != Unknown.Wide && nowMs - shownMs > LongestHeartbeatPauseMs)
        {
            LongestHeartbeatPauseMs = nowMs - shownMs;
        }

        shownMs = nowMs;
    }

    private BoardController Start() => new(BoardSettingsReader.FromBytes(settings), plant, plant, files, this, broker);

    private void TurnThread(long nowMs)
    {
        var controller = Controller;
        if (controlDueMs <= nowMs)
        {
            Work.Start();
            controller.Control();
            controlDueMs = EndTurn(BoardController.ControlRestMs);
            LongestControlTurnMs = Whole.Max(LongestControlTurnMs, plant.MonotonicMs - nowMs);
            plant.Serve();
        }
        else if (choresDueMs <= uplinkDueMs)
        {
            Work.Start();
            choresDueMs = EndTurn(DoesChores ? controller.DoChores() : BoardController.ControlRestMs);
        }
        else
        {
            Work.Start();
            uplinkDueMs = EndTurn(controller.Uplink!.Turn());
        }
    }

    /// <summary>Returns when the thread is next due.</summary>
    private long EndTurn(int restMs)
    {
        var workNs = Work.Stop();
        if (WorkTakesTime)
        {
            unpassedNs += workNs;
            plant.Pass(unpassedNs / 1_000_000);
            unpassedNs %= 1_000_000;
        }

        return plant.MonotonicMs + restMs;
    }
}
