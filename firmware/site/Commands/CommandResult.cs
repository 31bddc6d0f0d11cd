using FcrController.Core;

namespace FcrController.Site.Commands;

internal enum CommandStatus
{
    Accepted,

    /// <summary>The command itself is wrong.</summary>
    Invalid,

    /// <summary>The site's state or settings do not allow it now.</summary>
    Conflict,
}

/// <summary>Gives a result with its message.</summary>
internal delegate CommandResult ResultWording();

internal sealed class CommandResult(CommandStatus status, string message, long coveredUntilUtcMs = Unknown.Wide)
{
    private ResultWording? wording;
    private CommandResult? worded;

    public CommandStatus Status { get; } = status;

    /// <summary>Why it was refused or, if it was accepted, what changed and any warning; empty if there is nothing to say.</summary>
    public string Message => wording == null ? message : (worded ??= wording()).Message;

    /// <summary>In the answer to a schedule: see <see cref="ScheduleCover.UntilUtcMs"/>.</summary>
    public long CoveredUntilUtcMs => wording == null ? coveredUntilUtcMs : (worded ??= wording()).CoveredUntilUtcMs;

    /// <summary>For an answer that takes long to work out. The thread that reads it does that, and not the control thread.</summary>
    public static CommandResult WordedLater(CommandStatus status, ResultWording wording) => new(status, "") { wording = wording };

    public static CommandResult Accepted(string remark = "") => new(CommandStatus.Accepted, remark);

    public static CommandResult Invalid(string why) => new(CommandStatus.Invalid, why);

    public static CommandResult Conflict(string why) => new(CommandStatus.Conflict, why);

    /// <summary>The same answer with one more sentence.</summary>
    public CommandResult Adding(string sentence) => new(Status, (Message + " " + sentence).Trim(), CoveredUntilUtcMs);
}
