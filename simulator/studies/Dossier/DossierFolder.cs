using FcrController.Core.EliaTests;
using FcrController.Judge;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.DryRuns;
using FcrController.Studies.EnergyProof;
using FcrController.Studies.Files;
using FcrController.Studies.Replay;
using FcrController.Studies.ReserveMode;

namespace FcrController.Studies.Dossier;

/// <summary>Every dry run and both statements in one folder, with an index.</summary>
internal sealed class DossierFolder(SiteDescription site, string folder)
{
    public const string IndexName = "index.html";

    private const string Caveat = "This is material for Elia's own templates, which we do not have. Dry runs rehearse Elia's tests on a "
        + "model of the battery and do not replace them.";

    private readonly List<Part> parts = [];
    private readonly List<(string Name, string Description)> files = [];

    /// <summary>What the verdict rests on, which a reader of the index alone must not miss.</summary>
    private readonly List<string> remarks = [.. site.Derogations.Describe()];

    public bool Passed => parts.TrueForAll(part => part.Passed || !part.Required);

    public async Task WriteAsync(ReplayRun? history, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);

        // A run that breaks off must not leave an earlier verdict on top of new files.
        File.Delete(Path.Combine(folder, IndexName));
        var needsReserveMode = site.Controller.ReserveMode || (new SiteReview(site).LimitedEnergy && !site.Derogations.ReserveMode);
        Direction[] directions = [Direction.Up, Direction.Down];
        EnergyManagementDescription.Of(site, "ems.html").Save(Add("energy-management.html", "the description for Annex 2.D"));
        SystemSplitStatement.Of(site).Save(Add("system-split.html", "the statement for Annex 2.E"));
        Write("ems", "Energy management proof", "2.D", new EnergyManagementProof(site) { History = history }.Run());
        remarks.AddRange(history is null
            ? ["No recording was given, so the historical proof that Annex 2.D asks for is still missing."]
            : new HistoricalProof(history, site).Warnings());
        foreach (var direction in directions)
        {
            var (name, run) = (Named("reserve-mode", direction), BuiltInScenario.Play(site, direction, socPercent: null));
            Write(name, $"Reserve Mode, {direction.Word()}", "6", new ReserveModeJudgement(site, run).ToResult(), needsReserveMode);
            ReserveModeSeries.SaveCsv(Add($"{name}.csv", "its nine series"), run);
            await ReserveModeSeries.SaveWorkbookAsync(Add($"{name}.xlsx", "the same as a workbook"), run, site, cancellation);
        }

        Write("prequal", "Prequalification test", "7", new TestRehearsal(site, TestKind.Prequalification).Run());
        Write("capacity", "Capacity test", "12", new TestRehearsal(site, TestKind.Capacity).Run());
        foreach (var direction in directions)
        {
            var result = new TestRehearsal(site, TestKind.Energy) { Direction = direction }.Run();
            Write(Named("energy", direction), $"Energy test, {direction.Word()}", "12", result);
        }

        ToReport().Save(Path.Combine(folder, IndexName));
    }

    public object ToJson() => new
    {
        Version = DryRunResult.JsonVersion,
        Passed,
        Folder = folder,
        Parts = parts,
        Files = Directory.EnumerateFiles(folder).Select(Path.GetFileName).Where(IsOurs).Order(StringComparer.Ordinal),
        Remarks = remarks,
        Model = DryRunResult.ModelNote(site),
        Note = Caveat,
    };

    public Report ToReport()
    {
        var failed = parts.FindAll(part => part is { Passed: false, Required: true });
        var verdict = Passed
            ? new Verdict(VerdictKind.Passed, "The site passes every dry run that applies to it.", [.. remarks])
            : new Verdict(
                VerdictKind.Failed,
                $"The site fails {failed.Count} of the {parts.Count} dry runs.",
                [.. failed.Select(part => $"{part.Title}: {part.Headline}"), .. remarks]);
        var report = new Report($"FCR dossier of {site.Name}", verdict) { Subtitle = DryRunResult.Subtitle(site) }
            .Note(Caveat)
            .Table(["Dry run", "Annex", "Result", "Finding"], parts.Select(part =>
                new TableRow([part.Title, part.Annex, part.Result(), part.Headline], failed.Contains(part))))
            .Section("Files");
        files.ForEach(file => report.FileLink(file.Name, file.Description));
        report.Paragraph("Beside each dry run's report are its result (.json) and its trace (-trace.csv).");
        DryRunResult.DescribeModel(report, site);
        return report;
    }

    public string ToSummary() => string.Join(
        Environment.NewLine,
        [
            ToReport().ToSummary(), .. parts.Select(part => $"  {part.Title,-26}{part.Result(),-14}{part.Headline}"), "", Caveat,
            DryRunResult.ModelNote(site), $"Open {Path.Combine(folder, IndexName)}",
        ]);

    private static string Named(string kind, Direction direction) => direction == Direction.Up ? $"{kind}-up" : $"{kind}-down";

    private bool IsOurs(string? name) => name == IndexName || files.Exists(file => file.Name == name)
        || parts.Exists(part => name == $"{part.Name}.json" || name == $"{part.Name}-trace.csv");

    private string Add(string name, string description)
    {
        files.Add((name, description));
        return Path.Combine(folder, name);
    }

    private void Write(string name, string title, string annex, DryRunResult result, bool required = true)
    {
        parts.Add(new Part(name, title, annex, result.Passed, required, result.Report.Verdict.Headline));
        result.Report.Save(Add($"{name}.html", title));
        File.WriteAllText(Path.Combine(folder, $"{name}.json"), ResultJson.Format(result.Json) + "\n");
        TraceWriter.Save(Path.Combine(folder, $"{name}-trace.csv"), result.Trace);
    }

    /// <param name="Required">False for Reserve Mode, if the unit has a derogation or its reservoir is not limited.</param>
    private sealed record Part(string Name, string Title, string Annex, bool Passed, bool Required, string Headline)
    {
        public string Result() => Passed ? "passed" : Required ? "failed" : "not required";
    }
}
