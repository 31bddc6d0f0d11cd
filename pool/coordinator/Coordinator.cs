using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Pool.Cover;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Outages;
using FcrController.Pool.Settings;
using FcrController.Pool.Signals;
using FcrController.Pool.Sites;
using FcrController.Pool.Storage;
using FcrController.Pool.Trades;
using FcrController.Site;
using FcrController.Site.Commands;
using Microsoft.Extensions.Logging;

namespace FcrController.Pool;

/// <summary>
/// All of the pool's decisions: messages and time in, commands and sums out. It has no I/O or thread of its own, so a simulation can
/// drive it. Whoever calls it or reads its parts holds <see cref="Turn"/>.
/// </summary>
internal sealed class Coordinator
{
    public const int DecideEveryMs = 500;

    private const long HourMs = 3_600_000;

    private readonly EventLog events;
    private readonly IPoolOutput output;
    private readonly OwnAlarm?[] siteAlarms;
    private long decidedUtcMs;
    private int changes;

    public Coordinator(PoolSettings settings, SavedState saved, EventLog events, ActiveAlarms alarms, IPoolOutput output)
    {
        (Settings, this.events, Alarms, this.output) = (settings, events, alarms, output);
        Sites = [.. settings.Sites.Select(entry => new PoolSite(entry, command => output.SendCommand(entry, command)))];
        siteAlarms = new OwnAlarm?[Sites.Count];
        Hearing = new Hearing(Sites);
        Handover = new Handover(Sites, Plan);
        Sums = new LiveSums(Sites);
        Split = new SplitWatch(Sites);
        Trades = new TradeBook(settings.Trades, saved.Trades);
        Outages = new OutageWatch(saved.Outages, TellOutage);
        Tests = new TestDesk(Sites, Plan, saved, events);
        if (saved.Obligation is { } obligation)
        {
            Plan.Use(obligation);
        }
    }

    public Lock Turn { get; } = new();

    public PoolSettings Settings { get; }

    public ActiveAlarms Alarms { get; }

    public long NowUtcMs => events.NowUtcMs;

    public IReadOnlyList<PoolSite> Sites { get; }

    public Hearing Hearing { get; }

    public Plan Plan { get; } = new();

    public Handover Handover { get; }

    public LiveSums Sums { get; }

    public SplitWatch Split { get; }

    public TradeBook Trades { get; }

    public OutageWatch Outages { get; }

    public TestDesk Tests { get; }

    /// <summary>It grows whenever <see cref="State"/> changes.</summary>
    public long Revision => (long)changes + Trades.Revision + Tests.Revision;

    public SavedState State =>
        new(SavedState.NewestVersion, Plan.Obligation, [.. Trades.All], [.. Outages.All], Tests.Current?.Saved, Tests.SavedEarlier);

    /// <summary>The coming periods that the sites cannot hold as they are now.</summary>
    public IEnumerable<Period> Uncovered => Plan.Coming(NowUtcMs).Where(period => Plan.AllocatedW(period.VolumeW) < period.VolumeW);

    public void Take(PoolSite site, SiteMessage message)
    {
        var nowUtcMs = NowUtcMs;
        switch (message)
        {
            case StepReport step:
                Take(site, step.Record, nowUtcMs);
                break;
            case StatusReport status:
                site.Evidence.Take(status);
                break;
            case Acknowledgement answer when site.Take(answer, nowUtcMs):
                TellAnswer(site, answer.Result, nowUtcMs);
                break;
            case Acknowledgement answer:
                Tests.Take(site, answer, nowUtcMs);
                break;
            case TestReport report:
                Tests.Take(site, report);
                break;
            case BlockOrder block when Trades.Take(site.Entry.Name, block, nowUtcMs) is { } defect:
                site.Note(defect);
                break;
            case Discarded discarded:
                site.Note(discarded.Defect);
                break;
        }
    }

    /// <summary>Call it many times a second, so that each sum goes out soon after its last record.</summary>
    public void Tick()
    {
        var nowUtcMs = NowUtcMs;
        if (Sums.SumIfReady(nowUtcMs) is { } sums)
        {
            output.Summed(sums);
            Split.Compare(sums.Pool.TimeUtcMs);
            Alarms.Set(PoolAlarms.SystemSplit, Split.Finding is not null, Split.Finding ?? "");
        }

        if (Math.Abs(nowUtcMs - decidedUtcMs) >= DecideEveryMs)
        {
            decidedUtcMs = nowUtcMs;
            Decide(nowUtcMs);
        }
    }

    /// <summary>Replaces the whole obligation.</summary>
    public CommandResult UseObligation(Period[] obligation)
    {
        Plan.Use(obligation);
        changes++;
        var reach = obligation is [.., var last] ? $"The obligation ends at {Words.Local(last.EndUtcMs)}." : "There is no obligation.";
        var ratingW = Settings.Sites.Sum(site => site.RatingW);
        var shortPeriod = Hearing.IsClear ? Uncovered.FirstOrDefault() : Plan.Coming(NowUtcMs).FirstOrDefault(one => one.VolumeW > ratingW);
        return CommandResult.Accepted(shortPeriod == default
            ? reach
            : $"{reach} WARNING: the sites cannot hold the {Words.Mw(shortPeriod.VolumeW)} MW from {Words.Local(shortPeriod.StartUtcMs)}.");
    }

