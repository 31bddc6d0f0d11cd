using FcrController.Core.EliaTests;
using FcrController.Journal.Events;
using FcrController.Pool.Cover;
using FcrController.Pool.Sites;
using FcrController.Pool.Storage;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using Microsoft.Extensions.Logging;

namespace FcrController.Pool.EliaTests;

internal sealed record SavedTest(TestRequest Request, TestPart[] Parts);

/// <summary>Takes requests for tests, and keeps the last test of the sites' power and the last of their links.</summary>
internal sealed class TestDesk
{
    public const string EventKind = "test";

    private const int AnswerPatienceMs = 15_000;

    private readonly IReadOnlyList<PoolSite> sites;
    private readonly Dictionary<string, PoolSite> byName;
    private readonly Plan plan;
    private readonly EventLog events;

    /// <summary>Aborted tests that a later one has replaced. Each stays until its sites have confirmed, or its time is over.</summary>
    private readonly List<GroupTest> earlier;
    private long requestedUtcMs;
    private long? abortingSinceUtcMs;
    private int forgottenRevisions;
    private string? toldState;

    public TestDesk(IReadOnlyList<PoolSite> sites, Plan plan, SavedState saved, EventLog events)
    {
        (this.sites, this.plan, this.events) = (sites, plan, events);
        byName = sites.ToDictionary(site => site.Entry.Name);
        Current = saved.Test is null ? null : Restore(saved.Test);
        earlier = [.. saved.EarlierTests?.Select(Restore) ?? []];
        toldState = Current is null ? null : TestMessage.StateOf(Current);
        requestedUtcMs = events.NowUtcMs;
    }

    /// <summary>It stays after its end, until the next request.</summary>
    public GroupTest? Current { get; private set; }

    public CommunicationTest? Communication { get; private set; }

    public int Revision => forgottenRevisions + All.Sum(test => test.Revision);

    public SavedTest[] SavedEarlier => [.. earlier.Select(test => test.Saved)];

    /// <summary>The sites of an availability test keep their shares until it is over.</summary>
    public bool HoldsShares => Current is { IsLive: true, Request.Kind: not TestKind.Prequalification };

    private IEnumerable<GroupTest> All => Current is null ? earlier : earlier.Append(Current);

    private IEnumerable<string> Aborting => All.SelectMany(test => test.Aborting);

    /// <summary>The sites that should have confirmed an abort by now.</summary>
    public List<string> OverdueAborts(long nowUtcMs) => nowUtcMs - abortingSinceUtcMs >= AnswerPatienceMs ? [.. Aborting] : [];

    /// <summary>The sites that should have accepted their part of the test by now and have not, or that have dropped out.</summary>
    public List<string> Lacking(long nowUtcMs) => Current is { IsLive: true } test && nowUtcMs - requestedUtcMs >= AnswerPatienceMs
        ? [.. test.Parts.Where(part => part.State is not (TestState.Accepted or TestState.Completed) || !byName[part.Site].IsWorking)
            .Select(part => part.Site)]
        : [];

