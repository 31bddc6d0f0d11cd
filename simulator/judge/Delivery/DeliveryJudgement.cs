using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Delivery;

/// <summary>Did it deliver? Each quarter-hour by TenneT's corridor and slope, and each event by Art. II.11.6 to II.11.9.</summary>
internal sealed class DeliveryJudgement : Judgement
{
    private const int MaxListed = 200;

    /// <summary>As a share of the volume. A smaller offset hardly moves a slope.</summary>
    private const double NotableOffset = 0.02;

    private readonly DeliveryControl control;
    private readonly Dictionary<QuarterResult, int> counts;

    public DeliveryJudgement(MeasuredTrace trace, DeliveryControl control)
        : base("delivery", "Continuous delivery", trace.Name)
    {
        this.control = control;
        Scan = new DeliveryScan(trace, control, Gaps);
        counts = Scan.Quarters.CountBy(quarter => quarter.Result).ToDictionary();
        Mw = Scan.Quarters.Max(quarter => quarter.VolumeMw);
    }

    public DeliveryScan Scan { get; }

    public override DateTimeOffset Start => Scan.Covered.Start;

    public override double Mw { get; }

    public int FailedCount => Count(QuarterResult.UnderCorridor) + Count(QuarterResult.WrongSlope);

    public int JudgedCount => FailedCount + Count(QuarterResult.Adequate);

    /// <summary>The share of the judged quarter-hours that were adequate.</summary>
    public double? AvailabilityPercent => JudgedCount == 0 ? null : Math.Round(100.0 * Count(QuarterResult.Adequate) / JudgedCount, 6);

    public double MissingEnergyMwh => Math.Round(Scan.Quarters.Sum(quarter => quarter.MissingMwh), 9);

    /// <summary>One certain failure decides. A pass needs measurements, and a frequency that asked for something.</summary>
    public override bool Judged => !MeetsTheMark || (LossIsBridged && SlopeCount > 0);

    protected override TimeSpan Needed => TimeSpan.FromSeconds(Scan.OwedSeconds);

    protected override bool MeetsTheMark => FailedCount == 0 && Scan.Breaches.Count == 0;

    protected override string WhyNotJudged =>
        Scan.OwedSeconds == 0 ? "No volume was in force at any time in the trace."
        : LossIsBridged ? "In no quarter-hour did the frequency stay clear of the deadband for 2 min, so the trace shows nothing."
        : base.WhyNotJudged;

    protected override string Headline =>
        Passed ? $"The unit delivered in {(JudgedCount == 1 ? "the one quarter-hour" : $"all {JudgedCount} quarter-hours")} judged."
        : FailedCount > 0 ? $"The unit did not deliver in {FailedCount} of {Show.Count(JudgedCount, "quarter-hour")}."
        : $"The unit followed the frequency, but broke Art. {string.Join(" and ", FirstBreaches.Select(breach => breach.Article))}.";

    private int SlopeCount => Scan.Quarters.Count(quarter => quarter.Slope is not null);

    private IEnumerable<Breach> FirstBreaches => Scan.Breaches.Listed.DistinctBy(one => one.Article).OrderBy(one => one.Article);

    private IEnumerable<QuarterScore> FailedQuarters => Scan.Quarters.Where(quarter => quarter.Failed);

    public int Count(QuarterResult result) => counts.GetValueOrDefault(result);

    protected override IEnumerable<string> OwnWarnings()
    {
        if (Scan.Grid.AlertCount > 0 && !Scan.Reservoir.SawMargin)
        {
            yield return "Warning: the trace has no dp_av_margin_mwh, so the energy in hand and the recovery after an Alert State "
                + "were not checked.";
        }

        if (Scan.Reservoir.RecoveryIsOpen)
        {
            yield return "Warning: the trace ends before the reservoir has recovered from an Alert State, within the 2 h allowed.";
        }

        if (Scan.Reservoir.ShortOfEnergySeconds > 0)
        {
            yield return $"Warning: for {Length(Scan.Reservoir.ShortOfEnergySeconds)} of Normal State the reservoir held less than the "
                + "25 minutes that an Alert State would have asked for (Art. II.11.7).";
        }

        if (Scan.ReserveMode.TookOnTrust)
        {
            yield return "Warning: Reserve Mode was accepted in an event whose start is not in the trace.";
        }

        if (FailedCount > 0 && Math.Abs(Scan.RestingOffsetMw) > NotableOffset * Mw)
        {
            yield return $"Warning: with nothing requested the Delivery Point drew {Show.Mw(Scan.RestingOffsetMw)} more than its "
                + "baseline. If that is other load behind the meter, give it with --steady-load-mw.";
        }
    }

