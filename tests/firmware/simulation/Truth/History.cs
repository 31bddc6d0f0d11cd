namespace FcrController.Simulation.Tests.Truth;

/// <summary>An interval for each of the last 512 seconds. Before the start, each is zero.</summary>
internal sealed class History
{
    public const int Seconds = 512;

    private readonly Interval[] ring = new Interval[Seconds];
    private int newest;

    public Interval this[int secondsAgo] => ring[(newest - secondsAgo) & (Seconds - 1)];

    public void Add(Interval second) => ring[++newest & (Seconds - 1)] = second;

    /// <summary>Everything that the newest seconds held.</summary>
    public Interval Over(int seconds)
    {
        var all = this[0];
        for (var ago = 1; ago < seconds; ago++)
        {
            all = all.With(this[ago]);
        }

        return all;
    }
}