    /// <param name="names">Sites and Virtual Delivery Points; null for the whole pool.</param>
    public CommandResult Request(TestRequest request, IReadOnlyList<string>? names, long nowUtcMs)
    {
        if (names?.FirstOrDefault(name => !sites.Any(site => site.Entry.AnswersTo(name))) is { } unknown)
        {
            return CommandResult.Invalid($"The pool has no site or Virtual Delivery Point named '{unknown}'.");
        }

        if (Current is { IsLive: true })
        {
            return CommandResult.Conflict("Another test is coming or running: abort that first.");
        }

        var concerned = sites.Where(site => names?.Any(site.Entry.AnswersTo) ?? true).ToList();
        if (TestSharing.Fault(request, concerned, nowUtcMs) is { } fault)
        {
            return CommandResult.Invalid(fault);
        }

        // An abort names no test, so one that is still under way would end the new one.
        var leftOut = Aborting.Intersect(concerned.Select(site => site.Entry.Name)).ToHashSet();
        concerned.RemoveAll(site => leftOut.Contains(site.Entry.Name));
        var note = leftOut.Count > 0 ? $" Left out until they confirm the abort of an earlier test: {Words.Some(leftOut)}." : "";
        if (TestSharing.Obstacle(request, concerned) is { } obstacle)
        {
            return CommandResult.Conflict(obstacle + note);
        }

        var test = new GroupTest(request, TestSharing.Share(request, concerned, plan), byName);
        if (request.Kind == TestKind.Prequalification && UncoveredWithout(test, nowUtcMs) is [var period, ..])
        {
            return CommandResult.Conflict("A site delivers no FCR from the request of a prequalification to its end, "
                + $"and the other sites cannot hold the {Words.Mw(period.VolumeW)} MW from {Words.Local(period.StartUtcMs)}.");
        }

        if (Current is not null)
        {
            earlier.Add(Current);
        }

        (Current, requestedUtcMs, toldState) = (test, nowUtcMs, null);
        forgottenRevisions++;
        ForgetClosed();
        var sharedW = test.Parts.Sum(part => part.VolumeW);
        var warning = sharedW < request.VolumeW ? $" WARNING: they can hold only {Words.Mw(sharedW)} MW." : "";
        var chosen = Words.Some([.. test.Parts.Select(part => part.Site)]);
        return CommandResult.Accepted($"The test goes to {chosen}.{warning}{note}");
    }

    public CommandResult Abort(long nowUtcMs) => Current?.Abort(nowUtcMs) == true || earlier.Count > 0
        ? CommandResult.Accepted("The sites are being told to abort.")
        : CommandResult.Conflict("No test is coming or running.");

    public CommandResult TestCommunication(long nowUtcMs)
    {
        if (Communication is { IsOver: false })
        {
            return CommandResult.Conflict("A communication test is running.");
        }

        Communication = new CommunicationTest(sites, nowUtcMs);
        return CommandResult.Accepted($"The status has the result within {CommunicationTest.PatienceMs / 1_000} s.");
    }

    public void Take(PoolSite site, Acknowledgement answer, long nowUtcMs)
    {
        foreach (var test in All)
        {
            test.Take(site, answer, nowUtcMs);
        }

        Communication?.Take(site, answer, nowUtcMs);
    }

    public void Take(PoolSite site, TestReport report) =>
        (earlier.Find(test => test.Aborting.Contains(site.Entry.Name)) ?? Current)?.Take(site, report);

    public void Pursue(long nowUtcMs)
    {
        earlier.ForEach(aborted => aborted.Pursue(nowUtcMs));
        ForgetClosed();
        Current?.Pursue(nowUtcMs);
        abortingSinceUtcMs ??= nowUtcMs;
        if (!Aborting.Any())
        {
            abortingSinceUtcMs = null;
        }

        if (Current is { } test && TestMessage.StateOf(test) is var state && state != toldState)
        {
            toldState = state;
            var line = $"The {Names.Of(test.Request.Kind)} test of {Words.Local(test.Request.StartUtcMs)} is {state}.";
            events.Add(EventKind, LogLevel.Information, line, json => TestMessage.WriteMembers(json, test));
        }

        if (Communication is { IsOver: false } links)
        {
            links.Pursue(nowUtcMs);
            if (links.IsOver)
            {
                var line = $"The communication test has {(links.Passed ? "passed" : "failed")}.";
                events.Add(EventKind, links.Passed ? LogLevel.Information : LogLevel.Warning, line, json => links.WriteMembers(json));
            }
        }
    }

    private GroupTest Restore(SavedTest saved) => new(saved.Request, saved.Parts, byName);

    private void ForgetClosed()
    {
        forgottenRevisions += earlier.Where(test => !test.IsOpen).Sum(test => test.Revision);
        earlier.RemoveAll(test => !test.IsOpen);
    }

    private List<Period> UncoveredWithout(GroupTest test, long nowUtcMs)
    {
        var othersW = sites.Sum(site => site.Capacity.MostW) - test.Parts.Sum(part => byName[part.Site].Capacity.MostW);
        return [.. plan.Coming(nowUtcMs).Where(period => period.StartUtcMs < test.EndUtcMs && period.VolumeW > othersW)];
    }
}
