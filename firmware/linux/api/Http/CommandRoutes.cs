using FcrController.Api.ScheduleFiles;
using FcrController.Journal.Outages;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Web;

namespace FcrController.Api.Http;

/// <summary>Every write.</summary>
internal sealed class CommandRoutes(JournaledCommands desk, SiteTelemetry telemetry) : IDisposable
{
    /// <summary>Two merges at once would both start from the old schedule, and one's days would be lost.</summary>
    private readonly SemaphoreSlim merging = new(1);

    public Route[] Routes =>
    [
        Command("PUT", "/api/schedule", CommandMessage.Schedule),
        Route.Write("PUT", "/api/schedule/days", MergeDaysAsync),
        Command("PUT", "/api/blocks", CommandMessage.Blocks),
        Command("PUT", "/api/setpoint", CommandMessage.Setpoint),
        Command("PUT", "/api/service", CommandMessage.Service),
        Command("POST", "/api/tests", CommandMessage.Test),
        Command("DELETE", "/api/tests/current", CommandMessage.AbortTest),
        Route.Write("PUT", "/api/tests/verdict", body => VerdictRoute.KeepAsync(body, telemetry)),
        Route.Write("PUT", "/api/outage/notified", body =>
            Task.FromResult(OutageNotice.MarkSent(body.Bytes, body.Length, telemetry.Live.Outage.Notify))),
    ];

    public void Dispose() => merging.Dispose();

    private Route Command(string method, string path, string name) =>
        Route.Write(method, path, body => desk.RunAsync(Read(name, body), body.Source));

    private CommandMessage Read(string name, RequestBody body) =>
        CommandMessage.ReadBody(name, body.Bytes, body.Length, telemetry.Live.NowUtcMs);

    private async Task<CommandResult> MergeDaysAsync(RequestBody body)
    {
        await merging.WaitAsync();
        try
        {
            var live = telemetry.Live;
            return await desk.RunAsync(
                DayMerge.Apply(Read(CommandMessage.Schedule, body), live.Orders.Schedule, live.NowUtcMs), body.Source);
        }
        finally
        {
            merging.Release();
        }
    }
}
