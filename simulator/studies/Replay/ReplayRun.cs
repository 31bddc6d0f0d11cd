using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Ageing;
using FcrController.Studies.Earnings;
using FcrController.Studies.Files;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Replay;

/// <summary>A site run over recordings, and what came of it.</summary>
internal sealed class ReplayRun
{
    public const double DefaultSocPercent = 50;

    private const int JsonVersion = 1;
    private const int RowsListed = 50;
    private const double LeastCoveredShare = 0.9;

    private readonly SiteDescription site;
    private readonly RecordingSource source;
    private readonly RunPlots? plots;
    private readonly List<string> warnings;
    private readonly EarningsOutput? earnings;
    private readonly AgeingOutput? ageing;

    public ReplayRun(
        SiteDescription site,
        RecordingSource source,
        Timetables timetables,
        double? socPercent,
        bool plot,
        TraceWriter? trace,
        Outlook? outlook = null)
    {
        (this.site, this.source) = (site, source);
        var simulated = new SimulatedSite(site.Controller, site.Model, socPercent ?? DefaultSocPercent);
        timetables.HandTo(simulated.Controller);
        plots = plot ? new RunPlots(simulated) : null;
        if (trace is not null)
        {
            simulated.Recorded += trace.Write;
        }

        if (outlook is null)
        {
            Recording = source.Stream(site, simulated.Feed);
        }
        else
        {
            using var held = new HeldRecording(site, source);
            var run = ProgressBar.Wait(
                source.Messages, "Replaying", () => ValuedRun.Of(simulated, site.Model, held, timetables, outlook, goesOn: () => true)!);
            Recording = held.Statistics;
            earnings = run.Valuation is null ? null : new EarningsOutput(run.Valuation, run.Activations, Recording.StepMs);
            ageing = ProgressBar.Wait(source.Messages, "Ageing", () => new AgeingOutput(run.Wear!, site.Controller, site.Model));
        }

        Totals = simulated.Totals;
        FollowedAVolume = !site.Controller.FollowsSchedule || timetables.HasVolumeBetween(Recording.StartMs, Recording.EndMs);
        warnings = [.. timetables.Warnings(site.Controller, FollowedAVolume), .. earnings?.Warnings ?? []];
    }

    public RecordingStatistics Recording { get; }

    public RunTotals Totals { get; }

    /// <summary>Without any volume in force the band cannot be left, and the run proves nothing.</summary>
    public bool FollowedAVolume { get; }

    public string Headline => Totals.BandViolationSeconds > 0
        ? $"The battery was outside its energy band for {Seconds(Totals.BandViolationSeconds)} without an excuse."
        : "The battery was never outside its energy band without an excuse.";

    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (var warning in source.Warnings)
            {
                yield return warning;
            }

            if (Covered < Spanned * LeastCoveredShare)
            {
                yield return $"The recording has a frequency for only {Show.Duration(Covered)} of the {Show.Duration(Spanned)} it spans. "
                    + "The results say nothing of the rest.";
            }

            if (Totals.UndeliveredMwh > 0)
            {
                yield return $"A battery limit cut off {Show.Quantity(Totals.UndeliveredMwh, 4, "MWh")} of the response.";
            }

            if (Totals.UndeliveredBlocks is [var first, ..] blocks)
            {
                yield return $"{Show.Count(blocks.Count, "traded block")} fell short by {Show.Mwh(blocks.Sum(block => block.MissingMwh))} "
                    + $"in all, the first at {Show.Time(first.Start)}.";
            }

            if (Recording.StepMs >= Core.Contract.LongestBridgedGapMs)
            {
                yield return "Rows more than 60 s apart end an Alert State, so this recording is too coarse to show one, or Reserve Mode.";
            }

