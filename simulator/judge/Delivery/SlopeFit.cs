namespace FcrController.Judge.Delivery;

/// <summary>
/// The regression slope of net delivery against the request in one quarter-hour. It must not fail a unit for what the corridor
/// allows, so it tries the delays that a unit may have, leaves out the deadband, and forgives a steady offset within the tolerance.
/// </summary>
internal sealed class SlopeFit(TimeSpan step)
{
    /// <summary>The deadband and half as much again, since a unit's meter and its row in the trace never agree to the mHz.</summary>
    private const double SmallestShare = 1.5 * Contract.DeadbandMhz / Contract.FullActivationMhz;

    /// <summary>The slowest response allowed is about 16 s late on average.</summary>
    private static readonly TimeSpan[] Delays = [.. new[] { 0, 2, 6, 10, 16 }.Select(seconds => TimeSpan.FromSeconds(seconds))];

    private static readonly TimeSpan LeastEvidence = TimeSpan.FromSeconds(60);

    private readonly Sums[] sums = new Sums[Delays.Length];

    public void Add(Corridor corridor, double netMw, double volumeMw)
    {
        for (var delay = 0; delay < Delays.Length; delay++)
        {
            var request = corridor.RequestedBefore(Delays[delay]) / volumeMw;
            if (Math.Abs(request) > SmallestShare)
            {
                sums[delay].Add(request, netMw / volumeMw);
            }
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
        var (plain, shifted) = (best.SlopeFrom(0), best.SlopeFrom(Math.Clamp(best.Intercept, -TennetRule.Tolerance, TennetRule.Tolerance)));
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
            Count++;
            x += request;
            y += delivery;
            xx += request * request;
            xy += request * delivery;
            yy += delivery * delivery;
        }
    }
}
