using FcrController.Site.Evidence;

namespace FcrController.Site.Alarms;

/// <summary>One thing that can be wrong with one part of the site.</summary>
internal sealed class Alarm(AlarmKind kind, string subject)
{
    private readonly FaultShare share = new(AlarmCatalog.RaiseAfterMs(kind), AlarmCatalog.ClearAfterMs(kind));
    private long followedMs;

    public AlarmKind Kind => kind;

    /// <summary>"meter 1", "inverter 2", "power meter" or "site".</summary>
    public string Subject => subject;

    public string Name => AlarmCatalog.Name(kind);

    /// <summary>What it means and what to do.</summary>
    public string Advice => AlarmCatalog.Advice(kind);

    /// <summary>What the device or the system said when it was raised; may be empty.</summary>
    public string Detail { get; set; } = "";

    public bool Active => share.Stands;

    /// <summary>It need not be followed until its condition shows again.</summary>
    public bool IsClean => share.IsClean;

    /// <summary>True if it changed. The condition counts by its share of time, so a fault that comes and goes is one alarm.</summary>
    public bool Follow(bool condition, long nowMs)
    {
        var wasActive = Active;
        share.Follow(condition, (int)Core.Whole.Min(nowMs - followedMs, 60_000));
        followedMs = nowMs;
        if (wasActive && !Active && !AlarmCatalog.CanFlicker(kind))
        {
            share.Forget();
        }

        return Active != wasActive;
    }
}