    protected override IEnumerable<string> Reasons()
    {
        if (Quarters(QuarterResult.UnderCorridor).MaxBy(quarter => quarter.UnderSeconds) is { } worst)
        {
            yield return $"In {Show.Count(Count(QuarterResult.UnderCorridor), "quarter-hour")} it was under the corridor for 5 % of the "
                + $"time or more; in the worst, from {Show.Time(worst.Start)}, for {Length(worst.UnderSeconds)}.";
        }

        if (Quarters(QuarterResult.WrongSlope).Select(quarter => quarter.Slope).Order().ToList() is [_, ..] slopes)
        {
            yield return $"In {Show.Count(slopes.Count, "quarter-hour")} it kept to the corridor, but the slope of its response was "
                + $"outside 0.9 to 1.3, typically {Show.Number(slopes[slopes.Count / 2], 2)}.";
        }

        foreach (var breach in FirstBreaches)
        {
            var times = Scan.Breaches.CountOf(breach.Article) is > 1 and var count ? $"{count} times, first " : "";
            yield return $"Art. {breach.Article}, {times}at {Show.Time(breach.Start)}: {breach.Finding}";
        }

        yield return $"The verdict rests on {Length(Scan.MeasuredSeconds)} of measurements with a volume in force, "
            + $"{Show.Count(SlopeCount, "quarter-hour")} with a slope, and {Show.Count(Scan.Grid.AlertCount, "Alert State")}.";
        yield return TennetRule.Label;
        foreach (var derogation in control.Envelope.Derogations())
        {
            yield return derogation;
        }
    }

    protected override object JsonFigures() => new
    {
        Scan.Covered.End,
        Rule = "tennet",
        AvailabilityPercent,
        MissingEnergyMwh,
        RequestedEnergyMwh = Math.Round(Scan.RequestedMwh, 9),
        JudgedQuarterHours = JudgedCount,
        FailedQuarterHours = FailedCount,
        UnjudgedQuarterHours = Count(QuarterResult.MissingData),
        AlertStates = Scan.Grid.AlertCount,
        Failures = FailedQuarters.Take(MaxListed).Select(quarter => quarter.ToJson()),
        BreachCount = Scan.Breaches.Count,
        Breaches = Scan.Breaches.Listed,
    };

    protected override void Describe(Report report)
    {
        var lateRecoveries = Scan.Reservoir.SawMargin ? $"{Scan.Breaches.CountOf(Breach.Recovery)}" : "not checked";
        report.Section("Quarter-hours").Drawing(page => DeliveryCalendar.Write(page, Scan.Quarters));
        report.Section("Figures").Figures(
            new("Availability: adequate quarter-hours", Show.Percent(AvailabilityPercent, 2)),
            new("Quarter-hours judged", $"{JudgedCount}"),
            new("Under the corridor", $"{Count(QuarterResult.UnderCorridor)}"),
            new("Slope outside 0.9 to 1.3", $"{Count(QuarterResult.WrongSlope)}"),
            new("Not judged for missing data", $"{Count(QuarterResult.MissingData)}"),
            new("Energy requested, both ways", Show.Mwh(Scan.RequestedMwh)),
            new("Missing energy", Show.Mwh(MissingEnergyMwh)),
            new("Lapses in Normal State", $"{Scan.Breaches.CountOf(Breach.Continuous)}", "Art. II.11.6"),
            new("Alert States without their 25 minutes", $"{Scan.Breaches.CountOf(Breach.MinimumActivation)}", "Art. II.11.7"),
            new("Reserve Mode when not allowed", $"{Scan.Breaches.CountOf(Breach.ReserveMode)}", "Art. II.11.8"),
            new("Recoveries of over 2 h", lateRecoveries, "Art. II.11.9"));
        if (Scan.Breaches.Count > 0)
        {
            report.Section("Breaches of the contract").Table(
                ["From", "Article", "Finding"],
                Scan.Breaches.Listed.Select(one => new[] { Show.Time(one.Start), one.Article, one.Finding }));
        }

        if (FailedCount > 0)
        {
            var listed = FailedQuarters.OrderByDescending(one => one.MissingMwh).Take(MaxListed).OrderBy(one => one.StartTicks);
            report.Section(FailedCount > MaxListed ? $"The {MaxListed} worst quarter-hours" : "Inadequate quarter-hours").Table(
                ["From", "Volume", "Under the corridor", "Slope", "Missing energy"],
                listed.Select(quarter => new[]
                {
                    Show.Time(quarter.Start), Show.Mw(quarter.VolumeMw), Show.Quantity(quarter.UnderSeconds, 0, "s"),
                    Show.Number(quarter.Slope, 2), Show.Quantity(quarter.MissingMwh, 4, "MWh"),
                }));
        }
    }

    private IEnumerable<QuarterScore> Quarters(QuarterResult result) => Scan.Quarters.Where(quarter => quarter.Result == result);

    private static string Length(double seconds) => Show.Duration(TimeSpan.FromSeconds(Math.Round(seconds)));
}
