namespace FcrController.Simulation.Tests.Truth;

internal static class Streak
{
    /// <summary>Counts the seconds for which something has held without a break.</summary>
    public static int Next(int seconds, bool holds) => holds ? seconds + 1 : 0;
}
