using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Web.Client;

namespace FcrController.Shell;

internal static class OutageCommand
{
    public static Command Create()
    {
        var notified = new Option<bool>("--notified") { Description = "Elia has just been notified: start the 4 hours." };
        var notifiedAt = Options.Time("--notified-at", "Elia was notified at that time.");
        var command = new Command("outage", "Show the draft of the forced outage notice (Annex 10.C).") { notified, notifiedAt };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var atUtcMs = parsed.GetValue(notifiedAt)?.ToUnixTimeMilliseconds();
            if (parsed.GetValue(notified) || atUtcMs is not null)
            {
                return await site.SendAsync(
                    parsed, HttpMethod.Put, "api/outage/notified", json => json.Time("time", atUtcMs ?? Unknown.Wide), cancellation);
            }

            var status = await site.StatusAsync(parsed, cancellation);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(status.Object("forced_outage") is { } outage
                ? $"{outage.Lines("notice")}\n\n{Countdown(outage)}"
                : "There is no forced outage.");
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd outage", "fcrd outage --notified", "fcrd outage --notified-at -20m");
    }

    public static string Countdown(JsonElement outage) => outage.Number("seconds_left") switch
    {
        null => "Send Elia the notice that fcrd outage drafts, then run fcrd outage --notified.",
        < 0 => $"The 4 hours ended at {Words.Time(outage.Time("deadline"))}.",
        { } seconds => $"{Words.Duration(seconds)} left to restore the volume, until {Words.Time(outage.Time("deadline"))}.",
    };
}
