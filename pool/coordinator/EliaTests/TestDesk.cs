using FcrController.Core.EliaTests;
using FcrController.Journal.Events;
using FcrController.Pool.Cover;
using FcrController.Pool.Sites;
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
    private long requestedUtcMs;
    private int earlierRevisions;
    private string? toldState;

    public TestDesk(IReadOnlyList<PoolSite> sites, Plan plan, SavedTest? saved, EventLog events)
    {
        (this.sites, this.plan, this.events) = (sites, plan, events);
        byName = sites.ToDictionary(site => site.Entry.Name);
        Current = saved is null ? null : new GroupTest(saved.Request, saved.Parts, byName);
        toldState = Current is null ? null : TestMessage.StateOf(Current);
        requestedUtcMs = events.NowUtcMs;
    }

    /// <summary>It stays after its end, until the next request.</summary>
    public GroupTest? Current { get; private set; }

    public CommunicationTest? Communication { get; private set; }

    public int Revision => earlierRevisions + (Current?.Revision ?? 0);

    public SavedTest? Saved => Current is null ? null : new SavedTest(Current.Request, [.. Current.Parts]);

    /// <summary>The sites of an availability test keep their shares until it is over.</summary>
    public bool HoldsShares => Current is { IsLive: true, Request.Kind: not TestKind.Prequalification };

    public bool IsIncomplete(long nowUtcMs) => Current is { IsLive: true } test && nowUtcMs - requestedUtcMs >= AnswerPatienceMs
        && test.Parts.Any(part => part.State is not (TestState.Accepted or TestState.Completed) || !byName[part.Site].IsWorking);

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
        if (TestSharing.Refusal(request, concerned, nowUtcMs) is { } refusal)
        {
            return refusal;
        }

        var test = new GroupTest(request, TestSharing.Share(request, concerned, plan), byName);
        if (request.Kind == TestKind.Prequalification && UncoveredWithout(test, nowUtcMs) is [var period, ..])
        {
            return CommandResult.Conflict("A site delivers no FCR from the request of a prequalification to its end, "
                + $"and the other sites cannot hold the {Words.Mw(period.VolumeW)} MW from {Words.Local(period.StartUtcMs)}.");
        }

        (earlierRevisions, Current, requestedUtcMs, toldState) = (Revision + 1, test, nowUtcMs, null);
        var sharedW = test.Parts.Sum(part => part.VolumeW);
        var warning = sharedW < request.VolumeW ? $" WARNING: they can hold only {Words.Mw(sharedW)} MW." : "";
        var chosen = Words.Some([.. test.Parts.Select(part => part.Site)]);
        return CommandResult.Accepted($"The test goes to {chosen}.{warning}");
    }

    public CommandResult Abort()
    {
        if (Current is not { IsOpen: true })
        {
            return CommandResult.Conflict("No test is coming or running.");
        }

        Current.Abort();
        return CommandResult.Accepted("The sites are being told to abort.");
    }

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
        Current?.Take(site, answer, nowUtcMs);
        Communication?.Take(site, answer, nowUtcMs);
    }

    public void Pursue(long nowUtcMs)
    {
        Current?.Pursue(nowUtcMs);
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

    private List<Period> UncoveredWithout(GroupTest test, long nowUtcMs)
    {
        var othersW = sites.Sum(site => site.Capacity.MostW) - test.Parts.Sum(part => byName[part.Site].Capacity.MostW);
        return [.. plan.Coming(nowUtcMs).Where(period => period.StartUtcMs < test.EndUtcMs && period.VolumeW > othersW)];
    }
}
