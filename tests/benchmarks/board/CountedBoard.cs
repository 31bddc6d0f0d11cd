namespace FcrController.BoardBenchmark;

/// <summary>The self-test's workload in the instrumented assembly, on a processor that takes 4.5 µs for each instruction.</summary>
internal sealed class CountedBoard
{
    public const int NanosecondsPerInstruction = 4_500;

    private Tally tally = NewTally();

    public CountedBoard(int inverters)
    {
        var assembly = InstrumentedAssembly.Instance;
        Workload = Activator.CreateInstance(assembly.SelfTestType("Workload"), inverters)!;
        Workload.Rig.Work.Source = (dynamic)Delegate.CreateDelegate(assembly.SelfTestType("TimeSource"), this, nameof(ReadClock));
    }

    /// <summary>A <c>FcrController.SelfTest.Workload</c>.</summary>
    public dynamic Workload { get; }

    /// <summary>What the board's application executes during an action on the workload.</summary>
    public Tally Count(Action action)
    {
        tally = NewTally();
        action();
        return tally;
    }

    private static Tally NewTally() => new(InstrumentedAssembly.Instance.Methods.Count);

    private long ReadClock(bool workBegins)
    {
        Counter.Running = workBegins ? tally : null;
        return tally.Total * NanosecondsPerInstruction;
    }
}
