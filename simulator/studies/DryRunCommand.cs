using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Core.EliaTests;
using FcrController.Judge;
using FcrController.Studies.DryRuns;
using FcrController.Studies.EnergyProof;
using FcrController.Studies.Files;
using FcrController.Studies.Replay;
using FcrController.Studies.ReserveMode;
using FcrController.Tables;

namespace FcrController.Studies;

/// <summary>fcrsim dry-run.</summary>
internal static class DryRunCommand
{
    private const string WorstSoc = "the worst at which energy management rests";
    private const string BothWays = "No effect: this test goes up, then down.";
    private const string UpByDefault = "Up, the default, is injection.";

    public static Command Create() => new("dry-run", "Rehearse one of Elia's tests or proofs. Exit status: 0 passed, 1 failed.")
    {
        Test(new("prequal", "Both phases of prequalification (Annex 7)."), TestKind.Prequalification, "centred on the swing", BothWays),
        Test(new("capacity", "The capacity availability test (Annex 12)."), TestKind.Capacity, WorstSoc, BothWays),
        Test(new("energy", "The energy availability test (Annex 12)."), TestKind.Energy, WorstSoc, UpByDefault),
        ReserveMode(),
        EnergyManagement(),
    };

    private static Command Test(Command command, TestKind kind, string defaultSoc, string directionHelp)
    {
        var flags = new DryRunFlags(command, $"The SoC at which the test starts. Default: {defaultSoc}.", directionHelp);
        var mw = Options.Number("--mw", "Test only this part of the volume.", 0.0001, 500);
        var seed = new Option<int?>("--seed") { Description = $"Of the generated frequency. Default: {TestRehearsal.DefaultSeed}." };
        command.Options.Add(mw);
        command.Options.Add(seed);
        command.SetAction(parsed =>
        {
            var rehearsal = new TestRehearsal(flags.Site(parsed), kind)
            {
                Direction = flags.Direction(parsed) ?? Direction.Up,
                SocPercent = flags.Soc(parsed),
                Mw = parsed.GetValue(mw),
                Seed = parsed.GetValue(seed) ?? TestRehearsal.DefaultSeed,
            };
            return flags.Write(parsed, rehearsal.Site, rehearsal.Run(), inputs: []);
        });
        return command.WithExample($"fcrsim dry-run {command.Name} --site site.toml --report {command.Name}.html");
    }

    private static Command ReserveMode()
    {
        var command = new Command("reserve-mode", "The simulation of Reserve Mode (Annex 6).");
        var flags = new DryRunFlags(
            command, "The initial SoC. Default: the input's, or 35 min of full power from the end.", $"Of our own scenario. {UpByDefault}");
        var csv = new OutputFlag(command, "--csv", "FILE", "Write the nine series of Annex 6 as CSV.");
        var xlsx = new OutputFlag(command, "--xlsx", "FILE", "Write them as a workbook.");
        var input = new Argument<string?>("INPUT")
        {
            Description = "A table of time_utc, deviation_hz and initial_soc_percent. Default: our own scenario.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        command.Arguments.Add(input);
        var table = new TableFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (site, path) = (flags.Site(parsed), parsed.GetValue(input));
            string[] inputs = path is null ? [site.Path] : [site.Path, StudyOptions.InputPath(path)];
            var (csvPath, xlsxPath) = (csv.Read(parsed, inputs), xlsx.Read(parsed, inputs));
            var run = path is null
                ? BuiltInScenario.Play(site, flags.Direction(parsed) ?? Direction.Up, flags.Soc(parsed))
                : TemplateScenario.Play(site, path, table.Read(parsed), flags.Soc(parsed));
            if (csvPath is not null)
            {
                ReserveModeSeries.SaveCsv(csvPath, run);
            }

            if (xlsxPath is not null)
            {
                await ReserveModeSeries.SaveWorkbookAsync(xlsxPath, run, site, cancellation);
            }

            var series = (csvPath ?? xlsxPath) is null ? "Add --csv or --xlsx for the nine series." : ReserveModeSeries.NotEliasWorkbook;
            return flags.Write(parsed, site, new ReserveModeJudgement(site, run).ToResult(), inputs, [.. run.Notes, series]);
        });
        return command.WithExample("fcrsim dry-run reserve-mode --site site.toml --xlsx series.xlsx");
    }

    private static Command EnergyManagement()
    {
        var command = new Command("ems", "The proof of the energy management strategy (Annex 2.D).");
        var flags = new DryRunFlags(
            command,
            $"The SoC to start from. Default: {WorstSoc}.",
            "Only this one. Default: both.",
            "Write the rows of the first failed case, or else of 200 mHz for 25 min.");
        var timetables = new TimetableFlags(command);
        var recordings = new RecordingFlags(command, ArgumentArity.ZeroOrMore, "Recorded frequency, for a historical proof as well.");
        command.SetAction(parsed =>
        {
            var (site, source, soc) = (flags.Site(parsed), recordings.Read(parsed), flags.Soc(parsed));
            var history = ReplayRun.IfAny(site, source, timetables.Read(parsed, site, source), soc, flags.WantsReport(parsed));
            var proof = new EnergyManagementProof(site) { SocPercent = soc, Direction = flags.Direction(parsed), History = history };
            string[] inputs = [.. source.Paths, .. timetables.Paths(parsed)];
            return flags.Write(parsed, site, proof.Run(), inputs, history?.Recording.Describe() ?? []);
        });
        return command.WithExample("fcrsim dry-run ems --site site.toml --report ems.html");
    }
}
