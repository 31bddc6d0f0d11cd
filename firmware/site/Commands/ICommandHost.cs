namespace FcrController.Site.Commands;

internal delegate void ResultHandler(CommandResult result);

internal delegate void SaveHandler(bool stateSaved, bool idSaved);

/// <summary>What fcrd or a board does for the <see cref="CommandGate"/>. No member waits; a handler may run on any thread.</summary>
internal interface ICommandHost
{
    /// <summary><see cref="Core.Unknown.Wide"/> while the clock is not trusted.</summary>
    long TrustedUtcMs { get; }

    /// <summary>Has the site loop run the command. Commands run in the order of the calls.</summary>
    void Execute(SiteCommand command, ResultHandler done);

    /// <summary>
    /// Takes the state that the loop has saved so far, and the id if there is one, to the disk or the flash.
    /// It reports after <see cref="CommandGate.SavePatienceMs"/> at the latest.
    /// </summary>
    void Save(string? id, long expiresUtcMs, SaveHandler done);
}
