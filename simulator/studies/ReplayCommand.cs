using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Earnings;
using FcrController.Studies.Files;
using FcrController.Studies.Replay;

namespace FcrController.Studies;

/// <summary>fcrsim replay.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var sitePath = Options.Site();
        var soc = StudyOptions.Soc("The state of charge at the start. Default: 50.");
        var command = new Command("replay", "Run the controller on a model of the battery: in MWh, euros and years.") { sitePath, soc }
            .WithExample(
                "fcrsim replay 2025.csv --site site.toml --report replay.html",
                "fcrsim replay --generated 90 --site site.toml --fcr-prices fcr.xlsx --energy-prices day-ahead.csv");
        var traceFlag = OutputFlag.Trace(command);
        var output = new ResultOutput(command);
        var timetableFlags = new TimetableFlags(command);
        var outlookFlags = new OutlookFlags(command);
        var recordings = RecordingFlags.OrGenerated(command);
        command.SetAction(parsed =>
        {
            var site = SiteDescription.Load(parsed.GetRequiredValue(sitePath), allowWeak: true);
            var source = recordings.Read(parsed);
            var outlook = outlookFlags.Read(parsed, source.Options);
            source = source.StartingAt(outlook?.Prices?.Start);
            var timetables = timetableFlags.Read(parsed, site, source);
            var tracePath = traceFlag.Read(
                parsed, [site.Path, .. source.Paths, .. timetableFlags.Paths(parsed), .. outlookFlags.Paths(parsed)]);
            using var trace = tracePath is null ? null : new TraceWriter(tracePath);
            var run = new ReplayRun(site, source, timetables, parsed.GetValue(soc), output.WantsReport(parsed), trace, outlook);
            trace?.Complete();
            var json = output.WantsJson(parsed);
            output.Write(parsed, json ? run.ToJson() : "", run.ToReport, json ? "" : run.ToSummary());
            return ExitStatus.Done;
        });
        return command;
    }
}
