using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Core;

namespace FcrController.Shell;

internal static class OutageCommand
{
    public static Command Create()
    {
        var site = Options.Site();
        var notified = new Option<bool>("--notified") { Description = "Elia has just been notified: start the 4 hours." };
        var notifiedAt = Options.Time("--notified-at", "Elia was notified at that time.");
        var command = new Command("outage", "Show the draft of the forced outage notice (Annex 10.C).") { site, notified, notifiedAt };
        command.SetAction(async (parsed, cancellation) =>
        {
            var client = new ApiClient(parsed, site);
            var atUtcMs = parsed.GetValue(notifiedAt)?.ToUnixTimeMilliseconds();
            if (parsed.GetValue(notified) || atUtcMs is not null)
            {
                return await client.CommandAsync(
                    HttpMethod.Put, "api/outage/notified", json => json.Time("time", atUtcMs ?? Unknown.Wide), cancellation);
            }

            var outage = (await client.StatusAsync(cancellation)).GetProperty("forced_outage");
            await parsed.InvocationConfiguration.Output.WriteLineAsync(outage.ValueKind == JsonValueKind.Null
                ? "There is no forced outage."
                : $"{outage.GetProperty("notice")}\n\n{Countdown(outage)}");
            return ExitStatus.Done;
        });
        return command;
    }

    public static string Countdown(JsonElement outage)
    {
        if (outage.GetProperty("seconds_left") is not { ValueKind: JsonValueKind.Number } left)
        {
            return "Send Elia the notice that fcrd outage drafts, then run fcrd outage --notified.";
        }

        var seconds = left.GetInt64();
        return seconds < 0
            ? $"The 4 hours ended at {outage.GetProperty("deadline")}."
            : $"{seconds / 3600} h {seconds / 60 % 60} min left to restore the volume, until {outage.GetProperty("deadline")}.";
    }
}
