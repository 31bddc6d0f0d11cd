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

    private static readonly TimeSpan LeastEvidence = TimeSpan.FromSeconds(120);

    /// <summary>First-order responses, the instant one first. A late one starts with the longest delay allowed.</summary>
    private static readonly (bool Late, double LagSeconds)[] Responses =
        [(false, 0), (false, 1.5), (false, 3), (false, 6), (false, 10), (true, 0), (true, 1.5), (true, 4)];

    private readonly double[] rates = Array.ConvertAll(Responses, response => 1 - Math.Exp(-step.TotalSeconds / response.LagSeconds));
    private readonly double[] responsesMw = new double[Responses.Length];

    /// <summary>For each of those, and last for the slowest response allowed.</summary>
    private readonly Sums[] sums = new Sums[Responses.Length + 1];

    public void Add(Corridor corridor, double netMw, double volumeMw)
    {
        var (promptMw, lateMw) = (corridor.RequestedBefore(TimeSpan.Zero), corridor.RequestedBefore(envelope.LatestStart));
        var delivery = netMw / volumeMw;
        for (var index = 0; index < Responses.Length; index++)
        {
            responsesMw[index] += rates[index] * ((Responses[index].Late ? lateMw : promptMw) - responsesMw[index]);
            sums[index].Add(responsesMw[index] / volumeMw, delivery);
        }

        sums[^1].Add(corridor.SlowestMw() / volumeMw, delivery);
    }

    /// <summary>Null if the frequency asked for too little to tell.</summary>
    public double? Slope()
    {
        if (sums[0].Count * step < LeastEvidence)
        {
            return null;
        }

        var best = sums.Where(fit => fit.Count * step >= LeastEvidence / 2).MinBy(fit => Exact.Settle(fit.Scatter));
        var (plain, shifted) = (best.SlopeFrom(0), best.SlopeFrom(best.Offset));
        return Math.Round(Math.Clamp(1, Math.Min(plain, shifted), Math.Max(plain, shifted)), 4);
    }

    public void Clear() => Array.Clear(sums);

    /// <summary>Of the request x and the delivery y, both as shares of the volume.</summary>
    private struct Sums
    {
        private double x, y, xx, xy, yy;

        public int Count { get; private set; }

        /// <summary>The intercept, within the tolerance. Zero where the request hardly moved, so that it cannot be told.</summary>
        public readonly double Offset => (Count * xx) - (x * x) is var spread && spread > 1e-6 * Count * Count
            ? Math.Clamp(((y * xx) - (x * xy)) / spread, -TennetRule.Tolerance, TennetRule.Tolerance)
            : 0;

        /// <summary>The mean square that the line from that offset leaves unexplained.</summary>
        public readonly double Scatter =>
            (yy - (2 * Offset * y) + (Count * Offset * Offset) - (SlopeFrom(Offset) * (xy - (Offset * x)))) / Count;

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
