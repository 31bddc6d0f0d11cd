using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Availability;

/// <summary>What the capacity test and the energy test share: the baseline and the count of short windows (Annex 12.D).</summary>
internal abstract class AvailabilityJudgement : Judgement
{
    private static readonly TimeSpan ShownAround = TimeSpan.FromSeconds(30);

    /// <summary>Nothing is scored between the signal and the start, so a long wait is left out of the plot.</summary>
    private static readonly TimeSpan LongestWaitShown = TimeSpan.FromMinutes(5);

    private readonly Excerpt data;
    private readonly Interval shown;
    private readonly Hold[] holds;
    private readonly int failingWindows;

    protected AvailabilityJudgement(string kind, string title, MeasuredTrace trace, AvailabilityTest test, Hold[] holds, int failingWindows)
        : base(kind, title, trace.Name)
    {
        test.Check();
        (Test, this.holds, this.failingWindows) = (test, holds, failingWindows);
        var reference = Interval.UpTo(test.Signal, Contract.Reference);
        shown = new Interval(Math.Max(reference.FromTicks, (test.Start - LongestWaitShown).UtcTicks), holds[^1].Interval.ToTicks)
            .Widened(ShownAround);
        data = trace.Cut(reference, shown);

        Gaps.AddRange(data.GapsIn(reference, Columns.All));
        Gaps.AddRange(holds.SelectMany(hold => data.GapsIn(hold.Interval, Columns.Measured)));
        if (data.HasMostOf(reference, Columns.All))
        {
            var followedMw = test.FollowedMw ?? test.BidMw ?? test.Mw;
            BaselineMw = data.Mean(reference, Columns.All, row => row.CorrectedMw + row.RequestedMw(followedMw));
        }

        Windows = [.. holds.SelectMany(Score)];
    }

    public AvailabilityTest Test { get; }

    public double? BaselineMw { get; }

    public IReadOnlyList<ScoredWindow> Windows { get; }

    public override DateTimeOffset Start => Test.Start;

    public override double Mw => Test.Mw;

    public DateTimeOffset End => holds[^1].Interval.End;

    /// <summary>With windows unknown, a verdict still stands if it is the same whether they were short or not.</summary>
    public override bool Judged => !MeetsTheMark || holds.All(hold =>
        Windows.Count(window => window.Direction == hold.Direction && (window.IsShort || window.SuppliedMw is null)) < failingWindows);

    protected override TimeSpan Needed => holds.Aggregate(Contract.Reference, (sum, hold) => sum + hold.Interval.Length);

    protected override bool MeetsTheMark => holds.All(hold => ShortWindows(hold.Direction).Count < failingWindows);

    public IReadOnlyList<ScoredWindow> ShortWindows(Direction direction) =>
        [.. Windows.Where(window => window.Direction == direction && window.IsShort)];

    protected override IEnumerable<string> OwnWarnings()
    {
        var shortCount = Windows.Count(window => window.IsShort);
        if (Passed && shortCount * 100 > Contract.FailingSharePercent * Windows.Count)
        {
            yield return $"Warning: {Words.Share((double)shortCount / Windows.Count)} of the windows fell short. The counts of "
                + $"Annex 12.D pass the test, but Art. II.13.7 calls a test failed above {Contract.FailingSharePercent} %.";
        }
    }

    protected override IEnumerable<string> Reasons() => Judged ? holds.Select(Explain) : [];

    protected override object JsonFigures() => ResultJson.Merge(
        OwnJsonFigures(),
        new
        {
            Test.Signal,
            End,
            BaselineMw = Exact.Settle(BaselineMw),
            Holds = holds.Select(hold => new
            {
                hold.Direction,
                hold.Interval.Start,
                hold.Interval.End,
                Windows = hold.Interval.Windows().Count(),
                ShortWindows = Judged ? ShortWindows(hold.Direction).Count : (int?)null,
            }),
        });

    protected abstract object OwnJsonFigures();

    protected abstract IEnumerable<Figure> OwnFigures();

