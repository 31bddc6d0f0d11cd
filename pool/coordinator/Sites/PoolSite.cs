using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Pool.Cover;
using FcrController.Pool.Settings;
using FcrController.Site;
using FcrController.Site.Commands;

namespace FcrController.Pool.Sites;

/// <summary>One site as the pool sees it. This is the only place that decides how far the site can be counted on.</summary>
internal sealed class PoolSite(SiteEntry entry, Action<byte[]> send)
{
    private readonly CapacityGauge gauge = new(entry.RatingW);
    private readonly long[] defects = new long[Enum.GetValues<Defect>().Length];
    private bool hasWorked;

    public SiteEntry Entry => entry;

    public SiteEvidence Evidence { get; } = new();

    public ScheduleCourier Courier { get; } = new(send);

    public Probation Probation { get; } = new();

    public Standing Standing { get; private set; } = Standing.Silent;

    public Capacity Capacity { get; private set; }

    /// <summary>The pool has chosen it for a prequalification test that is coming or running.</summary>
    public bool IsSetAside { get; set; }

    /// <summary>It delivers nothing, whatever its schedule says, so taking its volume away cannot make a dip.</summary>
    public bool IsStopped => Standing is Standing.Unavailable or Standing.OutOfService or Standing.ClockUntrusted;

    public bool IsWorking => !IsStopped && Standing is not (Standing.Silent or Standing.MeterNotAllowed);

    /// <summary>For showing. While the pool is cut off it assesses no site, and the last standing would go stale.</summary>
    public Standing StandingAt(long nowUtcMs) => Evidence.IsHeard(nowUtcMs) ? Standing : Standing.Silent;

    public void Send(byte[] command) => send(command);

    public long Count(Defect defect) => Interlocked.Read(ref defects[(int)defect]);

    /// <summary>From any thread.</summary>
    public void Note(Defect defect) => Interlocked.Increment(ref defects[(int)defect]);

    /// <summary>False if it is not the answer to a schedule.</summary>
    public bool Take(Acknowledgement answer, long nowUtcMs)
    {
        if (!Courier.Take(answer, nowUtcMs))
        {
            return false;
        }

        // The usual cause is a site file whose fcr_mw is lower than the pool file's.
        if (answer.Result.Status == CommandStatus.Invalid && Courier.InDoubt?.HighestW(nowUtcMs, long.MaxValue) is > 0 and var refusedW)
        {
            gauge.Halve(refusedW, nowUtcMs);
        }

        return true;
    }

    public void Assess(long nowUtcMs)
    {
        if (Evidence.Latest is not { } record || !Evidence.IsHeard(nowUtcMs))
        {
            Courier.Suspend();
            Courier.Doubt();
            Exclude(Standing.Silent, nowUtcMs);
            return;
        }

        Courier.Compare(record, nowUtcMs);
        Courier.Pursue(nowUtcMs);
        if (Obstacle(record) is { } obstacle)
        {
            Exclude(obstacle, nowUtcMs);
            return;
        }

        gauge.Measure(Evidence, record, nowUtcMs);
        var unresponsive = Courier.IsUnresponsive(nowUtcMs);
        Probation.Follow(unresponsive || Evidence.FallsShort || gauge.MostW < Math.Min(record.VolumeW, entry.RatingW), nowUtcMs);
        hasWorked = true;

        // A site that takes no orders keeps what it delivers, but cannot be given more.
        var mostW = unresponsive ? Math.Min(gauge.MostW, record.VolumeW) : gauge.MostW;
        Capacity = new Capacity(Math.Min(gauge.ComfortableW, mostW), mostW, Probation.IsOver(nowUtcMs));
        Standing = unresponsive ? Standing.Unresponsive
            : mostW < entry.RatingW || Evidence.FallsShort ? Standing.Limited
            : Capacity.IsTrusted ? Standing.Ready
            : Standing.OnProbation;
    }

    private Standing? Obstacle(SiteRecord record) => record switch
    {
        { InService: false } => Standing.OutOfService,
        { ClockTrusted: false } => Standing.ClockUntrusted,
        { Mode: OperatingMode.Unavailable } or { AvailableW: 0 } => Standing.Unavailable,
        _ when Evidence.MeterTopic is { } topic && topic != entry.MeterSite?.Topic => Standing.MeterNotAllowed,
        _ when IsSetAside => Standing.Prequalifying,
        { TestPhase: not (TestPhase.None or TestPhase.Waiting), DeliversFcr: false } => Standing.Prequalifying,
        { VolumeW: > 0, DeliversFcr: false } => Standing.Unavailable,
        _ => null,
    };

    /// <summary>A site that is still starting when the pool first hears it has not failed.</summary>
    private void Exclude(Standing standing, long nowUtcMs)
    {
        Standing = standing;
        Capacity = default;
        gauge.Clear();
        Probation.Follow(hasWorked && standing != Standing.Prequalifying, nowUtcMs);
    }
}
