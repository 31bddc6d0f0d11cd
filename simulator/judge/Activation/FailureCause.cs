using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

internal enum FailureCause
{
    VolumeChange,
    NoResponse,
    Deadband,
    Limit,
    Lag,
    Rounding,
    Weak,
}

/// <summary>Names the likely cause of a failed variation from the shape of the response. The first that fits is taken.</summary>
internal static class FailureCauses
{
    /// <summary>Of the request.</summary>
    private const double SilentShare = 0.1;

    // Of the volume: power that moves less than the first stands still, and a request that moves more than the second does not.
    private const double StillShare = 0.005;
    private const double MovingShare = 0.03;
    private const int FewestRows = 5;

    private const double WeakGain = 0.93;

    /// <summary>A shorter lag is blamed only where the deadband does not explain the failure.</summary>
    private const int ClearLagSeconds = 3;
    private const int LongestLagSeconds = 60;

    private static readonly double[] TimeConstants = [3, 6, 12, 24];

    public static string Name(this FailureCause cause) => cause switch
    {
        FailureCause.VolumeChange => "change of volume",
        FailureCause.NoResponse => "no response",
        _ => cause.ToString().ToLowerInvariant(),
    };

    public static string Explanation(this FailureCause cause) => cause switch
    {
        FailureCause.VolumeChange => "a change of volume, across which Elia counts the larger",
        FailureCause.NoResponse => "no response, as when the battery is at a limit of its charge or out of service",
        FailureCause.Deadband => "the deadband, inside which FCR Requested still counts",
        FailureCause.Limit => "a power limit, at which the response stopped while the request went on",
        FailureCause.Lag => "lag, since the response has the right shape but comes late",
        FailureCause.Rounding => "rounding or noise, since no more than 1 mHz of response was missing",
        _ => "too weak a response, from a gain error or a power limit",
    };

    public static FailureCause Of(VariationScore score, Excerpt data, bool volumeChanges)
    {
        var rows = data.AtHand(score.Variation.Surroundings, Columns.All);
        return volumeChanges ? FailureCause.VolumeChange
            : score.SuppliedMw <= SilentShare * score.RequestedMw && IsStill(score, rows) ? FailureCause.NoResponse
            : IsCapped(score, rows) ? FailureCause.Limit
            : ByBestFit(score, data, rows);
    }

    private static FailureCause ByBestFit(VariationScore score, Excerpt data, ArraySegment<Row> rows)
    {
        var mwPerMhz = score.VolumeMw / Contract.FullActivationMhz;
        var missingMw = (score.RequestedMw - score.SuppliedMw) ?? 0;
        var (lagSeconds, gain) = BestFit(score, rows, data.Step);
        return lagSeconds >= ClearLagSeconds ? FailureCause.Lag
            : gain < WeakGain && lagSeconds == 0 ? FailureCause.Weak
            : RestsInDeadband(score, rows) && missingMw <= WithheldInDeadbandMw(score, data) + mwPerMhz ? FailureCause.Deadband
            : lagSeconds > 0 ? FailureCause.Lag
            : Exact.Reaches(mwPerMhz, missingMw) ? FailureCause.Rounding
            : FailureCause.Weak;
    }

    private static bool IsStill(VariationScore score, ArraySegment<Row> rows) =>
        rows.Max(row => row.CorrectedMw) - rows.Min(row => row.CorrectedMw) <= 2 * SilentShare * score.RequestedMw;

    /// <summary>At some row inside the deadband it gave under half the request, counted from its usual offset.</summary>
    private static bool RestsInDeadband(VariationScore score, ArraySegment<Row> rows)
    {
        var inside = rows.ToLookup(row => row.RequestedWithDeadbandMw(score.VolumeMw) == 0);
        var offsetMw = inside[false].Average(row => (double?)row.CorrectedMw + row.RequestedMw(score.VolumeMw)) ?? 0;
        return inside[true].Any(row => Math.Abs(row.CorrectedMw - offsetMw) < Math.Abs(row.RequestedMw(score.VolumeMw)) / 2);
    }

