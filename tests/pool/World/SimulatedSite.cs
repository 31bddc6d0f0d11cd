namespace FcrController.Pool.Tests.World;

/// <summary>Something at the far end of a site's topics.</summary>
internal abstract class SimulatedSite(string name, double ratingMw)
{
    public string Name => name;

    public double RatingMw => ratingMw;

    /// <summary>More keys for its [[site]] in the pool file.</summary>
    public string PoolKeys { get; init; } = "";

    /// <summary>While it is false nothing passes either way, and the broker sends no last will.</summary>
    public bool IsLinked { get; set; } = true;

    /// <summary>Takes a subtopic and JSON.</summary>
    public Action<string, string> Publish { get; set; } = (_, _) => { };

    public static string Iso(long utcMs) => DateTimeOffset.FromUnixTimeMilliseconds(utcMs).UtcDateTime.ToString("s") + "Z";

    public abstract void Tick(long utcMs);

    public abstract void Receive(string command, long utcMs);

    /// <summary>Publishes what the broker retains for it.</summary>
    public virtual void Greet()
    {
    }
}
