using FcrController.Core;

namespace FcrController.Telemetry.Outages;

/// <summary>The recent Time Steps in which the site could not hold its volume. A fault that comes and goes adds up here.</summary>
internal sealed class Shortfalls
{
    /// <summary>10 s, so that neither a restart nor one dropout makes an outage.</summary>
    public const int ConfirmingSteps = 5;

    /// <summary>The time within which they must add up, and for which a fault that has come back before must stay away.</summary>
    public const int WindowSteps = 120_000 / Contract.TimeStepMs;

    private readonly Queue<(long Step, long UtcMs, int AvailableW)> recent = new();
    private long step;

    public bool AreConfirmed => recent.Count >= ConfirmingSteps;

    public long SinceUtcMs => recent.Peek().UtcMs;

    /// <summary>The least that the site could hold in them.</summary>
    public int RemainingW => recent.Min(shortfall => shortfall.AvailableW);

    /// <summary>There were sound steps between them.</summary>
    public bool AreScattered => recent.Count > 0 && recent.Last().Step - recent.Peek().Step >= recent.Count;

    /// <summary>How many steps in a row, up to the newest, were sound.</summary>
    public int SoundSteps { get; private set; }

    public long SoundSinceUtcMs { get; private set; }

    public void Add(long utcMs, int availableW, bool isShort)
    {
        step++;
        SoundSteps = isShort ? 0 : SoundSteps + 1;
        if (isShort)
        {
            recent.Enqueue((step, utcMs, availableW));
        }
        else if (SoundSteps == 1)
        {
            SoundSinceUtcMs = utcMs;
        }

        while (recent.Count > ConfirmingSteps || (recent.Count > 0 && recent.Peek().Step <= step - WindowSteps))
        {
            recent.Dequeue();
        }
    }

    public void Clear()
    {
        recent.Clear();
        SoundSteps = 0;
    }
}