    /// <summary>The most that resting in the deadband, on one side or both, can lose: in the mean before, and at the end.</summary>
    private static double WithheldInDeadbandMw(VariationScore score, Excerpt data)
    {
        var (sign, volumeMw) = ((int)score.Direction!, score.VolumeMw);
        double WithheldMw(Row row) => sign * (row.RequestedMw(volumeMw) - row.RequestedWithDeadbandMw(volumeMw));
        var beforeMw = data.AtHand(score.Variation.Before, Columns.All).Average(row => Math.Max(-WithheldMw(row), 0));
        var afterMw = data.AtHand(score.Variation.FrequencyAfter, Columns.Frequency | Columns.Weight).Max(WithheldMw);
        return Exact.Settle(beforeMw + Math.Max(afterMw, 0));
    }

    /// <summary>The power sits at its extreme while a larger request moves on. Resting in the deadband does not count.</summary>
    private static bool IsCapped(VariationScore score, ArraySegment<Row> rows)
    {
        var extremeMw = rows.MaxBy(row => Math.Abs(row.MeasuredMw)).MeasuredMw;
        var pinned = rows.Where(row => Math.Abs(row.MeasuredMw - extremeMw) <= StillShare * score.VolumeMw)
            .Where(row => row.RequestedWithDeadbandMw(score.VolumeMw) != 0)
            .Select(row => (RequestedMw: row.RequestedMw(score.VolumeMw), GivenMw: -row.CorrectedMw)).ToList();
        return pinned.Count >= FewestRows
            && pinned.TrueForAll(row => Math.Abs(row.RequestedMw) >= Math.Abs(row.GivenMw) - (MovingShare * score.VolumeMw))
            && pinned.Max(row => row.RequestedMw) - pinned.Min(row => row.RequestedMw) > MovingShare * score.VolumeMw;
    }

    /// <summary>The delay or lag that fits the response best, or 0 unless that is clearly better than none; and the gain there.</summary>
    private static (double LagSeconds, double Gain) BestFit(VariationScore score, ArraySegment<Row> rows, TimeSpan step)
    {
        double[] requestedMw = [.. rows.Select(row => row.RequestedWithDeadbandMw(score.VolumeMw))];
        double[] givenMw = [.. rows.Select(row => -row.CorrectedMw)];
        var delayed = Enumerable.Range(0, Math.Min((int)(LongestLagSeconds / step.TotalSeconds), rows.Count / 2) + 1)
            .Select(delay => (Seconds: delay * step.TotalSeconds, Fit: Fit(requestedMw, givenMw.Skip(delay))));
        var smoothed = TimeConstants.Select(seconds => (Seconds: seconds, Fit: Fit(Smoothed(requestedMw, step, seconds), givenMw)));
        var (instant, best) = (delayed.First(), delayed.Concat(smoothed).MinBy(one => one.Fit.Misfit));
        return best.Fit.Misfit < instant.Fit.Misfit / 2 ? (best.Seconds, best.Fit.Gain) : (0, instant.Fit.Gain);
    }

    private static IEnumerable<double> Smoothed(double[] requestedMw, TimeSpan step, double timeConstantSeconds)
    {
        var (rate, responseMw) = (1 - Math.Exp(-step.TotalSeconds / timeConstantSeconds), requestedMw[0]);
        foreach (var mw in requestedMw)
        {
            responseMw += rate * (mw - responseMw);
            yield return responseMw;
        }
    }

    /// <summary>A regression over the rows outside the deadband. The misfit is 1 − r², or 1 where the two do not move together.</summary>
    private static (double Misfit, double Gain) Fit(IEnumerable<double> requestedMw, IEnumerable<double> givenMw)
    {
        double n = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
        foreach (var (asked, given) in requestedMw.Zip(givenMw).Where(pair => pair.First != 0))
        {
            (n, x, y) = (n + 1, x + asked, y + given);
            (xx, xy, yy) = (xx + (asked * asked), xy + (asked * given), yy + (given * given));
        }

        var (together, askedSpread, givenSpread) = ((n * xy) - (x * y), (n * xx) - (x * x), (n * yy) - (y * y));
        return n >= FewestRows && Exact.Settle(together) > 0 && Exact.Settle(askedSpread) > 0
            ? (Exact.Settle(1 - (together * together / askedSpread / givenSpread)), together / askedSpread)
            : (1, 1);
    }
}
