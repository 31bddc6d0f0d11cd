using FcrController.Judge.Activation;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Envelope;

/// <summary>Holds the response to each Frequency Variation, named or found, against the envelope of Art. II.11.2 and II.11.4.</summary>
internal sealed class EnvelopeJudgement : Judgement
{
    private const int FailuresInVerdict = 3;
    private const int MaxPlotted = 4;
    private const int MaxListed = 100;

    private readonly List<EnvelopeScore> scores = [];
    private readonly VariationScan scan;
    private readonly bool searched;
    private readonly Volumes volumes;
    private readonly ResponseEnvelope envelope;
    private double highestMw;

    public EnvelopeJudgement(MeasuredTrace trace, double? mw, IReadOnlyList<Variation> named, ResponseEnvelope envelope)
        : base("envelope", "Response envelope", trace.Name)
    {
        (this.envelope, highestMw) = (envelope, mw ?? 0);
        volumes = new Volumes(trace, mw, []);
        searched = named.Count == 0;
        scan = new VariationScan(trace, Score);
        if (searched)
        {
            scan.Search(Gaps.Add);
        }
        else
        {
            scan.Visit(named);
            Gaps.AddRange(scores.SelectMany(score => score.Gaps));
        }
    }

    public IReadOnlyList<EnvelopeScore> Responses => scores;

    public override DateTimeOffset Start => scan.Covered.Start;

    public override double Mw => highestMw;

    /// <summary>One certain failure decides; a trace in which the frequency never asks for a response shows nothing.</summary>
    public override bool Judged => FailedCount > 0 || ((searched ? LossIsBridged : Gaps.Count == 0) && JudgedCount > 0);

    protected override TimeSpan Needed => scan.Covered.Length;

    protected override bool MeetsTheMark => FailedCount == 0;

    protected override string WhyNotJudged => Gaps.Count > 0
        ? base.WhyNotJudged
        : $"The trace holds no whole change of frequency of {Contract.VariationMhz} mHz or more that requests a response.";

    protected override string Headline => Passed
        ? $"The response was fast enough in {(JudgedCount == 1 ? "the Frequency Variation" : $"all {JudgedCount} Frequency Variations")}."
        : $"The response fell behind the envelope in {FailedCount} of {Show.Count(JudgedCount, "Frequency Variation")}.";

    private int JudgedCount => scores.Count(score => score.Judged);

    private int FailedCount => scores.Count(score => score.Failed);

    private IEnumerable<EnvelopeScore> WorstFirst => scores.OrderByDescending(score => (score.ShortfallMw ?? 0, score.RequestedMw ?? 0));

    protected override IEnumerable<string> Reasons() =>
        WorstFirst.Where(score => score.Failed).Take(FailuresInVerdict)
            .Select(score => $"At {Show.Time(score.Onset)} {EnvelopeReport.Explain(score)}")
            .Concat(envelope.Derogations());

    protected override object JsonFigures() =>
        new { scan.Covered.End, FailedVariations = FailedCount, Variations = scores.Select(score => score.ToJson()) };

    protected override void Describe(Report report)
    {
        report.Section("Measured against required").Paragraph(EnvelopeReport.Rule);
        if (searched)
        {
            report.Plot(ActivationReport.Overview(scan, scores.Where(score => score.Failed).Select(score => score.Variation), Gaps));
        }

        foreach (var score in WorstFirst.Where(score => score.Judged).Take(MaxPlotted))
        {
            report.Plot(EnvelopeReport.Plot($"{Show.Time(score.Onset)}, {score.Direction!.Value.Word()}", score));
        }

        report.Section("Figures").Figures(
            new("Variations", $"{scores.Count}", "13"),
            new("Behind the envelope", $"{FailedCount}", "Art. II.11.2, II.11.4"),
            new("Greatest shortfall", Show.Mw(scores.Max(score => score.ShortfallMw)), "Art. II.11.4"));
        if (scores.Count > 0)
        {
            report.Section(scores.Count > MaxListed ? $"The {MaxListed} worst variations" : "Variations");
            EnvelopeReport.Table(
                report, "Onset", WorstFirst.Take(MaxListed).OrderBy(score => score.Onset).Select(score => (Show.Time(score.Onset), score)));
        }
    }

    private void Score(Excerpt data, Variation variation)
    {
        if (searched && (!data.Spans(EnvelopeScore.Needed(variation, data.Step)) || volumes.ChangeAround(data, variation)))
        {
            return;
        }

        var volumeMw = volumes.During(data, variation);
        highestMw = Math.Max(highestMw, volumeMw);
        var score = EnvelopeScore.Of(data, variation, volumeMw, envelope);
        if (!score.Judged || Exact.Settle(score.RequestedMw) > 0)
        {
            scores.Add(score);
        }
    }
}
