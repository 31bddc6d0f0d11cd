using FcrController.Site.Evidence;
using FcrController.Site.Writes;

namespace FcrController.Site.Inverters;

/// <summary>
/// Whether an inverter can be counted on, whatever it reports. One that cannot gets only what the others cannot take.
/// Now and then it gets a small trial on top of their power, so that it can prove itself at no cost to the response.
/// </summary>
internal sealed class Reliance(TrackingCheck tracking, SetpointEvidence evidence)
{
    private const int BetweenTrialsMs = 30_000;
    private const int TrialMs = 20_000;

    /// <summary>We see another client's setpoint only now and then, so each sighting counts for this long.</summary>
    private const int SightingMs = 1_000;

    private readonly FaultShare overwritten = new(2 * SightingMs, 5_000);
    private int overwrites;
    private long overwrittenUntilMs;
    private long followedMs;
    private long firstTrialMs;

    public bool IsDependable { get; private set; } = true;

    public bool IsOnTrial { get; private set; }

    /// <summary>Another client keeps replacing our setpoint.</summary>
    public bool IsOverwritten => overwritten.Stands;

    /// <summary>It has acknowledged a setpoint without taking it over, and has taken none over since.</summary>
    public bool IgnoresSetpoints => evidence.Unproven;

    /// <summary>An engineer has been there: the trial need not wait.</summary>
    public void EndPause(long nowMs)
    {
        tracking.EndPause();
        firstTrialMs = nowMs;
    }

    /// <summary>Call on each tick.</summary>
    public void Review(long nowMs)
    {
        if (overwrites != evidence.Overwrites)
        {
            overwrites = evidence.Overwrites;
            overwrittenUntilMs = nowMs + SightingMs;
        }

        var isOverwritten = overwritten.Follow(nowMs < overwrittenUntilMs, (int)Core.Whole.Min(nowMs - followedMs, SightingMs));
        followedMs = nowMs;
        if (IsDependable)
        {
            firstTrialMs = nowMs + BetweenTrialsMs;
        }

        IsDependable = !isOverwritten && !tracking.IsInDoubt && !evidence.Unproven;
        IsOnTrial = !IsDependable && nowMs >= firstTrialMs && (nowMs - firstTrialMs) % (TrialMs + BetweenTrialsMs) < TrialMs;
    }
}
