using System.Globalization;
using System.Text.Json;

namespace FcrController.PoolBenchmark;

/// <summary>Holds the sums that a subscriber has got against those that were due: the pool's and each Virtual Delivery Point's.</summary>
internal sealed class SumTally
{
    public const int WithinMs = 1_000;

    /// <summary>For mosquitto_sub: the time of arrival in seconds, the topic and the message.</summary>
    public const string LineFormat = "%U %t %p";

    /// <summary>The pool rounds each site's power to a watt.</summary>
    private const double RoundingMwPerSite = 1e-6;

    private readonly List<long> delaysMs = [];

    /// <param name="due">Every site has reported each of these Time Steps, so no sum may be incomplete.</param>
    public SumTally(string poolTopic, IEnumerable<KeyValuePair<long, Reported>> due, string subscriberOutput)
    {
        var arrivals = subscriberOutput.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Arrival.Parse)
            .ToLookup(arrival => (arrival.Topic, arrival.StepMs));
        foreach (var (stepMs, reported) in due)
        {
            Count(arrivals[($"{poolTopic}/record", stepMs)].FirstOrDefault(), reported.MeasuredMw);
            foreach (var point in reported.MeasuredMw.Index().GroupBy(site => Fleet.PointOf(site.Index), site => site.Item))
            {
                Count(arrivals[($"{poolTopic}/vdp/{point.Key}/record", stepMs)].FirstOrDefault(), [.. point]);
            }
        }

        delaysMs.Sort();
    }

    public int Due { get; private set; }

    public int Missing => Due - delaysMs.Count;

    public int Late => delaysMs.Count(delayMs => delayMs > WithinMs);

    public int Incomplete { get; private set; }

    /// <summary>Sums that say they are complete, and whose DP_measured is not that of their sites.</summary>
    public int Wrong { get; private set; }

    /// <summary>From the Time Step until the subscriber had the sum; null if none came.</summary>
    public long? MedianMs => delaysMs.Count > 0 ? delaysMs[delaysMs.Count / 2] : null;

    public long? WorstMs => delaysMs.Count > 0 ? delaysMs[^1] : null;

    public bool Passed => Due > 0 && Missing + Late + Incomplete + Wrong == 0;

    private void Count(Arrival? arrival, double[] measuredMw)
    {
        Due++;
        if (arrival is null)
        {
            return;
        }

        delaysMs.Add(arrival.AtMs - arrival.StepMs);
        if (!arrival.Sum.GetProperty("complete").GetBoolean())
        {
            Incomplete++;
        }
        else if (Math.Abs(arrival.Sum.GetProperty("dp_measured_mw").GetDouble() - measuredMw.Sum()) > RoundingMwPerSite * measuredMw.Length)
        {
            Wrong++;
        }
    }

    private sealed record Arrival(long AtMs, string Topic, JsonElement Sum)
    {
        public long StepMs => Sum.GetProperty("time_utc").GetDateTimeOffset().ToUnixTimeMilliseconds();

        public static Arrival Parse(string line)
        {
            var parts = line.Split(' ', 3);
            var atMs = (long)(decimal.Parse(parts[0], CultureInfo.InvariantCulture) * 1_000);
            return new Arrival(atMs, parts[1], JsonElement.Parse(parts[2]));
        }
    }
}
