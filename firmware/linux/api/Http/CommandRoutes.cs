using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;
using FcrController.Web;

namespace FcrController.Api.Http;

/// <summary>Every write.</summary>
internal static class CommandRoutes
{
    public static Route[] Of(JournaledCommands desk, LiveState live)
    {
        Route Command(string method, string path, string name) => Route.Write(
            method, path, body => desk.RunAsync(CommandMessage.ReadBody(name, body.Bytes, body.Length, live.NowUtcMs), body.Source));
        return
        [
            Command("PUT", "/api/schedule", CommandMessage.Schedule),
            Command("PUT", "/api/blocks", CommandMessage.Blocks),
            Command("PUT", "/api/setpoint", CommandMessage.Setpoint),
            Command("PUT", "/api/service", CommandMessage.Service),
            Command("POST", "/api/tests", CommandMessage.Test),
            Command("DELETE", "/api/tests/current", CommandMessage.AbortTest),
            Route.Write("PUT", "/api/outage/notified", body => Task.FromResult(Notify(body, live.Outage))),
        ];
    }

    private static CommandResult Notify(RequestBody body, ForcedOutage outage)
    {
        long? utcMs = null;
        var reader = new JsonReader(body.Bytes, body.Length);
        if (body.Length > 0)
        {
            var fields = new JsonFields(reader, ["time"]);
            while (fields.Next(required: 0))
            {
                utcMs = fields.ReadTime();
            }

            reader.RequireEnd();
        }

        return reader.Error is { } error ? new CommandResult(CommandStatus.Invalid, error) : outage.Notify(utcMs);
    }
}
