using FcrController.Judge.Measurements;

namespace FcrController.Judge.Envelope;

/// <summary>
/// The slowest response that Art. II.11.2 and II.11.4 allow: none for 2 s, then straight to 50 % at 15 s and to 100 % at 30 s.
/// A derogation may put the start later (Art. II.11.3), or ask for nothing before the half at 15 s (Art. II.11.5).
/// </summary>
internal sealed record ResponseEnvelope(TimeSpan LatestStart, bool RisesLinearly)
{
    public static ResponseEnvelope Contractual { get; } = new(Contract.LatestStart, RisesLinearly: true);

    public static ResponseEnvelope With(double? startSeconds, bool exemptFromLinearRise) =>
        new(startSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : Contract.LatestStart, !exemptFromLinearRise);

    public IEnumerable<string> Derogations()
    {
        if (LatestStart != Contract.LatestStart)
        {
            yield return $"By derogation the response may start after {Words.Seconds(LatestStart)} (Art. II.11.3).";
        }

        if (!RisesLinearly)
        {
            yield return "By derogation the response need not rise linearly in its first 15 s (Art. II.11.5).";
        }
    }

    public double Share(TimeSpan sinceChange)
    {
        if (!RisesLinearly && sinceChange < Contract.HalfActivation)
        {
            return 0;
        }

        var firstHalf = (sinceChange - LatestStart) / (Contract.HalfActivation - LatestStart);
        var secondHalf = (sinceChange - Contract.HalfActivation) / (Contract.FullActivation - Contract.HalfActivation);
        return (Math.Clamp(firstHalf, 0, 1) + Math.Clamp(secondHalf, 0, 1)) / 2;
    }

    /// <summary>
    /// The least that any allowed unit has moved at each row, against its mean before the variation. Real frequency is a series of small
    /// steps: those in the variation's direction are taken to be followed as slowly as allowed, and those against it at once.
    /// For the mean before, it is the other way round. For one clean step this is the envelope itself.
    /// </summary>
    /// <param name="requestedMw">Per row, positive in the variation's direction.</param>
    /// <param name="changedAtTicks">Per row, when its request came into force.</param>
    public double[] LeastChangeMw(ArraySegment<Row> rows, double[] requestedMw, long[] changedAtTicks, Interval before)
    {
        double[] least = [.. requestedMw], most = [.. requestedMw];
        for (var change = 1; change < rows.Count; change++)
        {
            var stepMw = requestedMw[change] - requestedMw[change - 1];
            if (stepMw == 0 || double.IsNaN(stepMw))
            {
                continue;
            }

            var bound = stepMw > 0 ? least : most;
            for (var row = change; row < rows.Count && rows[row].Ticks - changedAtTicks[change] < Contract.FullActivation.Ticks; row++)
            {
                bound[row] -= stepMw * (1 - Share(TimeSpan.FromTicks(rows[row].Ticks - changedAtTicks[change])));
            }
        }

        var beforeMw = most.Where((_, row) => before.Holds(rows[row].Ticks)).Average();
        return [.. least.Select(mw => mw - beforeMw)];
    }
}
