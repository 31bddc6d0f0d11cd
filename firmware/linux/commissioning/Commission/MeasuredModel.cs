using System.Globalization;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;

namespace FcrController.Commissioning.Commission;

/// <summary>Turns what was measured into the terms of [model].</summary>
internal static class MeasuredModel
{
    /// <summary>The levels under full power. Sag is the same at a quarter and at three quarters, which parts it from the gain.</summary>
    public static readonly double[] PartShares = [0.25, 0.5, 0.75];

    /// <summary>A shortfall of less than this share of the rating is no limit.</summary>
    private const double LimitEvidence = 0.02;

    /// <summary>As a share of the rating. The last of a lag, and the steps of a register, scatter this much.</summary>
    private const double NegligibleNoise = 0.0002;

    /// <param name="levels">For each direction that was done: the three part powers, then full power.</param>
    public static ModelSettings Of(
        Response response, IReadOnlyList<PowerStep> allSteps, IReadOnlyList<PowerStep> levels, double auxiliaryW, double ratedW)
    {
        // The difference of two noisy readings has twice the variance of one.
        var noiseW = Math.Sqrt(allSteps.Where(step => step.IsSteady(ratedW / 400)).SelectMany(step => step.ScatterW)
            .DefaultIfEmpty().Average(differenceW => differenceW * differenceW) / 2);
        var directions = levels.Chunk(PartShares.Length + 1).Where(direction => direction.Length > PartShares.Length).ToList();

        // A level that is no lower than full power stands at a limit, and says nothing about the gain.
        var unlimited = directions.SelectMany(steps => steps.Where(step => Math.Abs(steps[^1].EndW - step.EndW) > LimitEvidence * ratedW));
        var (gain, sag) = GainAndSag([.. unlimited], ratedW);
        var limitW = directions.Select(steps => steps[^1])
            .Where(full => Math.Abs(full.EndW) < (Math.Min(gain, 1) - LimitEvidence) * ratedW)
            .Select(full => Math.Abs(full.EndW)).DefaultIfEmpty(double.PositiveInfinity).Min();
        return new ModelSettings
        {
            DelaySeconds = Math.Round(Math.Min(response.DelaySeconds, 120), 2),
            LagSeconds = Math.Round(Math.Min(response.LagSeconds, 120), 2),
            RampMwPerSecond = response.RampMwPerSecond > 1e4 ? double.PositiveInfinity : ThreeDigits(response.RampMwPerSecond),
            GainErrorPercent = Math.Round(Math.Clamp(100 * (gain - 1), -90, 90), 1),
            NonlinearityPercent = Math.Round(Math.Clamp(100 * sag, -25, 25), 1),
            PowerLimitMw = Units.Mw(limitW),
            NoiseMw = noiseW < ratedW * NegligibleNoise ? 0 : ThreeDigits(Units.Mw(noiseW)),
            AuxiliaryMw = Math.Round(Math.Clamp(Units.Mw(auxiliaryW), 0, 50), 6),
        };
    }

    /// <summary>At least a watt, which is the least that a site file can say.</summary>
    private static double ThreeDigits(double mw) =>
        Math.Max(double.Parse(mw.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 1e-6);

    /// <summary>Least squares for power = gain × (load − sag × bow), all as shares of the rating.</summary>
    private static (double Gain, double Sag) GainAndSag(List<PowerStep> steps, double ratedW)
    {
        var points = steps.Select(step => (Load: Math.Abs(step.AskedW) / ratedW, Power: Math.Abs(step.EndW) / ratedW))
            .Select(point => (point.Load, point.Power, Bow: 4 * point.Load * (1 - point.Load))).ToList();
        if (points.Count == 0)
        {
            return (1, 0);
        }

        double loadLoad = points.Sum(p => p.Load * p.Load), loadBow = points.Sum(p => p.Load * p.Bow);
        double bowBow = points.Sum(p => p.Bow * p.Bow);
        double loadPower = points.Sum(p => p.Load * p.Power), bowPower = points.Sum(p => p.Bow * p.Power);
        if (points.Max(point => point.Load) < 0.6)
        {
            // On its rising side alone, a sag cannot be told from a gain.
            return (loadPower / loadLoad, 0);
        }

        var determinant = (loadLoad * bowBow) - (loadBow * loadBow);
        var gain = ((loadPower * bowBow) - (bowPower * loadBow)) / determinant;
        return (gain, ((loadPower * loadBow) - (bowPower * loadLoad)) / determinant / gain);
    }
}
