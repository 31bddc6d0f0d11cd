using FcrController.Judge.Activation;
using FcrController.Judge.Measurements;

namespace FcrController.Judge.Prequalification;

/// <summary>Phase 2 of prequalification: four hours on the real frequency, scored by the largest Frequency Variation (Annex 7.C).</summary>
internal sealed class FollowUpPhase
{
    public FollowUpPhase(Excerpt data, PrequalificationTest test)
    {
        // Any gap might hide the largest variation, so only a loss within Annex 3 is bridged.
        Gaps = [.. data.GapsIn(test.FollowUp, Columns.All)];
        var bridged = Gaps.Sum(gap => (gap.End - gap.Start).Ticks) <= (1 - Contract.LeastMeasuredShare) * Contract.FollowUp.Ticks;

        // Outside these four hours the unit follows the profile or nothing, so a variation counts only when it lies wholly inside.
        var phase = data.Cut(test.FollowUp);
        var scored = VariationFinder.Find(phase, test.FollowUp)
            .Where(found => phase.Spans(found.Variation.Whole))
            .Select(found => (found.ChangeMhz, Score: VariationScore.Of(phase, found.Variation, test.Mw)))
            .Where(found => found.Score.RequestedMw != 0)
            .OrderByDescending(found => (Math.Abs(found.ChangeMhz), found.Score.FailureFactor))
            .ToList();
        VariationCount = scored.Count;
        if (bridged && scored.Count == 0)
        {
            Factor = 1;
        }
        else if (bridged && scored[0].Score.Judged)
        {
            (LargestChangeMhz, Largest) = scored[0];
            Factor = Largest.Failed ? Largest.SuppliedMw / Largest.RequestedMw : 1;
        }
    }

    public IReadOnlyList<Gap> Gaps { get; }

    public int VariationCount { get; }

    public VariationScore? Largest { get; }

    public double? LargestChangeMhz { get; }

    public double? Factor { get; }
}