    private void Take(PoolSite site, in SiteRecord record, long nowUtcMs)
    {
        // An hour's margin, so that a sum is never worked out again from records that have begun to expire.
        if (record.TimeUtcMs < nowUtcMs - (((24L * Settings.SiteRecordDays) - 1) * HourMs))
        {
            site.Note(Defect.Expired);
        }
        else if (site.Evidence.RecordAt(record.TimeUtcMs) is not null)
        {
            site.Note(Defect.Repeated);
        }
        else
        {
            site.Evidence.Take(record, nowUtcMs);
            Hearing.RecordCame(isLive: nowUtcMs - record.TimeUtcMs < SiteEvidence.SilentAfterMs, nowUtcMs);
            output.Received(site.Entry, record);
        }
    }

    private void Decide(long nowUtcMs)
    {
        Hearing.Follow(nowUtcMs);
        Tests.Pursue(nowUtcMs);
        RaiseFor(PoolAlarms.TestIncomplete, Tests.Lacking(nowUtcMs));
        RaiseFor(PoolAlarms.TestNotAborted, Tests.OverdueAborts(nowUtcMs));
        Trades.ForgetPast(nowUtcMs);
        Alarms.Set(PoolAlarms.TradeDue, Trades.All.Any(trade => Trades.IsDue(trade, nowUtcMs)));
        if (Hearing.IsClear)
        {
            Cover(nowUtcMs);
        }
        else
        {
            foreach (var site in Sites)
            {
                site.Courier.Suspend();
            }
        }

        Alarms.Set(PoolAlarms.ForcedOutage, Outages.Current is not null);
    }

    private void RaiseFor(OwnAlarm alarm, List<string> names) => Alarms.Set(alarm, names.Count > 0, Words.Some(names));

    private void Cover(long nowUtcMs)
    {
        foreach (var site in Sites)
        {
            site.Assess(nowUtcMs);
            ShowStanding(site);
        }

        // Moving volume in the middle of a grid event or a test would blur the response by which the bid is judged.
        var isCalm = Split.Finding is null && !Tests.HoldsShares
            && !Sites.Any(site => site.IsWorking && site.Evidence.Latest?.Alert == true);
        Plan.Update([.. Sites.Select(site => site.Capacity)], isCalm, nowUtcMs);
        Handover.Advance(nowUtcMs);

        var obligationW = Plan.ObligationW(nowUtcMs);
        Outages.Follow(obligationW - Plan.AllocatedW(obligationW), DescribeShortfall, nowUtcMs);
        Alarms.Set(PoolAlarms.Uncovered, Uncovered.Any());
    }

    private void ShowStanding(PoolSite site)
    {
        var (before, now) = (siteAlarms[site.Entry.Index], PoolAlarms.Of(site.Standing, site.Entry.Name));
        if (before == now)
        {
            return;
        }

        siteAlarms[site.Entry.Index] = now;
        if (before is not null)
        {
            Alarms.Set(before, false);
        }

        if (now is not null)
        {
            var detail = site.Standing == Standing.Unresponsive ? site.Courier.Refusal : Words.Some(site.Evidence.Alarms);
            Alarms.Set(now, true, detail ?? "");
        }
    }

    private string DescribeShortfall()
    {
        var impaired = Sites.Where(site => site.Capacity.MostW < site.Entry.RatingW).OrderBy(site => site.Standing)
            .Select(site => $"{site.Entry.Name} ({Words.Of(site.Standing).Replace('_', ' ')})").ToList();
        return impaired.Count > 0 ? Words.Some(impaired) : "the obligation is larger than the pool";
    }

    private void TellAnswer(PoolSite site, CommandResult result, long nowUtcMs)
    {
        var accepted = result.Status == CommandStatus.Accepted;
        var volumeW = accepted ? site.Courier.Accepted!.VolumeAtW(nowUtcMs) : Unknown.Value;
        events.Add(
            "schedule",
            accepted ? LogLevel.Information : LogLevel.Warning,
            accepted
                ? $"{site.Entry.Name} has accepted its schedule, with {Words.Mw(volumeW)} MW now."
                : $"{site.Entry.Name} has not accepted its schedule: {result.Message}",
            json => json.Text("site", site.Entry.Name).Flag("accepted", accepted).Megawatts("mw", volumeW));
    }

    private void TellOutage(Outage outage, string line)
    {
        changes++;
        events.Add(EventKind.ForcedOutage, LogLevel.Warning, line, json => OutageMessage.Write(json, outage, Settings, Plan, NowUtcMs));
    }
}
