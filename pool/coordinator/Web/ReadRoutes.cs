using FcrController.Journal;
using FcrController.Page;
using FcrController.Pool.Outages;
using FcrController.Pool.Trades;
using FcrController.Site.Messages;
using FcrController.Web;

namespace FcrController.Pool.Web;

/// <summary>Every GET. All are answered from memory.</summary>
internal static class ReadRoutes
{
    private const string Csv = "text/csv";

    private static readonly Lazy<EmbeddedPage> Page = new(() => new(typeof(ReadRoutes).Assembly, "page.html", "page.css", "page.js"));

    private static readonly Lazy<string> OpenApi =
        new(() => Embedded.Text(typeof(ReadRoutes), "openapi.json").Replace("{version}", Embedded.Version, StringComparison.Ordinal));

    public static Route[] Of(Coordinator pool, Metrics metrics)
    {
        Route Json(string path, Action<JsonWriter> write) => Route.Read(path, context =>
            context.Response.SendAsync(200, Answers.Json, buffer =>
            {
                lock (pool.Turn)
                {
                    write(new JsonWriter(buffer));
                }
            }));

        Route Text(string path, string type, Func<string> write) => Route.Read(path, context =>
        {
            string text;
            lock (pool.Turn)
            {
                text = write();
            }

            return context.Response.SendAsync(200, type, text);
        });

        return
        [
            Route.Page((response, status) =>
            {
                response.Headers.ContentSecurityPolicy = Page.Value.ContentSecurityPolicy;
                return response.SendAsync(status, EmbeddedPage.ContentType, Page.Value.Document);
            }),
            Json("/api/status", json => StatusMessage.Write(json, pool)),
            Json("/api/obligation", json => StatusMessage.WritePeriods(json, null, pool, pool.Plan.Coming(pool.NowUtcMs))),
            Json("/api/recent", json => StatusMessage.WriteRecent(json, pool)),
            Json("/api/trades", json => TradeList.Write(json, null, pool.Trades, pool.NowUtcMs)),
            Text("/api/trades.csv", Csv, () => TradeList.Csv(pool.Trades)),
            Text("/api/outages.csv", Csv, () => OutageMessage.Csv(pool.Outages.All)),
            Text("/api/openapi.json", Answers.Json, () => OpenApi.Value),
            Text("/metrics", MetricsWriter.ContentType, metrics.Write),
            Route.Read("/healthz", context => pool.Sums.Current(pool.NowUtcMs) is not null || pool.Sums.Steps == 0
                ? context.Response.SendAsync(200, "text/plain", "ok\n")
                : context.Response.SendAsync(503, "text/plain", "The pool has made no sum in the last 5 s.\n")),
        ];
    }
}
