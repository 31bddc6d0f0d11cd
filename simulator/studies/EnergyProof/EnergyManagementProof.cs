using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Judge;
using FcrController.Reports;
using FcrController.Site;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;
using FcrController.Studies.DryRuns;
using FcrController.Studies.Replay;
using FcrController.Studies.Simulation;

namespace FcrController.Studies.EnergyProof;

/// <summary>The demonstration that Annex 2.D asks for: deterministic and, given a replay, historical.</summary>
internal sealed record EnergyManagementProof(SiteDescription Site)
{
    /// <summary>In place of the worst SoC at which the strategy rests.</summary>
    public double? SocPercent { get; init; }

    /// <summary>In place of both.</summary>
    public Direction? Direction { get; init; }

    public ReplayRun? History { get; init; }

    /// <summary>Each case at its worst moment, worked out as it is asked for.</summary>
    public static IEnumerable<ProofOutcome> Outcomes(
        ControllerSettings settings, ModelSettings model, double? socPercent = null, Direction? only = null) =>
        from afrr in HardestReservations(settings.Afrr)
        let joint = settings.AtFullVolume(afrr: afrr)
        from direction in only is { } one ? [one] : new[] { Judge.Direction.Up, Judge.Direction.Down }
        let startPercent = socPercent ?? StrategyProbe.WorstRestingSoc(joint, direction).Percent
        from stress in Enum.GetValues<Stress>()
        let proofCase = new ProofCase(joint, model, stress, direction, startPercent)
        where !proofCase.CallsAfrr || proofCase.AfrrCall.DurationMs > 0
        select proofCase.AtWorstMoment();

    public DryRunResult Run()
    {
        var outcomes = Outcomes(Site.Controller.AtFullVolume(), Site.Model, SocPercent, Direction).OrderBy(one => one.Case.Stress).ToList();
        var deterministic = outcomes.TrueForAll(outcome => outcome.Passed);
        var history = History is null ? null : new HistoricalProof(History, Site);
        var historical = history?.Passed;
        var passed = deterministic && historical != false;
        var warnings = Warnings().Concat(history?.Warnings() ?? []).ToList();
        var services = Site.Controller.Afrr.Length > 0 ? " for FCR and aFRR together" : "";
        var headline = !deterministic ? $"The strategy does not keep the battery ready{services} in the worst case."
            : historical == false ? $"The strategy is not shown to keep the battery ready on {history!.Evidence}."
            : $"The strategy keeps the battery ready{services} in the worst case{(history is null ? "" : $" and on {history.Evidence}")}.";
        var findings = outcomes.OrderBy(one => one.Passed).Select(one => $"{one.Name}: {one.Finding}.");
        List<string> reasons = [.. findings, .. Advice(outcomes), .. history?.Reasons() ?? []];
        var verdict = new Verdict(passed ? VerdictKind.Passed : VerdictKind.Failed, headline, [.. reasons, .. warnings]);
        var json = ResultJson.Merge(new
        {
            Version = DryRunResult.JsonVersion,
            Kind = "ems",
            Passed = passed,
            DeterministicPassed = deterministic,
            HistoricalPassed = historical,
            new SiteReview(Site).Strategy,
            Headline = headline,
            Reasons = reasons,
            Warnings = warnings,
            Cases = outcomes.Select(outcome => outcome.ToJson()),
            RecordedSeconds = history?.Recorded.TotalSeconds,
            Historical = History?.ToJson(),
        });
        var traced = outcomes.Find(outcome => !outcome.Passed) ?? outcomes.First(outcome => outcome.Case.Stress == Stress.FullActivation);
        List<SiteRecord> trace = [];
        traced.Case.Run(traced.MomentMs, site => site.Recorded += (in record) => trace.Add(record));
        return new DryRunResult(passed, json, Describe(verdict, outcomes), trace);
    }

