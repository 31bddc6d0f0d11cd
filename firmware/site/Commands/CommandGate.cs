using FcrController.Core;
using FcrController.Site.Messages;

namespace FcrController.Site.Commands;

/// <summary>
/// The one policy for commands, on every host and by every route: admit, run, save, answer. A command runs before it is saved,
/// so that a stop never waits for a disk. It is answered after, so that an answer without a warning outlasts a power cut.
/// </summary>
/// <param name="siteName">Empty for a site that was given no name, and so cannot tell whose periods are whose.</param>
internal sealed class CommandGate(ICommandHost host, string siteName, int mostIds)
{
    public const int SavePatienceMs = 3_000;

    /// <summary>An id must be remembered until its command expires, so that cannot be far off.</summary>
    private const int LongestLifeMs = 3_600_000;

    private readonly object turn = new();

    /// <summary>At its start the host adds the ids that it had saved.</summary>
    public CommandIds Ids { get; } = new();

    /// <summary>Answers exactly once, now or later. Any thread may call it, and it never waits.</summary>
    /// <param name="retained">The broker had kept the message from earlier.</param>
    public void Submit(CommandMessage message, bool retained, ResultHandler answer)
    {
        var refusal = RefuseMessage(message, retained);
        UsedId? used = null;
        if (refusal == null && message.Id != null)
        {
            lock (turn)
            {
                refusal = Admit(message, message.Id, out used);
            }
        }

        if (refusal != null)
        {
            answer(refusal);
            return;
        }

        var command = message.Command!;
        host.Execute(command, result => SaveAndAnswer(command, used, result, answer));
    }

    private static string Unsaved(bool stateLost, bool idLost) =>
        stateLost ? "It is in force but not saved yet: a restart now would lose it."
        : idLost ? "Its id could not be saved, so after a restart a repeat would run."
        : "";

    private CommandResult? RefuseMessage(CommandMessage message, bool retained)
    {
        if (retained)
        {
            return CommandResult.Invalid("A retained command is never run.");
        }

        if (message.Error != null)
        {
            return CommandResult.Invalid(message.Error);
        }

        return message.Site == null || siteName.Length == 0 || SiteNames.AreSame(message.Site, siteName)
            ? null
            : CommandResult.Invalid("These periods are for '" + message.Site + "', and this site is '" + siteName + "'. Nothing changed.");
    }

    /// <summary>Null if the command may run. Its id is then in use.</summary>
    private CommandResult? Admit(CommandMessage message, string id, out UsedId? used)
    {
        used = null;
        var nowUtcMs = host.TrustedUtcMs;
        if (nowUtcMs == Unknown.Wide)
        {
            return CommandResult.Conflict("The site's clock is not trusted, so it cannot tell whether the command has expired.");
        }

        if (message.ExpiresUtcMs <= nowUtcMs)
        {
            return CommandResult.Invalid("The command has expired.");
        }

        if (message.ExpiresUtcMs > nowUtcMs + LongestLifeMs)
        {
            return CommandResult.Invalid("expires must be at most 1 h ahead.");
        }

        Ids.ForgetExpired(nowUtcMs);
        if (Ids.Find(id) is { } first)
        {
            var repeated = CommandResult.Conflict("This id is repeated, so it was not run again.");
            return first.FirstAnswer == null ? repeated : repeated.Adding("The first answer was: " + first.FirstAnswer + ".");
        }

        if (Ids.Count < mostIds)
        {
            used = Ids.Add(id, message.ExpiresUtcMs);
            return null;
        }

        // No number of other commands may keep a stop out, and a stop that runs twice does no harm.
        return message.Command!.Kind == CommandKind.TakeOutOfService
            ? null
            : CommandResult.Conflict("Too many commands have not expired yet. Give them a shorter life.");
    }

    private void SaveAndAnswer(SiteCommand command, UsedId? used, CommandResult result, ResultHandler answer)
    {
        // An outside setpoint lapses with a restart anyway.
        var lasting = result.Status == CommandStatus.Accepted && command.Kind != CommandKind.OutsideSetpoint;
        if (used != null)
        {
            used.FirstAnswer = Names.Of(result.Status);
        }
        else if (!lasting)
        {
            answer(result);
            return;
        }

        host.Save(
            used?.Id,
            used == null ? Unknown.Wide : used.ExpiresUtcMs,
            (stateSaved, idSaved) => answer(result.Adding(Unsaved(lasting && !stateSaved, used != null && !idSaved))));
    }
}