    protected override void Describe(Report report)
    {
        report.Section("Measured against required")
            .Plot(ProfilePlots.Power(data, shown, Start, BaselineMw, Windows, Gaps))
            .Plot(ProfilePlots.Margin(shown, Start, Windows))
            .Section("Figures")
            .Figures(
            [
                new("Signal", Show.Time(Test.Signal), "12.B"),
                new("FCR Capacity Requested", Show.Mw(Mw), "12.B"),
                new("Baseline (offtake is positive)", Show.Mw(BaselineMw), "12.D"),
                .. holds.Select(hold => new Figure(
                    $"Short windows {hold.Direction.Word()} ({failingWindows} fail the test)",
                    Judged ? $"{ShortWindows(hold.Direction).Count} of {hold.Interval.Windows().Count()}" : Show.Unknown,
                    "12.D")),
                .. OwnFigures(),
            ]);
        if (Windows.Any(window => window.IsShort))
        {
            report.Section("Short windows").Table(
                ["From", "After the start", "Direction", "Supplied", "Short by"],
                Windows.Where(window => window.IsShort).Select(window => new[]
                {
                    Show.Time(window.Interval.Start), Words.Seconds(window.Interval.Start - Start), window.Direction.Word(),
                    Show.Mw(window.SuppliedMw), Words.Amount(window.ShortfallMw),
                }));
        }
    }

    /// <summary>Where the loss is bridged, a window without any row is taken to be like the nearest that has one.</summary>
    private IEnumerable<ScoredWindow> Score(Hold hold)
    {
        var windows = hold.Interval.Windows().Select(one => new ScoredWindow(one, hold.Direction, Mw, SuppliedMw(one, hold))).ToList();
        var known = windows.FindAll(window => window.SuppliedMw is not null);
        return windows.Select(window => window.SuppliedMw is null && LossIsBridged
            ? window with { SuppliedMw = known.MinBy(other => Math.Abs(other.Interval.FromTicks - window.Interval.FromTicks))?.SuppliedMw }
            : window);
    }

    /// <summary>Annex 12.D cuts each sample off at zero before it averages.</summary>
    private double? SuppliedMw(Interval window, Hold hold) =>
        BaselineMw is { } baseline && (LossIsBridged || !data.GapsIn(window, Columns.Measured).Any())
            ? data.Mean(window, Columns.Measured, row => Math.Max(hold.Direction.Beyond(baseline, row.MeasuredMw), 0))
            : null;

    private string Explain(Hold hold)
    {
        var windows = Windows.Where(window => window.Direction == hold.Direction && window.SuppliedMw is not null).ToList();
        var shortOnes = ShortWindows(hold.Direction);
        var lowest = Show.Mw(windows.Min(window => window.SuppliedMw));
        if (windows.Count == 0)
        {
            return $"None of the {hold.Direction.Word()} windows was measured.";
        }

        if (shortOnes.Count == 0)
        {
            return $"All {windows.Count} {hold.Direction.Word()} windows reached {Show.Mw(Mw)}; the lowest gave {lowest}.";
        }

        return $"{shortOnes.Count} of the {windows.Count} {hold.Direction.Word()} windows fell short of {Show.Mw(Mw)}; "
            + $"{failingWindows - 1} are allowed. The lowest gave {lowest}, "
            + $"{Words.Amount(shortOnes.Max(window => window.ShortfallMw))} too little. {Pattern(hold, windows, shortOnes)}";
    }

    private string Pattern(Hold hold, List<ScoredWindow> windows, IReadOnlyList<ScoredWindow> shortOnes)
    {
        if (shortOnes.Count == windows.Count)
        {
            return data.Mean(hold.Interval, Columns.Measured, row => hold.Direction.Beyond(BaselineMw!.Value, row.MeasuredMw)) < -Mw / 2
                ? "The power went the wrong way: check the direction, and that dp_measured_mw is positive for offtake."
                : "The unit never reached the requested power.";
        }

        if (windows.Take(shortOnes.Count).All(window => window.IsShort))
        {
            var late = Words.Seconds(shortOnes[^1].Interval.End - hold.Interval.Start);
            return $"The unit was slow: it reached the power {late} after the ramp's end.";
        }

        var first = Words.Seconds(shortOnes[0].Interval.Start - Start);
        return windows.TakeLast(shortOnes.Count).All(window => window.IsShort)
            ? $"The power fell away {first} after the start and did not return, as when a battery runs "
                + (hold.Direction == Direction.Up ? "empty." : "full.")
            : $"The first began {first} after the start.";
    }
}