            foreach (var warning in warnings)
            {
                yield return warning;
            }
        }
    }

    public TimeSpan Spanned => TimeSpan.FromMilliseconds(Recording.EndMs - Recording.StartMs);

    /// <summary>The part of that time with a frequency, whatever the steps of the recordings.</summary>
    public TimeSpan Covered => Spanned - TimeSpan.FromMilliseconds(Recording.MeterLostMs);

    public static ReplayRun? IfAny(SiteDescription site, RecordingSource source, Timetables timetables, double? socPercent, bool plot) =>
        source.IsEmpty ? null : new ReplayRun(site, source, timetables, socPercent, plot, trace: null);

    public object ToJson() => ResultJson.Merge(new[] { Figures(), earnings?.ToJson(), ageing?.ToJson() }.OfType<object>());

    public Report ToReport()
    {
        // Earnings lead the report, and are no warning. So each warning below them says that it is one.
        var violated = Totals.BandViolationSeconds > 0;
        var kind = violated || (Warnings.Any() && earnings is null) ? VerdictKind.Warning : VerdictKind.Neutral;
        var cautions = Warnings.Select(warning => kind == VerdictKind.Warning ? warning : $"Warning: {warning}");
        string[] findings = violated ? [Headline, .. cautions] : [.. cautions, Headline];
        string?[] all = [earnings?.Headline, .. findings, ageing?.Finding, .. earnings?.Omissions ?? []];
        findings = [.. all.OfType<string>()];
        var report = new Report($"Replay of {site.Name}", new Verdict(kind, findings[0], findings[1..]))
        {
            Subtitle = $"{Show.Mw(Units.Mw(site.Controller.FcrW))} on {Show.Mwh(Units.Mwh(site.Controller.CapacityJ))} · {source.Names}",
        };
        earnings?.Describe(report);
        ageing?.Describe(report);
        Describe(ageing is null ? report : report.Section("The run"));
        return report;
    }

    public string ToSummary()
    {
        var alerts = Totals.AlertStates.Take(RowsListed).Select(alert =>
            $"Alert State from {Show.Time(alert.Start)} to {Show.Time(alert.End)}{(alert.Ongoing ? ", where the recording ends" : "")}.");
        return string.Join(Environment.NewLine, [ToReport().ToSummary(), .. earnings?.ToLines() ?? [], .. alerts, .. Recording.Describe()]);
    }

    public void Describe(Report report)
    {
        plots?.AddTo(report);
        report.Figures(
            new("Period", Show.Duration(Spanned)),
            new("Of which with a frequency", Show.Duration(Covered)),
            new("Frequency", $"{Show.Number(Recording.MinHz, 3)} to {Show.Number(Recording.MaxHz, 3)} Hz"),
            new("Alert States", Show.Number(Totals.AlertStates.Count, 0)),
            new("Reserve Mode, with its transitions", Seconds(Totals.ReserveModeSeconds), "11.B"),
            new("State of charge", $"{Show.Number(Totals.SocMinPercent, 1)} to {Show.Percent(Totals.SocMaxPercent)}"),
            new("Outside the band, unexcused", Seconds(Totals.BandViolationSeconds), "Art. II.11.7"),
            new("Response cut off by a limit", Show.Mwh(Totals.UndeliveredMwh)),
            new("Traded", Show.Mwh(Totals.TradedMwh)),
            new("Of which bought", Show.Mwh(Totals.BoughtMwh)),
            new("Blocks not delivered in full", Show.Number(Totals.UndeliveredBlocks.Count, 0), "2.D"),
            new("Equivalent full cycles", Show.Number(Totals.EquivalentFullCycles, 2)));
        List(report, "Alert States", ["Start", "End", "Lasted"], Totals.AlertStates, alert =>
            [Show.Time(alert.Start), alert.Ongoing ? "after the recording" : Show.Time(alert.End), Show.Duration(alert.End - alert.Start)]);
        List(report, "Undelivered blocks", ["Quarter-hour", "Block (positive is bought)", "Missing"], Totals.UndeliveredBlocks, block =>
            [Show.Time(block.Start), Show.Mw(block.Mw), Show.Quantity(block.MissingMwh, 4, "MWh")]);
        report.Section("The recording").List(Recording.Describe());
    }

    private static string Seconds(double seconds) => Show.Duration(TimeSpan.FromSeconds(seconds));

    private static void List<T>(Report report, string heading, string[] headers, IReadOnlyList<T> items, Func<T, string[]> cells)
    {
        if (items.Count > 0)
        {
            report.Section(items.Count > RowsListed ? $"{heading}: the first {RowsListed} of {items.Count}" : heading)
                .Table(headers, items.Take(RowsListed).Select(cells));
        }
    }

    private object Figures() => new
    {
        Version = JsonVersion,
        Recording.Samples,
        Recording.RowsSkipped,
        Recording.MinHz,
        Recording.MaxHz,
        Totals.AlertStates,
        Totals.ReserveModeSeconds,
        SocMinPercent = Math.Round(Totals.SocMinPercent, 6),
        SocMaxPercent = Math.Round(Totals.SocMaxPercent, 6),
        Totals.BandViolationSeconds,
        UndeliveredMwh = Math.Round(Totals.UndeliveredMwh, 9),
        TradedMwh = Math.Round(Totals.TradedMwh, 9),
        BoughtMwh = Math.Round(Totals.BoughtMwh, 9),
        SoldMwh = Math.Round(Totals.SoldMwh, 9),
        EquivalentFullCycles = Math.Round(Totals.EquivalentFullCycles, 9),
        Totals.UndeliveredBlocks,
        Start = Times.At(Recording.StartMs),
        End = Times.At(Recording.EndMs),
        StepSeconds = Recording.StepMs / 1000.0,
        Gaps = Recording.Gaps.Count,
        RepeatedStamps = Recording.Repeats.Count,
        StampsOutOfOrder = Recording.OutOfOrder.Count,
        FailedReadings = Recording.FailedReadings.Count,
        MeterLostSeconds = Recording.MeterLostMs / 1000.0,
        Generated = source.Generated is not null,
        Taken = Recording.Statement,
        Warnings = Warnings.Concat(Recording.Warnings()),
    };
}
