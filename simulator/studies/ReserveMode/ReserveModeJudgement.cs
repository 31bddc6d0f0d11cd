using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.DryRuns;

namespace FcrController.Studies.ReserveMode;

/// <summary>The verdict on a simulation for Annex 6.</summary>
internal sealed class ReserveModeJudgement(SiteDescription site, ReserveModeRun run)
{
    private const int MarksDrawn = 200;

    private readonly IReadOnlyList<ReserveModeCheck> checks = ReserveModeChecks.Of(run);

    private DateTimeOffset Start => run.Rows[0].Time;

    public DryRunResult ToResult()
    {
        var complies = checks.All(check => check.Passed);
        var passed = complies && run.CallsForReserveMode;
        var entered = FirstTime(row => row.Weight == 1);
        var left = FirstTime(row => row.Time > entered && row.Weight == 0);
        var headline = !complies ? "The simulated delivery does not follow Annex 11.B."
            : !passed ? "The scenario never calls for Reserve Mode, so it demonstrates nothing."
            : $"The unit enters {(left is null ? "" : "and leaves ")}Reserve Mode as Annex 11.B requires.";
        var reasons = Reasons().ToList();
        string[] warnings = entered is not null && left is null
            ? ["Warning: the scenario ends before the unit is back in Normal Mode, so that transition is not shown in full."]
            : [];
        var json = ResultJson.Merge(new
        {
            Version = DryRunResult.JsonVersion,
            Kind = "reserve-mode",
            Passed = passed,
            SocPercent = run.InitialSocPercent,
            Start,
            End = run.Rows[^1].Time,
            ReserveModeReached = entered,
            NormalModeRegained = left,
            Headline = headline,
            Reasons = reasons,
            Warnings = warnings,
            Checks = checks.Select(check => new { Name = check.Key, check.Passed, FailedSeconds = check.FailedFor.TotalSeconds }),
            run.Notes,
        });
        var verdict = new Verdict(passed ? VerdictKind.Passed : VerdictKind.Failed, headline, [.. reasons, .. warnings]);
        return new DryRunResult(passed, json, Describe(verdict, entered, left), run.Rows.ConvertAll(row => row.Record));
    }

    private DateTimeOffset? FirstTime(Predicate<ReserveModeRow> holds) =>
        run.Rows.FindIndex(holds) is >= 0 and var at ? run.Rows[at].Time : null;

    private string After(DateTimeOffset? time) => time is { } known ? Show.Duration(known - Start) : "never";

    private IEnumerable<string> Reasons()
    {
        if (!site.Controller.ReserveMode)
        {
            yield return "The site file has reserve_mode = false. " + (site.Derogations.ReserveMode
                ? "It declares the derogation for that (Art. II.6.2), so the dossier does not ask for this simulation."
                : "With a limited reservoir that takes a derogation (Art. II.6.2), to be declared in [derogations].");
        }

        foreach (var check in checks.Where(check => !check.Passed))
        {
            yield return $"Not met for {Show.Duration(check.FailedFor)}, first after {After(check.Failures[0].Start)}: {check.Rule}.";
        }

        if (checks.Any(check => !check.Passed) && FirstTime(row => row.SocPercent is 0 or 100) is { } spent)
        {
            yield return $"The battery reached the end of its reservoir after {After(spent)}.";
        }

        if (!run.CallsForReserveMode)
        {
            yield return "Annex 6 needs both modes and the transition: an Alert State with a critical SoC, at least 25 min after 50 mHz "
                + "was reached, and 5 min more. Start nearer a threshold with --soc, or give a longer deviation.";
        }
    }

    private Report Describe(Verdict verdict, DateTimeOffset? entered, DateTimeOffset? left)
    {
        var report = new Report("Reserve Mode: simulation for Annex 6", verdict) { Subtitle = DryRunResult.Subtitle(site) };
        var socMin = run.Rules.SocMinPercent;
        var power = Plot("FCR (positive is injection)", "MW")
            .Line("Supplied", Series(row => row.ManagementMw - row.BatteryMw))
            .Line("Required", Series(row => row.Required.Mw), PlotColour.Black, dashed: true);
        foreach (var failure in checks.SelectMany(check => check.Failures.Take(MarksDrawn)))
        {
            power.Mark("A check fails", failure.Start, failure.End);
        }

        report.Section("Supplied against required").Plot(power)
            .Plot(Plot("Frequency deviation", "mHz")
                .Line("Measured", Series(row => row.Record.DeviationMhz), PlotColour.Grey)
                .Line("Zero-mean", Series(row => row.Record.ZeroMeanMhz), PlotColour.Orange)
                .Line("Decisive", Series(row => row.Record.ReactionMhz), PlotColour.Blue))
            .Plot(Plot("States", "", height: 170)
                .Step("Alert State", Series(row => row.Record.Alert ? 1 : 0), PlotColour.Red)
                .Step("Critical SoC", Series(row => row.Critical ? 1 : 0), PlotColour.Orange)
                .Line("T", Series(row => row.Weight), PlotColour.Purple)
                .Line("T required", Series(row => row.Required.Weight), PlotColour.Black, dashed: true))
            .Plot(Plot("State of charge", "%")
                .Line("SoC", Series(row => row.SocPercent))
                .Step("Nearer threshold", Series(row => row.SocPercent < 50 ? socMin : 100 - socMin), PlotColour.Red, dashed: true))
            .Section("Figures")
            .Figures(
                new("Initial SoC", Show.Percent(run.InitialSocPercent), "6"),
                new("SoC_min and SoC_max", $"{Show.Number(socMin, 2)} and {Show.Percent(100 - socMin, 2)}", "11.B"),
                new("Alert State after", After(FirstTime(row => row.Record.Alert)), "11.B"),
                new("Critical SoC after", After(FirstTime(row => row.Critical)), "11.B"),
                new("Reserve Mode (T = 1) after", After(entered), "11.B"),
                new("Normal Mode again (T = 0) after", After(left), "11.B"))
            .Section("Checks")
            .Paragraph("Each is made on every Time Step, by code that the controller does not share.")
            .Table(["Rule", "Result"], checks.Select(check =>
                new TableRow([check.Rule, check.Passed ? "met" : $"not met for {Show.Duration(check.FailedFor)}"], !check.Passed)))
            .Section("Scenario").List(run.Notes).Note(ReserveModeSeries.NotEliasWorkbook);
        DryRunResult.DescribeModel(report, site);
        return report;
    }

    private TimePlot Plot(string title, string unit, int height = 230) => new(title, unit) { Origin = Start, Height = height };

    private PlotSeries Series(Func<ReserveModeRow, double> value)
    {
        PlotSeries series = new();
        run.Rows.ForEach(row => series.Add(row.Time, value(row)));
        return series;
    }
}
