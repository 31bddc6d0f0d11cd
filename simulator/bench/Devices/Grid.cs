namespace FcrController.Bench.Devices;

/// <summary>What every device on the bench shares: the time, the frequency, and chance.</summary>
internal sealed class Grid(int seed)
{
    public long NowMs { get; set; }

    public int DeviationMhz { get; set; }

    /// <summary>How far a clock that runs on the mains is ahead.</summary>
    public double TimeDeviationMs { get; set; }

    public Random Random { get; } = new(seed);
}
