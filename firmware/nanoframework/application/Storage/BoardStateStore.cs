using System;
using FcrController.Site.Commands;
using FcrController.Site.Ports;

namespace FcrController.Board.Storage;

/// <summary>
/// The control thread leaves the newest bytes of each file here, and the chores take them to flash as far as the
/// <see cref="FlashBudget"/> allows. As that runs low, what matters least is given up first, and a traded block last.
/// </summary>
internal sealed class BoardStateStore : IStateStore, ISavingPace, ISlowStore
{
    /// <summary>With the time that a restart takes, this stays within the minute over which an Alert State's timers carry on.</summary>
    private const int EventPeriodMs = 20_000;
    private const int RoutinePeriodMs = 300_000;
    private const int RetryMs = 5_000;

    // The erases that each use must leave for those after it.
    private const int LeftByEvents = 300;
    private const int LeftByIds = 100;
    private const int LeftByInstructions = 50;

    private readonly IBoardFiles files;
    private readonly IClock clock;
    private readonly FlashBudget budget;
    private readonly Slot controller;
    private readonly Slot instructions;
    private readonly Slot ids;
    private long retryMs;

    public BoardStateStore(IBoardFiles files, IClock clock)
    {
        this.files = files;
        this.clock = clock;
        budget = new FlashBudget(clock);
        controller = new Slot(new TwinFile(files, "controller"), 0);
        instructions = new Slot(new TwinFile(files, "instructions"), LeftByInstructions);
        ids = new Slot(new TwinFile(files, "commands"), LeftByIds);
    }

    public string? Failure { get; private set; }

    public byte[]? FoundIds => ids.File.Found;

    /// <summary>The controller's state and the instructions, as they were when the last flush began, are in the flash.</summary>
    public bool StateWasWritten { get; private set; }

    public bool IdsWereWritten { get; private set; }

    /// <summary>How often the controller's state has been handed over.</summary>
    public int ControllerSaves => controller.Saves;

    /// <summary>How many of those the flash has caught up with.</summary>
    public int ControllerSavesWritten => controller.SavesWritten;

    public bool IsSaved => controller.Waiting == null && instructions.Waiting == null && ids.Waiting == null;

    public bool IsDue => !IsSaved && clock.MonotonicMs >= retryMs;

    public int PeriodMs(bool inEvent) => inEvent && budget.Left > LeftByEvents ? EventPeriodMs : RoutinePeriodMs;

    /// <summary>With no sound copy the damaged one is handed on, so that the site loop rejects it and raises its alarm.</summary>
    public byte[]? Load(StateSlot slot)
    {
        var twin = SlotOf(slot).File;
        return twin.Found == null ? twin.Damaged : twin.Found.Length == 0 ? null : twin.Found;
    }

    public void SetAside(StateSlot slot)
    {
        try
        {
            files.Write(SlotOf(slot).File.Name + ".aside", Load(slot) ?? new byte[0]);
        }
        catch (Exception problem)
        {
            Failure = problem.Message;
        }

        Save(slot, new byte[0], 0);
    }

    public void Save(StateSlot slot, byte[] bytes, int length) => Keep(SlotOf(slot), Bytes.Copy(bytes, length));

    public void SaveInstructionsLater(StateEncoder encode) => Keep(instructions, encode);

    public void SaveIds(byte[] bytes) => Keep(ids, bytes);

    /// <summary>On the chores' thread. The ids come last: a command that a power cut has lost must be able to run again.</summary>
    public void Flush()
    {
        string? failure = null;
        StateWasWritten = Write(instructions, ref failure) & Write(controller, ref failure);
        IdsWereWritten = StateWasWritten && Write(ids, ref failure);
        Failure = failure;
        retryMs = IdsWereWritten ? 0 : clock.MonotonicMs + RetryMs;
    }

    private static void Keep(Slot slot, object content)
    {
        lock (slot)
        {
            slot.Waiting = content;
            slot.Saves++;
        }
    }

    private static byte[] BytesOf(object content)
    {
        if (content is not StateEncoder encode)
        {
            return (byte[])content;
        }

        var state = encode();
        return Bytes.Copy(state.Bytes, state.Length);
    }

    private Slot SlotOf(StateSlot slot) => slot == StateSlot.Controller ? controller : instructions;

    /// <summary>True if what was waiting, if anything, is now in the flash.</summary>
    private bool Write(Slot slot, ref string? failure)
    {
        var saves = slot.Saves;
        var content = slot.Waiting;
        if (content == null || budget.Left <= slot.MustLeave)
        {
            return content == null;
        }

        var bytes = BytesOf(content);
        try
        {
            budget.Spend(slot.File.Replace(bytes));
        }
        catch (Exception problem)
        {
            failure = "the flash could not be written: " + problem.Message;
            return false;
        }

        lock (slot)
        {
            slot.SavesWritten = saves;
            if (slot.Saves == saves)
            {
                slot.Waiting = null;
            }
        }

        return true;
    }

    private sealed class Slot(TwinFile file, int mustLeave)
    {
        public TwinFile File { get; } = file;

        public int MustLeave { get; } = mustLeave;

        /// <summary>Bytes, or the <see cref="StateEncoder"/> that will give them.</summary>
        public object? Waiting { get; set; }

        public int Saves { get; set; }

        public int SavesWritten { get; set; }
    }
}
