using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Journal.Events;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using Microsoft.Extensions.Logging;

namespace FcrController.Api;

/// <summary>
/// The one way from HTTP and MQTT to the site loop, through the gate that the board has too. Each command is journaled with its
/// answer and, if it was taken, its body.
/// </summary>
internal sealed class JournaledCommands : ICommandHost
{
    private const int MostUnexpiredIds = 4_096;

    private readonly Lock submitting = new();
    private readonly Dictionary<CommandKind, Timetable> journaledTables = [];
    private readonly SiteTelemetry telemetry;
    private readonly ISiteControl control;
    private readonly CommandGate gate;
    private Task lastJournaled = Task.CompletedTask;

    public JournaledCommands(SiteTelemetry telemetry, ISiteControl control)
    {
        this.telemetry = telemetry;
        this.control = control;
        gate = new CommandGate(this, telemetry.Live.Site.Telemetry.GivenName ?? "", MostUnexpiredIds);
        journaledTables[CommandKind.Schedule] = control.Orders.Schedule;
    }

    long ICommandHost.TrustedUtcMs => telemetry.Live.Current is { ClockTrusted: true } ? telemetry.Live.NowUtcMs : Unknown.Wide;

    /// <summary>Tells the gate which ids an earlier run has used. With a dead disk this never completes.</summary>
    public async Task RestoreIdsAsync()
    {
        foreach (var (id, expiresUtcMs) in await telemetry.Journal.AskAsync(file => file.CommandIds(MostUnexpiredIds)) ?? [])
        {
            gate.Ids.Add(id, expiresUtcMs);
        }
    }

    /// <summary>The command is in the loop's queue when this returns. Commands are journaled and answered in that order.</summary>
    public Task<CommandResult> RunAsync(CommandMessage message, string source, bool retained = false)
    {
        var answer = new TaskCompletionSource<CommandResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (submitting)
        {
            gate.Submit(message, retained, answer.SetResult);
            var journaled = JournalAsync(lastJournaled, message, source, answer.Task);
            lastJournaled = journaled;
            return journaled;
        }
    }

    async void ICommandHost.Execute(SiteCommand command, ResultHandler done) => done(await control.ExecuteAsync(command));

    async void ICommandHost.Save(string? id, long expiresUtcMs, SaveHandler done)
    {
        var stateSaved = control.FlushStateAsync();
        var idSaved = id is null ? Task.FromResult(true) : telemetry.Journal.AskAsync(file =>
        {
            file.RememberCommand(id, expiresUtcMs, telemetry.Live.NowUtcMs);
            return true;
        });
        await ((Task)Task.WhenAll(stateSaved, idSaved)).WaitAsync(TimeSpan.FromMilliseconds(CommandGate.SavePatienceMs))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        done(stateSaved.IsCompletedSuccessfully && await stateSaved, idSaved.IsCompletedSuccessfully && await idSaved);
    }

    private static JsonWriter WriteBody(JsonWriter json, SiteCommand? command) => command switch
    {
        { Periods: { } periods } => EventMessage.WritePeriods(json, "body", periods, 0, periods.Count),
        { Test: { } test } => EventMessage.WriteTestMembers(json.Open("body"), test).Close(),
        { Kind: CommandKind.OutsideSetpoint } =>
            json.Open("body").Megawatts("mw", command.PowerW).Number("valid_seconds", command.ValidForMs, Scaled.Thousandths).Close(),
        { Kind: CommandKind.TakeOutOfService or CommandKind.ReturnToService } =>
            json.Open("body").Flag("in_service", command.Kind == CommandKind.ReturnToService).Close(),
        _ => json.Null("body"),
    };

    private async Task<CommandResult> JournalAsync(Task earlier, CommandMessage message, string source, Task<CommandResult> answer)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var result = await answer;
        var taken = result.Status == CommandStatus.Accepted ? message.Command : null;

        // A month's schedule that is sent again every quarter-hour would outgrow the records.
        var unchanged = false;
        if (taken is { Periods: { } table })
        {
            unchanged = journaledTables.TryGetValue(taken.Kind, out var last) && last.Periods().SequenceEqual(table.Periods());
            journaledTables[taken.Kind] = table;
        }

        // An outside setpoint comes every few seconds, and would drown the console.
        var level = taken?.Kind == CommandKind.OutsideSetpoint ? LogLevel.Debug : LogLevel.Information;
        var words = BrusselsTime.WithLocalTimes(result.Message);
        var line = $"Command '{message.Name}' from {source}: {Names.Of(result.Status)}. {words}".TrimEnd();
        telemetry.Events.Add(EventKind.Command, level, line, json =>
        {
            EventMessage.WriteResultMembers(json.Text("command", message.Name).Text("source", source).Text("id", message.Id), result);
            _ = unchanged ? json.Text("body", "unchanged") : WriteBody(json, taken);
        });
        return result;
    }
}
