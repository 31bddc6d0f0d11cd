using System.Collections;
using FcrController.Board.Mqtt;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Site.Ports;

namespace FcrController.Board.Commands;

internal sealed class QueuedCommand(int number, int length, bool retained, CommandReader reader)
{
    /// <summary>Rises in order of arrival.</summary>
    public int Number { get; } = number;

    public int Length { get; } = length;

    public bool Retained { get; } = retained;

    public CommandReader Reader { get; } = reader;

    /// <summary>Null until it has been read.</summary>
    public CommandMessage? Message { get; set; }

    public bool IsStop => Message?.Command is { Kind: CommandKind.TakeOutOfService };
}

/// <summary>
/// The commands that have come and not yet run. A schedule takes a board seconds to read, so it is read in slices, and short messages
/// are read in between. Commands leave in their order of arrival, except that a stop goes first.
/// </summary>
internal sealed class CommandQueue(IClock clock, Outbox outbox)
{
    /// <summary>Four days of quarter-hours, which take a board about 10 s.</summary>
    public const int MostPeriods = 400;
    public const int MostBytes = 64 * 1024;

    /// <summary>A long message is turned away sooner than a short one, so that schedules cannot keep a stop out.</summary>
    public const int MostBeforeLong = 8;
    public const int MostWaiting = 32;

    private const int ShortBytes = 512;

    private readonly ArrayList waiting = [];
    private int received;

    public bool IsEmpty => waiting.Count == 0;

    /// <summary>False spares the control thread a look.</summary>
    public bool MayHaveNext { get; private set; }

    /// <summary>On the MQTT client's thread, which also delivers the broker's confirmations and so must not be kept.</summary>
    public void Receive(byte[] payload, bool retained)
    {
        // An empty message is how a retained one is removed.
        if (payload.Length == 0)
        {
            return;
        }

        var refusal = payload.Length > MostBytes ? CommandResult.Invalid("A command for a board is at most 64 KiB.")
            : waiting.Count >= (payload.Length > ShortBytes ? MostBeforeLong : MostWaiting)
                ? CommandResult.Conflict("The board is busy with earlier commands. Send this one again.")
            : null;
        if (refusal != null)
        {
            outbox.Acknowledge(CommandId.FindIn(payload, payload.Length), refusal);
            return;
        }

        var reader = new CommandReader(payload, payload.Length, clock.UtcMs, MostPeriods);
        lock (waiting)
        {
            waiting.Add(new QueuedCommand(++received, payload.Length, retained, reader));
        }
    }

    /// <summary>On the chores' thread. Reads two periods or members, in about 30 ms; false if all has been read.</summary>
    public bool ReadSlice()
    {
        var command = IsEmpty ? null : NextToRead();
        if (command == null)
        {
            return false;
        }

        var message = command.Reader.ReadEnvelopeSlice() ?? command.Reader.ReadEnvelopeSlice();
        if (message != null)
        {
            lock (waiting)
            {
                command.Message = message;
                MayHaveNext = true;
            }
        }

        return true;
    }

    /// <summary>On the control thread. Null if no command's turn has come.</summary>
    public QueuedCommand? TakeNext()
    {
        lock (waiting)
        {
            var place = 0;
            while (place < waiting.Count && !At(place).IsStop)
            {
                place++;
            }

            if (place == waiting.Count)
            {
                place = 0;
            }

            MayHaveNext = !IsEmpty && At(place).Message != null;
            if (!MayHaveNext)
            {
                return null;
            }

            var next = At(place);
            waiting.RemoveAt(place);
            return next;
        }
    }

    /// <summary>The first short message that is unread, or else the first long one.</summary>
    private QueuedCommand? NextToRead()
    {
        lock (waiting)
        {
            QueuedCommand? firstLong = null;
            for (var place = 0; place < waiting.Count; place++)
            {
                var command = At(place);
                if (command.Message == null)
                {
                    if (command.Length <= ShortBytes)
                    {
                        return command;
                    }

                    firstLong ??= command;
                }
            }

            return firstLong;
        }
    }

    private QueuedCommand At(int place) => (QueuedCommand)waiting[place]!;
}
