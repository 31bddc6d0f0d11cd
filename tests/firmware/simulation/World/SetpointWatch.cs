namespace FcrController.Simulation.Tests.World;

/// <summary>The lowest and the highest that the inverters' setpoints have added up to since it was made, after any one request.</summary>
internal sealed class SetpointWatch
{
    public SetpointWatch(SimulatedSite site)
    {
        LowestW = HighestW = site.Bench.SetpointW;
        site.Answered += () =>
        {
            LowestW = Math.Min(LowestW, site.Bench.SetpointW);
            HighestW = Math.Max(HighestW, site.Bench.SetpointW);
        };
    }

    public double LowestW { get; private set; }

    public double HighestW { get; private set; }

    public void AssertStayedWithin(double lowestW, double highestW) =>
        Assert.True(LowestW >= lowestW && HighestW <= highestW, $"It went from {LowestW} to {HighestW} W, not {lowestW} to {highestW}.");
}
