using FcrController.Simulation.Tests.World;

namespace FcrController.Simulation.Tests.Campaigns;

/// <summary>What is to happen to a site and when, and the last things that did.</summary>
internal sealed class Agenda(SimulatedSite world, Random random)
{
    private const int NotesKept = 40;

    private readonly PriorityQueue<Action, long> coming = new();
    private readonly Queue<(long AtMs, string What)> notes = new();

    public IEnumerable<(long AtMs, string What)> Notes => notes;

    public void After(double seconds, Action action) => coming.Enqueue(action, world.NowMs + (long)(seconds * 1_000));

    public void Repeat(Action action, int soonestSeconds, int latestSeconds) =>
        After(random.Next(soonestSeconds, latestSeconds) + random.NextDouble(), () =>
        {
            action();
            Repeat(action, soonestSeconds, latestSeconds);
        });

    public void Note(string what)
    {
        notes.Enqueue((world.NowMs, what));
        if (notes.Count > NotesKept)
        {
            notes.Dequeue();
        }
    }

    public void RunUntil(long untilMs)
    {
        while (coming.TryPeek(out _, out var dueMs) && dueMs < untilMs)
        {
            world.RunUntil(dueMs);
            coming.Dequeue()();
        }

        world.RunUntil(untilMs);
    }
}
