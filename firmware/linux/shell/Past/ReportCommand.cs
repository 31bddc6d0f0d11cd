using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Web.Client;

namespace FcrController.Shell.Past;

internal static class ReportCommand
{
    public static Command Create()
    {
        var from = Options.Time("--from", "The start of the period; by default 24 hours before its end.");
        var to = Options.Time("--to", "The end of the period; by default now.");
        var json = Options.Json();
        var command = new Command("report", "Say how a period went: availability, delivery, energy, blocks, alarms and outages.")
        {
            from, to, json,
        };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var end = parsed.GetValue(to) ?? DateTimeOffset.UtcNow;
            var start = parsed.GetValue(from) ?? end.AddDays(-1);
            if (end <= start)
            {
                throw new BadInputException(parsed.GetValue(to) is null ? "--from must be in the past." : "--to must be after --from.");
            }

            var report = await new SiteJournal(site, parsed, cancellation).ReportAsync(start, end);
            await parsed.InvocationConfiguration.Output.PrintAsync(parsed.GetValue(json) ? [report.GetRawText()] : ReportText.Of(report));
            await parsed.InvocationConfiguration.Error.PrintAsync(report.List("warnings").Select(warning => $"warning: {warning}"));
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd report --from yesterday --to today", "fcrd report --from -7d --json");
    }
}
