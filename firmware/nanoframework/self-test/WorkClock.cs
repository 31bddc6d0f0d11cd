using System;

namespace FcrController.SelfTest;

/// <summary>Real time in nanoseconds, from any origin.</summary>
internal delegate long TimeSource(bool workBegins);

/// <summary>Adds up the time that the board's application takes, without that of the devices around it.</summary>
internal sealed class WorkClock
{
    private long startedNs;

    public WorkClock()
    {
        var originTicks = DateTime.UtcNow.Ticks;
        Source = _ => (DateTime.UtcNow.Ticks - originTicks) * 100;
    }

    /// <summary>A benchmark puts a count of instructions in the place of the real time.</summary>
    public TimeSource Source { get; set; }

    public long TotalNs { get; private set; }

    public void Start() => startedNs = Source(workBegins: true);

    /// <summary>Returns the time since the start.</summary>
    public long Stop()
    {
        var elapsedNs = Source(workBegins: false) - startedNs;
        TotalNs += elapsedNs;
        return elapsedNs;
    }
}
