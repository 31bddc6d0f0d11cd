using System.Collections;
using FcrController.Board.Mqtt;
using FcrController.Board.Storage;
using FcrController.Core;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Ports;

namespace FcrController.Board.Commands;

/// <summary>The board's side of the <see cref="CommandGate"/>: the control thread runs commands, and the chores answer.</summary>
internal sealed class BoardCommands : ICommandHost
{
    public const int MostIds = 128;

    private readonly IClock clock;
    private readonly SiteLoop loop;
    private readonly BoardStateStore store;
    private readonly Outbox outbox;
    private readonly CommandGate gate;
    private readonly ArrayList unanswered = [];

    /// <summary>The gate has an id before its command has run, and the flash must not.</summary>
    private UsedId[] idsOfCommandsRun = [];
    private int runningNumber;
    private int latestStopNumber;

    public BoardCommands(string siteName, IClock clock, SiteLoop loop, BoardStateStore store, Outbox outbox)
    {
        this.clock = clock;
        this.loop = loop;
        this.store = store;
        this.outbox = outbox;
        gate = new CommandGate(this, siteName, MostIds);
        IdFile.Read(store.FoundIds, gate.Ids);
    }

    public bool HasUnanswered => unanswered.Count > 0;

    public long TrustedUtcMs => clock.UtcTrusted ? clock.UtcMs : Unknown.Wide;

    /// <summary>On the control thread.</summary>
    public void Run(QueuedCommand command)
    {
        var id = command.Message!.Id;
        runningNumber = command.Number;
        gate.Submit(command.Message, command.Retained, result => outbox.Acknowledge(id, result));
    }

    /// <summary>On the chores' thread. One write of each file serves all the commands that have run by now.</summary>
    public void SaveAndAnswer()
    {
        var count = unanswered.Count;
        store.SaveIds(IdFile.Write(idsOfCommandsRun));
        store.Flush();
        for (; count > 0; count--)
        {
            ((SaveHandler)unanswered[0]!)(store.StateWasWritten, store.IdsWereWritten);
            lock (unanswered)
            {
                unanswered.RemoveAt(0);
            }
        }
    }

    public void Execute(SiteCommand command, ResultHandler done)
    {
        if (command.Kind == CommandKind.TakeOutOfService)
        {
            latestStopNumber = runningNumber;
        }

        // Had these run in their turn, the stop would have undone them.
        var overtaken = runningNumber < latestStopNumber && command.Kind is CommandKind.ReturnToService or CommandKind.StartTest;
        done(overtaken ? CommandResult.Conflict("A later command has taken the site out of service.") : loop.Execute(command));
    }

    public void Save(string? id, long expiresUtcMs, SaveHandler done)
    {
        idsOfCommandsRun = gate.Ids.ToArray();
        lock (unanswered)
        {
            unanswered.Add(done);
        }
    }
}
