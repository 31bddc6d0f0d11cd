using FcrController.Core.Schedules;
using FcrController.Journal.Events;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using Microsoft.Extensions.Logging;

namespace FcrController.Api;

/// <summary>The one way from HTTP and MQTT to the site loop. Each command is journaled with its answer and, if taken, its body.</summary>
internal sealed class JournaledCommands(ISiteControl control, EventLog events)
{
    public async Task<CommandResult> RunAsync(CommandMessage message, string source)
    {
        var before = control.Orders;
        var unchanged = message.Command is { Periods: { } periods } given
            && AreSame(periods, given.Kind == CommandKind.Schedule ? before.Schedule : before.Blocks);
        var result = message.Command is { } command
            ? await control.ExecuteAsync(command)
            : new CommandResult(CommandStatus.Invalid, message.Error!);
        return Note(message, source, result, unchanged);
    }

    /// <summary>Also for a command that was refused before it reached the loop.</summary>
    public CommandResult Note(CommandMessage message, string source, CommandResult result, bool unchanged = false)
    {
        var taken = result.Status == CommandStatus.Accepted ? message.Command : null;

        // An outside setpoint comes every few seconds, and would drown the console.
        var level = taken?.Kind == CommandKind.OutsideSetpoint ? LogLevel.Debug : LogLevel.Information;
        var line = $"Command '{message.Name}' from {source}: {Names.Of(result.Status)}. {result.Message}".TrimEnd();
        events.Add(EventKind.Command, level, line, json =>
        {
            json.Text("command", message.Name).Text("source", source).Text("id", message.Id)
                .Text("status", Names.Of(result.Status)).Text("message", result.Message);

            // A month's schedule that is sent again every quarter-hour would outgrow the records.
            _ = unchanged ? json.Text("body", "unchanged") : WriteBody(json, taken);
        });
        return result;
    }

    private static bool AreSame(Timetable a, Timetable b) => a.Count == b.Count && Enumerable.Range(0, a.Count)
        .All(i => (a.StartUtcMs(i), a.EndUtcMs(i), a.PowerW(i)) == (b.StartUtcMs(i), b.EndUtcMs(i), b.PowerW(i)));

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
}
