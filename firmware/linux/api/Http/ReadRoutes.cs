using FcrController.Api.Page;
using FcrController.Core.Schedules;
using FcrController.Journal;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;
using FcrController.Web;

namespace FcrController.Api.Http;

/// <summary>The reads that are answered from memory.</summary>
internal static class ReadRoutes
{
    public static Route[] Of(SiteTelemetry telemetry, ISiteControl control, Metrics metrics) =>
    [
        Route.Page(LivePage.SendAsync),
        Json("/api/status", buffer => StatusMessage.Write(buffer, telemetry, control)),
        Json("/api/schedule", buffer => WriteAll(buffer, control.Orders.Schedule)),
        Json("/api/blocks", buffer => OrderMessages.WriteBlocks(new JsonWriter(buffer), null, control.Orders.Blocks, 0, int.MaxValue)),
        Route.Read("/api/recent", context => context.Response.SendAsync(200, "text/csv", buffer => WriteRecent(buffer, telemetry.Live))),
        Route.Read("/api/openapi.json", context => context.Response.SendAsync(200, Answers.Json, OpenApi())),
        Route.Read("/metrics", context => context.Response.SendAsync(200, MetricsWriter.ContentType, metrics.Text())),
        Route.Read("/healthz", context => control.IsTurning && telemetry.Live is { Current: not null } or { Steps: 0 }
            ? context.Response.SendAsync(200, "text/plain", "ok\n")
            : context.Response.SendAsync(503, "text/plain", "The control loop has stopped, or has made no record in the last 5 s.\n")),
    ];

    private static Route Json(string path, Action<MessageBuffer> write) =>
        Route.Read(path, context => context.Response.SendAsync(200, Answers.Json, write));

    private static string OpenApi() => Embedded.Text(typeof(ReadRoutes), "openapi.json")
        .Replace("{version}", Embedded.Version, StringComparison.Ordinal);

    private static void WriteAll(MessageBuffer buffer, Timetable table) =>
        EventMessage.WritePeriods(new JsonWriter(buffer), null, table, 0, table.Count);

    private static void WriteRecent(MessageBuffer buffer, LiveState live)
    {
        buffer.Put(RecordMessage.TraceHeader + "\n");
        foreach (ref var record in live.Recent().AsSpan())
        {
            RecordMessage.WriteTraceRow(buffer, ref record);
        }
    }
}
