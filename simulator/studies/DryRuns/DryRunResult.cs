using System.Text.Json.Nodes;
using FcrController.CommandLine;
using FcrController.Reports;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using static System.FormattableString;

namespace FcrController.Studies.DryRuns;

/// <summary>What every dry run gives.</summary>
internal sealed record DryRunResult(bool Passed, JsonObject Json, Report Report, IReadOnlyList<SiteRecord> Trace)
{
    public const int JsonVersion = 1;

    public int Status => Passed ? ExitStatus.Done : ExitStatus.Failed;

    public static string Subtitle(SiteDescription site) =>
        $"{site.Name} · {Show.Mw(Units.Mw(site.Controller.FcrW))} of FCR on {Show.Mw(Units.Mw(site.Controller.RatedW))} "
        + $"and {Show.Mwh(Units.Mwh(site.Controller.CapacityJ))}";

    /// <summary>What stood in for the battery. Every result must say it, on the terminal too.</summary>
    public static string ModelNote(SiteDescription site) => "The controller ran against a model of the battery, not against the site. "
        + (Flaws(site.Model).OfType<string>().ToList() is [_, ..] flaws
            ? $"The model had {string.Join(", ", flaws)}."
            : "Its inverter was ideal, since the site file has no [model] with flaws.");

    /// <summary>Closes a report with the model, and with what the site file declares or gets wrong.</summary>
    public static void DescribeModel(Report report, SiteDescription site)
    {
        report.Note(ModelNote(site));
        if (site.Derogations.Describe().ToList() is [_, ..] derogations)
        {
            report.Section("Derogations that the site file declares").List(derogations);
        }

        if (new SiteReview(site).Warnings().ToList() is [_, ..] warnings)
        {
            report.Section("Warnings on the site file").List(warnings);
        }
    }

    private static IEnumerable<string?> Flaws(ModelSettings model) =>
    [
        model.DelaySeconds > 0 ? Invariant($"a delay of {model.DelaySeconds} s") : null,
        model.LagSeconds > 0 ? Invariant($"a lag of {model.LagSeconds} s") : null,
        double.IsFinite(model.RampMwPerSecond) ? Invariant($"a ramp limit of {model.RampMwPerSecond} MW/s") : null,
        model.GainErrorPercent != 0 ? Invariant($"a gain error of {model.GainErrorPercent} %") : null,
        model.NonlinearityPercent != 0 ? Invariant($"a non-linearity of {model.NonlinearityPercent} %") : null,
        double.IsFinite(model.PowerLimitMw) ? Invariant($"a power limit of {model.PowerLimitMw} MW") : null,
        model.NoiseMw > 0 ? Invariant($"{model.NoiseMw} MW of noise") : null,
        model.AuxiliaryMw > 0 ? Invariant($"an auxiliary load of {model.AuxiliaryMw} MW") : null,
    ];
}
