using System.CommandLine;
using FcrController.CommandLine;

namespace FcrController.Shell;

internal static class ServiceCommand
{
    public static Command Create()
    {
        var site = Options.Site();
        var state = new Argument<string>("state") { Description = "Out of service the power is zero, across restarts too." };
        state.AcceptOnlyFromAmong("in", "out");
        var command = new Command("service", "Take the site out of service, or return it.") { state, site };
        command.SetAction((parsed, cancellation) => new ApiClient(parsed, site).CommandAsync(
            HttpMethod.Put, "api/service", json => json.Flag("in_service", parsed.GetValue(state) == "in"), cancellation));
        return command;
    }
}