    /// <summary>Each reservation that no other one contains, made to stand at all times; or none, once.</summary>
    private static IEnumerable<AfrrReservation[]> HardestReservations(AfrrReservation[] all)
    {
        var sizes = all.Select(one => (one.UpW, one.DownW, one.UpJ, one.DownJ)).Distinct().ToList();
        return sizes
            .Where(size => !sizes.Exists(other => other != size
                && other.UpW >= size.UpW && other.DownW >= size.DownW && other.UpJ >= size.UpJ && other.DownJ >= size.DownJ))
            .Select(size => new[] { new AfrrReservation { UpW = size.UpW, DownW = size.DownW, UpJ = size.UpJ, DownJ = size.DownJ } })
            .DefaultIfEmpty([]);
    }

    private IEnumerable<string> Advice(List<ProofOutcome> outcomes)
    {
        if (Site.Controller.Strategy == EnergyStrategy.Scheduled
            && outcomes.Exists(outcome => !outcome.Case.StaysInNormalState && outcome.Recovery > ProofOutcome.LongestRecovery))
        {
            yield return "Art. II.11.9 allows 2 h for the recovery. A shorter lead_time_minutes starts it sooner, and more power_mw "
                + "beside the volume makes it faster.";
        }

        if (Site.Controller.Afrr.Length > 0)
        {
            yield return AfrrReview.Limit;
        }
    }

    private IEnumerable<string> Warnings()
    {
        if (Site.Controller.Strategy == EnergyStrategy.External)
        {
            yield return "With strategy = \"external\" the controller orders nothing: whatever sends the blocks needs its own proof.";
        }

        if (SocPercent is not null || Direction is not null)
        {
            yield return "With --soc or --direction this is not the whole proof.";
        }
    }

    private Report Describe(Verdict verdict, List<ProofOutcome> outcomes)
    {
        var report = new Report("Energy management: proof for Annex 2.D", verdict) { Subtitle = DryRunResult.Subtitle(Site) };
        report.Section("Deterministic proof").Paragraph(
            $"Each case starts from {(SocPercent is null ? "the worst SoC at which the strategy orders nothing" : "the given SoC")}, "
            + "at the worst moment in the quarter-hour, as found by trying the real controller. In (a) the band must hold. "
            + "In (b) and (c) nothing may be cut off, and the band must be back within 2 h."
            + (Site.Controller.Afrr.Length > 0 ? " Cases (d) and (e) add aFRR to (a) and (b), and it must get its whole share." : ""));
        outcomes.ForEach(outcome => report.Plot(Plot(outcome)));
        report.Table(
            ["Case", "From SoC", "Into the quarter-hour", "Lasts", "Traded", "Finding"],
            outcomes.Select(outcome => new TableRow(
                [
                    outcome.Name, Show.Percent(outcome.Case.SocPercent), Show.Duration(TimeSpan.FromMilliseconds(outcome.MomentMs)),
                    Show.Duration(TimeSpan.FromMilliseconds(outcome.EndMs - outcome.StartMs)), Show.Mwh(outcome.TradedMwh), outcome.Finding,
                ],
                Marked: !outcome.Passed)));
        History?.Describe(report.Section("Historical proof")
            .Paragraph("It is passed if the battery is never outside its energy band without an excuse, and no response is cut off."));
        DryRunResult.DescribeModel(report, Site);
        return report;
    }

    private static TimePlot Plot(ProofOutcome outcome)
    {
        RunPlots? plots = null;
        outcome.Case.Run(outcome.MomentMs, site => plots = new RunPlots(site) { Origin = Times.At(outcome.StartMs) });
        var plot = plots!.Soc(outcome.Name);
        var owedFromMs = outcome.StartMs;
        if (!outcome.Case.StaysInNormalState)
        {
            plot.Mark("200 mHz", Times.At(outcome.StartMs), Times.At(outcome.EndMs), PlotColour.Grey);
            owedFromMs = outcome.EndMs + Core.Contract.RecoveryMs;
        }

        return outcome.Outside is { } outside && outside.ToMs > owedFromMs
            ? plot.Mark("Outside the band, unexcused", Times.At(Math.Max(outside.FromMs, owedFromMs)), Times.At(outside.ToMs))
            : plot;
    }
}
