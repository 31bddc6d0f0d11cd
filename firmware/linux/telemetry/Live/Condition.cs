using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Live;

internal enum ConditionLevel
{
    Ok,

    /// <summary>All is well, but something is going on that an operator wants to know.</summary>
    Notice,
    Warning,
    Critical,
}

/// <summary>Whether the site delivers what it owes, in plain words, at the level of the worst thing that stands.</summary>
internal sealed record Condition(ConditionLevel Level, bool Delivering, string Headline)
{
    private const long ScheduleNoticeMs = 6 * 3_600_000;

    public string LevelName => Level.ToString().ToLowerInvariant();

    public static Condition Of(LiveState live)
    {
        if (live.Current is not { } record)
        {
            return new(ConditionLevel.Critical, false, "There is no fresh record, so it is not known whether the site delivers.");
        }

        List<(ConditionLevel Level, string Words)> findings = [.. Findings(live, record)];
        var delivering = record.DeliversFcr && !live.Delivery.IsShort && !live.Outage.Active;
        return new(findings.Max(finding => finding.Level), delivering, string.Join(' ', findings.Select(finding => finding.Words)));
    }

    private static IEnumerable<(ConditionLevel, string)> Findings(LiveState live, SiteRecord record)
    {
        var alarms = AlarmRanks.CausesFirst(live.Alarms.All).ToList();
        if (alarms is [var worst, ..] && AlarmRanks.Of(worst.Name) == AlarmRank.Danger)
        {
            yield return (ConditionLevel.Critical, $"Power may be flowing that nobody asked for: check {worst.Subject} now.");
        }

        if (record.Alert)
        {
            yield return (ConditionLevel.Notice, "The grid is in Alert State.");
        }

        yield return OfDelivery(live, record);
        if (alarms is [var first, ..])
        {
            // Outside its energy band the site still delivers, but it breaks the contract.
            var level = record.Band == BandState.Violated ? ConditionLevel.Critical : ConditionLevel.Warning;
            var words = AlarmRanks.InWords(first.Name, first.Subject);
            yield return (level, alarms.Count == 1 ? $"Alarm: {words}." : $"Alarms: {words}, and {alarms.Count - 1} more.");
        }

        if (live.Site.Controller.FollowsSchedule && OfSchedule(live.Orders.Schedule.ReachUtcMs(), live.NowUtcMs) is { } finding)
        {
            yield return finding;
        }
    }

    private static (ConditionLevel, string) OfDelivery(LiveState live, SiteRecord record)
    {
        static string Share(int availableW, int owedW) =>
            $"the site can deliver {(availableW > 0 ? $"only {Mw(availableW)}" : "none")} of the {Mw(owedW)} MW that it owes.";
        var (owedW, availableW) = live.Delivery;
        return record switch
        {
            _ when live.Outage.Current is { } outage =>
                (ConditionLevel.Critical, $"Forced outage: {Share(outage.RemainingW, outage.VolumeW)}"),
            _ when availableW < owedW => (ConditionLevel.Critical, $"Not delivering: {Share(availableW, owedW)}"),
            { Mode: OperatingMode.Unavailable } => (ConditionLevel.Warning, "The site owes nothing now, and could not deliver."),
            { TestPhase: not (TestPhase.None or TestPhase.Waiting) } => (ConditionLevel.Notice, "A test is running."),
            _ when owedW == 0 => (ConditionLevel.Ok, "The site owes nothing now, and is ready."),
            { WeightPpm: > 0 } => (ConditionLevel.Notice, $"The site is in Reserve Mode with its {Mw(owedW)} MW, as the contract asks."),
            _ => (ConditionLevel.Ok, $"The site is delivering the {Mw(owedW)} MW that it owes."),
        };
    }

    private static (ConditionLevel, string)? OfSchedule(long reachUtcMs, long nowUtcMs) =>
        reachUtcMs == Unknown.Wide ? (ConditionLevel.Notice, "It has no schedule.")
        : reachUtcMs <= nowUtcMs ? (ConditionLevel.Warning, $"Its schedule ran out at {Local(reachUtcMs)}.")
        : reachUtcMs - nowUtcMs < ScheduleNoticeMs ? (ConditionLevel.Notice, $"Its schedule runs out at {Local(reachUtcMs)}.")
        : null;
}
