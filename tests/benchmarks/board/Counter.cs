namespace FcrController.BoardBenchmark;

/// <summary>What the instrumented assembly calls. Each thread counts for itself, so that tests can run side by side.</summary>
public static class Counter
{
    [ThreadStatic]
    private static Tally? running;

    /// <summary>Null while nothing is to be counted.</summary>
    internal static Tally? Running
    {
        get => running;
        set => running = value;
    }

    public static void Enter(int method, int instructions) => running?.Add(method, instructions, calls: 1);

    public static void Continue(int method, int instructions) => running?.Add(method, instructions, calls: 0);
}

/// <summary>The instructions and calls of each method, by its place in <see cref="InstrumentedAssembly.Methods"/>.</summary>
internal sealed class Tally(int methods)
{
    public long[] Instructions { get; } = new long[methods];

    public long[] Calls { get; } = new long[methods];

    public long Total { get; private set; }

    public void Add(int method, long instructions, long calls)
    {
        Instructions[method] += instructions;
        Calls[method] += calls;
        Total += instructions;
    }

    /// <summary>What was counted here and not in the other.</summary>
    public Tally Less(Tally other)
    {
        var rest = new Tally(methods);
        for (var method = 0; method < methods; method++)
        {
            rest.Add(method, Instructions[method] - other.Instructions[method], Calls[method] - other.Calls[method]);
        }

        return rest;
    }
}
