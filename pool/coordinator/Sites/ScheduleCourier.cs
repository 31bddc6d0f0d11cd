using FcrController.Core.EliaTests;
using FcrController.Pool.Cover;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Messages;

namespace FcrController.Pool.Sites;

/// <summary>
/// Brings schedules to one site, one at a time, so that they cannot be applied out of order. It keeps three facts apart: what the
/// site was sent, what it has accepted, and what its records show.
/// </summary>
internal sealed class ScheduleCourier(Action<byte[]> send)
{
    public const int UnresponsiveAfterMs = 8_000;

    private const int FirstPauseMs = 500;
    private const int LongestPauseMs = 60_000;

    /// <summary>A record that is dated this long after an acceptance was made after it, even by a clock that is ahead.</summary>
    private const int InForceAfterMs = SiteMessageReader.MostAheadMs + 1_000;

    private Errand? errand;
    private long? waitingSinceUtcMs;
    private long acceptedUtcMs;
    private long freeUtcMs;
    private int pauseMs = FirstPauseMs;
    private bool contradicted;

    /// <summary>The last schedule that the site has accepted since the pool started.</summary>
    public Schedule? Accepted { get; private set; }

    /// <summary>A schedule that the site may or may not hold. While there is one, the site needs to be sent a schedule.</summary>
    public Schedule? InDoubt { get; private set; }

    /// <summary>The site's words when it last refused a schedule; null once it has accepted one.</summary>
    public string? Refusal { get; private set; }

    public bool IsFree(long nowUtcMs) => errand is null && nowUtcMs >= freeUtcMs;

    /// <summary>A schedule is under way, and its answer is still expected.</summary>
    public bool IsAwaited(long nowUtcMs) => errand is not null && nowUtcMs - waitingSinceUtcMs < UnresponsiveAfterMs;

    public bool IsUnresponsive(long nowUtcMs) => contradicted || nowUtcMs - waitingSinceUtcMs >= UnresponsiveAfterMs;

    public void Send(Schedule schedule, long nowUtcMs)
    {
        InDoubt = schedule;
        errand = new Errand(CommandMessage.Schedule, nowUtcMs, json => schedule.Write(json, "body", nowUtcMs));
        Pursue(nowUtcMs);
    }

    /// <summary>While the site is heard.</summary>
    public void Pursue(long nowUtcMs)
    {
        if (errand?.HasExpired(nowUtcMs) == true)
        {
            errand = null;
        }

        if (errand is not null)
        {
            waitingSinceUtcMs ??= nowUtcMs;
            errand.SendIfDue(nowUtcMs, send);
        }
    }

    /// <summary>Time without a link does not count against the site.</summary>
    public void Suspend()
    {
        waitingSinceUtcMs = null;
        errand?.MakeDue();
    }

    /// <summary>The site has been away, and may have lost what it held.</summary>
    public void Doubt() => InDoubt ??= Accepted;

    /// <summary>False if it answers another command.</summary>
    public bool Take(Acknowledgement answer, long nowUtcMs)
    {
        if (errand is null || !errand.IsAnsweredBy(answer))
        {
            return false;
        }

        errand = null;
        if (answer.Result.Status == CommandStatus.Accepted)
        {
            (Accepted, InDoubt, Refusal) = (InDoubt, null, null);
            (acceptedUtcMs, waitingSinceUtcMs) = (nowUtcMs, null);
        }
        else
        {
            // This may answer a repeat whose first copy was accepted, so the schedule stays in doubt.
            Refusal = answer.Result.Message;
            Pause(nowUtcMs);
        }

        return true;
    }

    /// <summary>Checks that the site has the volume that it accepted. If not, the schedule is sent again.</summary>
    public void Compare(SiteRecord record, long nowUtcMs)
    {
        if (Accepted is null || InDoubt is not null || record.TimeUtcMs < acceptedUtcMs + InForceAfterMs
            || !record.ClockTrusted || record.TestPhase == TestPhase.FollowUp)
        {
            return;
        }

        contradicted = record.VolumeW != Accepted.VolumeAtW(record.TimeUtcMs);
        if (contradicted)
        {
            Doubt();
            Pause(nowUtcMs);
        }
        else
        {
            pauseMs = FirstPauseMs;
        }
    }

    private void Pause(long nowUtcMs)
    {
        freeUtcMs = nowUtcMs + pauseMs;
        pauseMs = Math.Min(2 * pauseMs, LongestPauseMs);
    }
}
