namespace FcrController.Simulation.Tests.Checkers;

/// <summary>
/// Ends a campaign at the first broken rule. It counts how often each was judged, so that a test can tell that none is idle.
/// </summary>
internal sealed class Referee
{
    public long[] Judged { get; } = new long[Enum.GetValues<Rule>().Length];

    public void Require(Rule rule, bool holds)
    {
        Judged[(int)rule]++;
        if (!holds)
        {
            throw new InvalidOperationException($"Broken: {rule}.");
        }
    }
}
