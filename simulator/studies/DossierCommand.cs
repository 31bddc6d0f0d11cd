using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Dossier;
using FcrController.Studies.Files;
using FcrController.Studies.Replay;

namespace FcrController.Studies;

/// <summary>fcrsim dossier.</summary>
internal static class DossierCommand
{
    public static Command Create()
    {
        var sitePath = Options.Site();
        var folder = new Option<string>("--out")
        {
            HelpName = "FOLDER",
            Description = "Where to write. An earlier dossier's files are replaced.",
            DefaultValueFactory = _ => "dossier",
        };
        var command = new Command("dossier", "Write every dry run and the statements for Annexes 2.D and 2.E to one folder.")
        {
            sitePath, folder,
        };
        var output = new ResultOutput(command);
        var timetables = new TimetableFlags(command);
        var recordings = new RecordingFlags(command, ArgumentArity.ZeroOrMore, "Recorded frequency, for a historical proof as well.");
        command.SetAction(async (parsed, cancellation) =>
        {
            var site = SiteDescription.Load(parsed.GetRequiredValue(sitePath), allowUnfit: true);
            var (path, source) = (parsed.GetRequiredValue(folder), recordings.Read(parsed));
            if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
            {
                throw new BadInputException($"--out takes the name of a folder, not '{path}'.");
            }

            var dossier = new DossierFolder(site, path);
            await dossier.WriteAsync(ReplayRun.IfAny(site, source, timetables.Read(parsed, site, source), null, plot: true), cancellation);
            output.Write(parsed, dossier.ToJson(), dossier.ToReport, dossier.ToSummary());
            return dossier.Passed ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command.WithExample("fcrsim dossier 2025.csv --site site.toml --out dossier");
    }
}
