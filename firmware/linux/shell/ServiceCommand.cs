using System.CommandLine;
using FcrController.CommandLine;

namespace FcrController.Shell;

internal static class ServiceCommand
{
    public static Command Create()
    {
        var state = new Argument<string>("state") { Description = "Out of service the power is zero, across restarts too." };
        state.AcceptOnlyFromAmong("in", "out");
        var command = new Command("service", "Take the site out of service, or return it.") { state };
        var site = new SiteOptions(command);
        command.SetAction((parsed, cancellation) => site.SendAsync(
            parsed, HttpMethod.Put, "api/service", json => json.Flag("in_service", parsed.GetValue(state) == "in"), cancellation));
        return command.WithExample("fcrd service out", "fcrd service in");
    }
}
