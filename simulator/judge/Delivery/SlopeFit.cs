using FcrController.Judge.Envelope;

namespace FcrController.Judge.Delivery;

/// <summary>
/// The regression slope of net delivery against the request in one quarter-hour. It must not fail a unit for what the corridor
/// allows, so it passes the request through several allowed responses and takes the one that fits best. It also leaves out the
/// deadband, and forgives a steady offset within the tolerance.
/// </summary>
internal sealed class SlopeFit(ResponseEnvelope envelope, TimeSpan step)
{
    /// <summary>The deadband and half as much again, since a unit's meter and its row in the trace never agree to the mHz.</summary>
    private const double SmallestShare = 1.5 * Contract.DeadbandMhz / Contract.FullActivationMhz;

    private static readonly TimeSpan LeastEvidence = TimeSpan.FromSeconds(60);

    /// <summary>Time constants of first-order responses.</summary>
    private static readonly double[] LagSeconds = [1.5, 3, 6, 10];

    private readonly double[] lagRates = Array.ConvertAll(LagSeconds, lag => 1 - Math.Exp(-step.TotalSeconds / lag));
    private readonly double[] laggedMw = new double[LagSeconds.Length];

    /// <summary>For an instant response, one with the longest delay allowed, the slowest one, and then each lag.</summary>
    private readonly Sums[] sums = new Sums[3 + LagSeconds.Length];

    public void Add(Corridor corridor, double netMw, double volumeMw)
    {
        var (requestedMw, delivery) = (corridor.RequestedBefore(TimeSpan.Zero), netMw / volumeMw);
        sums[0].Add(requestedMw / volumeMw, delivery);
        sums[1].Add(corridor.RequestedBefore(envelope.LatestStart) / volumeMw, delivery);
        sums[2].Add(corridor.SlowestMw() / volumeMw, delivery);
        for (var lag = 0; lag < laggedMw.Length; lag++)
        {
            laggedMw[lag] += lagRates[lag] * (requestedMw - laggedMw[lag]);
            sums[3 + lag].Add(laggedMw[lag] / volumeMw, delivery);
        }
    }

    /// <summary>Null if the frequency asked for too little to tell.</summary>
    public double? Slope()
    {
        if (sums[0].Count * step < LeastEvidence)
        {
            return null;
        }

        var best = sums.Where(fit => fit.Count * step >= LeastEvidence / 2).MinBy(fit => Exact.Settle(fit.Scatter));
        var plain = best.SlopeFrom(0);
        var shifted = best.SlopeFrom(Math.Clamp(best.Intercept, -TennetRule.Tolerance, TennetRule.Tolerance));
        return Math.Round(Math.Clamp(1, Math.Min(plain, shifted), Math.Max(plain, shifted)), 4);
    }

    public void Clear() => Array.Clear(sums);

    /// <summary>Of the request x and the delivery y, both as shares of the volume.</summary>
    private struct Sums
    {
        private double x, y, xx, xy, yy;

        public int Count { get; private set; }

        /// <summary>The mean square that a line through zero leaves unexplained.</summary>
        public readonly double Scatter => (yy - (xy * xy / xx)) / Count;

        /// <summary>Zero where the request hardly moved, so that slope and offset cannot be told apart.</summary>
        public readonly double Intercept => (Count * xx) - (x * x) is var spread && spread > 1e-6 * Count * Count
            ? ((y * xx) - (x * xy)) / spread
            : 0;

        public readonly double SlopeFrom(double intercept) => (xy - (intercept * x)) / xx;

        public void Add(double request, double delivery)
        {
            if (Math.Abs(request) <= SmallestShare)
            {
                return;
            }

            Count++;
            x += request;
            y += delivery;
            xx += request * request;
            xy += request * delivery;
            yy += delivery * delivery;
        }
    }
}
