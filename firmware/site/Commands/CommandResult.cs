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

internal sealed class CommandResult(CommandStatus status, string message)
{
    public CommandStatus Status { get; } = status;

    /// <summary>Why it was refused or, if it was accepted, what changed and any warning; empty if there is nothing to say.</summary>
    public string Message { get; } = message;

    /// <summary>In the answer to a schedule: see <see cref="ScheduleCover.UntilUtcMs"/>.</summary>
    public long CoveredUntilUtcMs { get; init; } = Unknown.Wide;

    public static CommandResult Accepted(string remark = "") => new(CommandStatus.Accepted, remark);

    public static CommandResult Invalid(string why) => new(CommandStatus.Invalid, why);

    public static CommandResult Conflict(string why) => new(CommandStatus.Conflict, why);

    /// <summary>The same answer with one more sentence.</summary>
    public CommandResult Adding(string sentence) =>
        new(Status, (Message + " " + sentence).Trim()) { CoveredUntilUtcMs = CoveredUntilUtcMs };
}
