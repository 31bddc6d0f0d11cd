using System.CommandLine;
using FcrController.CommandLine;
using FcrController.SiteFile;

namespace FcrController.Host.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var site = Options.InstalledSite();
        var command = new Command("run", "Control the site until told to stop.") { site }.WithExample("fcrd run --site site.toml");
        command.SetAction((parsed, cancellation) =>
            SiteHost.RunAsync(SiteDescription.Load(parsed.GetRequiredValue(site)), logToConsole: true, cancellation));
        return command;
    }
}
