using FcrController.CommandLine;
using FcrController.Judge.Availability;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Activation;

/// <summary>Activation control (Art. II.14, Annex 13) of the variations that Elia named, or of all that the trace holds.</summary>
internal sealed class ActivationJudgement : Judgement
{
    private const int FailuresInVerdict = 3;
    private const string TooNearAnEnd = "too near an end of the trace";

    private readonly ActivationControl control;
    private readonly List<VariationScore> scores = [];
    private readonly List<SkippedVariation> skipped = [];
    private readonly List<(Interval Interval, string Reason)> exemptions;
    private readonly List<Gap> gapsAtTheEnds = [];
    private readonly Volumes volumes;
    private bool lacksMembersVolumes;

    public ActivationJudgement(MeasuredTrace trace, ActivationControl control)
        : base("activation", "Activation control", trace.Name)
    {
        this.control = control;
        exemptions = Exemptions.Of(control.EnergyTestStarts, control.CapacityTestStarts);
        volumes = new Volumes(trace, control.Mw, control.Bids);
        Scan = new VariationScan(trace, Score);
        if (Searched)
        {
            Scan.Search(NoteGap);

            // Among others, a variation that the trace cuts short is only skipped. Alone, it would leave a pass on no evidence.
            Gaps.AddRange(scores.Count == 0 ? gapsAtTheEnds : []);
        }
        else
        {
            Scan.Visit(control.Variations);
            Gaps.AddRange(scores.SelectMany(score => score.Gaps));
        }
    }

    public IReadOnlyList<VariationScore> Variations => scores;

    public IReadOnlyList<SkippedVariation> Skipped => skipped;

    public VariationScan Scan { get; }

    public Shortlist<VariationScore> Plotted { get; } = new(Contract.VariationsPerMonth);

    public bool Searched => control.Variations.Count == 0;

    public override DateTimeOffset Start => Scan.Covered.Start;

    public override double Mw => control.Mw ?? scores.Select(score => score.VolumeMw).DefaultIfEmpty().Max();

    /// <summary>One certain failure decides, whatever a gap may hide.</summary>
    public override bool Judged => FailedCount > 0
        || (!Searched ? scores.TrueForAll(score => score.Judged)
            : LossIsBridged && (JudgedCount > 0 || scores.Count + gapsAtTheEnds.Count == 0));

    public int JudgedCount => scores.Count(score => score.Judged);

    public double? FailedShare => JudgedCount == 0 ? null : (double)FailedCount / JudgedCount;

    /// <summary>That at least one of a month's six checks is a failed variation, if Elia picks among these at random.</summary>
    public double? MonthlyChance => 1 - (FailedShare is { } share ? Math.Pow(1 - share, Contract.VariationsPerMonth) : null);

    /// <summary>What those checks, or the named variations, cost of the month's remuneration (Annexes 14.E and 14.F).</summary>
    public double? ExpectedPenaltyShare => scores.Average(score => score.FailureFactor) is { } factor
        ? Math.Min(CheckedCount * Contract.PenaltyShare * factor, 1)
        : null;

    private int CheckedCount => Searched ? Contract.VariationsPerMonth : Math.Min(JudgedCount, Contract.VariationsPerMonth);

    /// <summary>The most frequent first.</summary>
    public IEnumerable<KeyValuePair<FailureCause, int>> Causes =>
        scores.Where(score => score.Failed).CountBy(score => score.Cause!.Value).OrderByDescending(cause => cause.Value);

    public int FailedCount => scores.Count(score => score.Failed);

    public int FailedWithDeadbandCount => scores.Count(score => score.FailureFactorWithDeadband > 0);

    public int FailedWithHighestWeightCount => scores.Count(score => score.FailureFactorWithHighestWeight > 0);

    protected override TimeSpan Needed => Searched
        ? Scan.Covered.Length
        : scores.Aggregate(TimeSpan.Zero, (sum, score) => sum + score.Variation.Before.Length + score.Variation.PowerAfter.Length);

    protected override bool MeetsTheMark => FailedCount == 0;

    protected override string Headline => (JudgedCount, FailedCount) switch
    {
        (0, _) => "There is no Frequency Variation to check, so the trace says nothing of the unit.",
        (1, 0) => "The unit supplied what the Frequency Variation requested.",
        (_, 0) => $"The unit supplied what was requested in all {JudgedCount} Frequency Variations.",
        _ => $"The unit supplied too little in {FailedCount} of {Show.Count(JudgedCount, "Frequency Variation")}.",
    };

    protected override IEnumerable<string> OwnWarnings()
    {
        var local = control.Variations.Distinct().Select(variation => BrusselsTime.ToLocal(variation.Start)).ToList();
        if (local.CountBy(time => (time.Year, time.Month)).Any(month => month.Value > Contract.VariationsPerMonth)
            || local.CountBy(time => (time.Date, time.Hour / Contract.CctuHours)).Any(cctu => cctu.Value > Contract.VariationsPerCctu))
        {
            yield return $"Warning: Elia may name at most {Contract.VariationsPerMonth} variations a month and "
                + $"{Contract.VariationsPerCctu} in one CCTU (Art. II.14.2), and more were given.";
        }

        if (volumes.OverridesTrace)
        {
            yield return $"Warning: the trace's fcr_volume_mw is never the {Show.Mw(Mw)} of --mw, by which it was judged.";
        }

        if (lacksMembersVolumes)
        {
            yield return "Warning: the members' weights differ, but without fcr_volume_mw in each trace the highest counts for all.";
        }
    }

