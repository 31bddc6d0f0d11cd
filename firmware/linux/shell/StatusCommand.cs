using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Web.Client;

namespace FcrController.Shell;

internal static class StatusCommand
{
    public static Command Create()
    {
        var json = Options.Json();
        var check = new Option<bool>("--check")
        {
            Description = "Exit with 0 if all is well, 1 if the site needs attention, and 2 if fcrd does not answer.",
        };
        var command = new Command("status", "Show what the running fcrd is doing.") { check, json };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var status = await site.StatusAsync(parsed, cancellation);
            await parsed.InvocationConfiguration.Output.PrintAsync(parsed.GetValue(json) ? [status.GetRawText()] : StatusText.Of(status));
            var failed = status.IsTrue("stale") || (parsed.GetValue(check) && NeedsAttention(status));
            return failed ? ExitStatus.Failed : ExitStatus.Done;
        });
        return command.WithExample("fcrd status", "fcrd status --check --url https://quarry:8080 --token-file quarry.token");
    }

    /// <summary>Version 0.1.0, which runs on after an upgrade until it is restarted, tells no condition.</summary>
    private static bool NeedsAttention(JsonElement status) => status.Object("condition") is { } condition
        ? condition.Text("level") is not ("ok" or "notice")
        : status.List("alarms").Count > 0 || status.Object("forced_outage") is not null;
}
