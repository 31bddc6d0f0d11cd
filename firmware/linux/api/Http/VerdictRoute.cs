using System.Text.Json;
using FcrController.Journal.Events;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Past;
using FcrController.Web;
using Microsoft.Extensions.Logging;

namespace FcrController.Api.Http;

/// <summary>PUT /api/tests/verdict: keeps what the judge said of a test, beside that test.</summary>
internal static class VerdictRoute
{
    private const string Form = "The body is {\"start\": a time, \"passed\": true or false, \"summary\": at most 500 characters}.";

    private static readonly TimeSpan DiskPatience = TimeSpan.FromSeconds(10);

    public static async Task<CommandResult> KeepAsync(RequestBody body, SiteTelemetry telemetry)
    {
        if (Read(body) is not var (startUtcMs, passed, summary))
        {
            return CommandResult.Invalid(Form);
        }

        var ended = telemetry.Journal.AskAsync(file => file.NewestEvents(EventKind.TestEnded, long.MinValue, long.MaxValue, 1_000));
        await ((Task)ended).WaitAsync(DiskPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!ended.IsCompleted || await ended is not { } tests)
        {
            return CommandResult.Conflict("The journal cannot be written, so the verdict was not kept.");
        }

        if (!tests.Exists(test => new EventJson(test.Json).UtcMs("start") == startUtcMs))
        {
            return CommandResult.Conflict($"No test that has ended started at {EventLog.Local(startUtcMs)}.");
        }

        var message = $"The test of {EventLog.Local(startUtcMs)} is noted as {(passed ? "passed" : "failed")}.";
        telemetry.Events.Add(EventKind.TestJudged, LogLevel.Information, message, json =>
            json.Time("start", startUtcMs).Flag("passed", passed).Text("summary", summary).Text("source", body.Source));
        return CommandResult.Accepted(message);
    }

    private static (long StartUtcMs, bool Passed, string Summary)? Read(RequestBody body)
    {
        try
        {
            var json = JsonElement.Parse(body.Bytes.AsSpan(0, body.Length));
            var summary = (json.TryGetProperty("summary", out var text) ? text.GetString() : null) ?? "";
            return IsoTime.Read(json.GetProperty("start").GetString() ?? "", out var startUtcMs) is null
                && summary.Length <= Verdict.LongestSummary
                ? (startUtcMs, json.GetProperty("passed").GetBoolean(), summary)
                : null;
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }
}