    protected override IEnumerable<string> Reasons()
    {
        if (Searched && FailedCount > 0)
        {
            yield return $"That is {Show.Percent(FailedShare * 100, 2)} of them. The chance that one of Elia's six checks in a month "
                + $"hits a failure is {Words.Share(MonthlyChance)}, if it picks at random.";
        }

        foreach (var (cause, count) in Causes)
        {
            yield return $"The likely cause of {count}: {cause.Explanation()}.";
        }

        foreach (var score in scores.Where(score => score.Failed).OrderByDescending(score => score.FailureFactor).Take(FailuresInVerdict))
        {
            yield return $"From {Show.Time(score.Variation.Start)} the mean deviation went from {Show.Number(score.BeforeMhz, 0)} to "
                + $"{Show.Number(score.AfterMhz, 0)} mHz, which requested {Show.Mw(score.RequestedMw)} {score.Direction?.Word()}. "
                + $"The unit supplied {Show.Mw(score.SuppliedMw)}, {Words.Amount(score.RequestedMw - score.SuppliedMw ?? 0)} too little.";
        }

        if (FailedWithDeadbandCount != FailedCount)
        {
            yield return $"If Elia lets FCR Requested honour the {Contract.DeadbandMhz} mHz deadband, {FailedWithDeadbandCount} would fail "
                + $"in place of {FailedCount}. The contract does not say; this verdict is without the deadband.";
        }

        if (scores.Exists(score => Exact.Settle(score.RequestedMw - score.RequestedWithHighestWeightMw) is not (0 or null)))
        {
            yield return "Some members were in Reserve Mode and others not, so FCR Requested is the sum of theirs. If Elia applies the "
                + $"highest weight to the whole bid, {FailedWithHighestWeightCount} would fail.";
        }

        if (scores.Count > JudgedCount)
        {
            yield return $"{Show.Count(scores.Count - JudgedCount, "variation")} could not be judged for missing data.";
        }

        foreach (var group in skipped.CountBy(one => one.Reason))
        {
            yield return $"{Show.Count(group.Value, "variation")} skipped: {group.Key}.";
        }
    }

    protected override object JsonFigures() => new
    {
        Scan.Covered.End,
        PassedWithDeadband = FailedWithDeadbandCount == 0 && (Passed || (Judged && LossIsBridged)),
        FailedVariations = FailedCount,
        FailedVariationsWithDeadband = FailedWithDeadbandCount,
        FailedVariationsWithHighestWeight = FailedWithHighestWeightCount,
        JudgedVariations = JudgedCount,
        FailedShare,
        MonthlyChance,
        ExpectedPenaltyShare,
        Causes = Causes.Select(cause => new { Cause = cause.Key, Count = cause.Value }),
        Variations = scores.Select(score => score.ToJson()),
        Skipped = skipped.Select(one => new { one.Variation.Start, one.Variation.Peak, one.Variation.Named, one.Reason }),
    };

    protected override void Describe(Report report) => ActivationReport.Describe(report, this);

    private void NoteGap(Gap gap)
    {
        if (!exemptions.Exists(exemption => gap.Start >= exemption.Interval.Start && gap.End <= exemption.Interval.End))
        {
            Gaps.Add(gap);
        }
    }

    private void Score(Excerpt data, Variation variation)
    {
        var score = VariationScore.Of(data, variation, volumes.During(data, variation));
        if (WhySkipped(data, score) is { } reason)
        {
            gapsAtTheEnds.AddRange(reason == TooNearAnEnd ? score.Gaps : []);
            skipped.Add(new SkippedVariation(variation, reason));
            return;
        }

        if (score.Failed)
        {
            score = score with { Cause = FailureCauses.Of(score, data, volumes.ChangeAround(data, variation)) };
        }

        lacksMembersVolumes |= data.In(variation.Whole).Any(row => row.Members is []);
        scores.Add(score);
        Plotted.Offer(score, (score.FailureFactor ?? 0, score.RequestedMw ?? 0), data, variation.Surroundings);
    }

    private string? WhySkipped(Excerpt data, VariationScore score)
    {
        if (exemptions.Find(exemption => exemption.Interval.Overlaps(score.Variation.Whole)).Reason is { } reason)
        {
            return reason;
        }

        if (Searched && !data.Spans(score.Variation.Whole))
        {
            return TooNearAnEnd;
        }

        if (Searched && volumes.SiteStartsOrStops(data, score.Variation))
        {
            return "the site's FCR starts or stops during it";
        }

        return Exact.Settle(score.RequestedMw) == 0 ? "FCR Requested is 0" : null;
    }
}

internal sealed record SkippedVariation(Variation Variation, string Reason);
