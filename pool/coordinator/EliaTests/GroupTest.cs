using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Pool.Sites;
using FcrController.Site.Commands;
using FcrController.Site.Messages;

namespace FcrController.Pool.EliaTests;

internal enum TestState
{
    /// <summary>The site has not answered yet.</summary>
    Sending,
    Accepted,
    Aborting,
    Completed,

    /// <summary>It was aborted, by the operator, at the site or by an Alert State.</summary>
    Aborted,

    /// <summary>The site had refused it, or not answered, when it started.</summary>
    Missed,

    /// <summary>The site accepted it, and has not said how it ended.</summary>
    Unreported,
}

/// <summary>One site's part in a test.</summary>
internal sealed record TestPart(string Site, int VolumeW, TestState State = TestState.Sending, string Message = "")
{
    public bool IsLive() => State is TestState.Sending or TestState.Accepted;

    public bool IsOpen() => IsLive() || State == TestState.Aborting;
}

/// <summary>An availability or prequalification test of several sites: one request, and a part of its volume for each.</summary>
internal sealed class GroupTest(TestRequest request, IEnumerable<TestPart> savedParts, IReadOnlyDictionary<string, PoolSite> sites)
{
    private const int PauseAfterRefusalMs = 5_000;
    private const int ReportPatienceMs = 60_000;

    private readonly Dictionary<string, TestPart> parts =
        savedParts.Where(part => sites.ContainsKey(part.Site)).ToDictionary(part => part.Site);

    private readonly Dictionary<string, Errand> errands = [];
    private readonly Dictionary<string, long> refusedUtcMs = [];

    public TestRequest Request => request;

    public IReadOnlyCollection<TestPart> Parts => parts.Values;

    /// <summary>Counts changes, so that the test is saved and published only when there is one.</summary>
    public int Revision { get; private set; }

    public SavedTest Saved => new(request, [.. Parts]);

    /// <summary>The sites that have been told to abort, and have not confirmed it.</summary>
    public IEnumerable<string> Aborting => Parts.Where(part => part.State == TestState.Aborting).Select(part => part.Site);

    public bool IsOpen => Parts.Any(part => part.IsOpen());

    /// <summary>Some site is still to run it, or is running it.</summary>
    public bool IsLive => Parts.Any(part => part.IsLive());

    public long EndUtcMs => EndOf(request);

    public static long EndOf(TestRequest test) =>
        test.StartUtcMs + TestProfile.DurationMs(test) + (test.Kind == TestKind.Prequalification ? Contract.FollowUpMs : 0);

    public void Pursue(long nowUtcMs)
    {
        foreach (var part in Parts.Where(part => part.IsOpen()).ToList())
        {
            var site = sites[part.Site];
            var heard = site.Evidence.IsHeard(nowUtcMs);
            if (part.State == TestState.Sending && heard && site.Evidence.Latest?.TestPhase != TestPhase.None)
            {
                // Its answer was lost, or the pool has restarted. No chosen site had another test.
                Change(part with { State = TestState.Accepted, Message = "" });
            }
            else if (part.State == TestState.Sending && nowUtcMs >= request.StartUtcMs)
            {
                Change(part with { State = TestState.Missed });
            }
            else if (nowUtcMs >= EndUtcMs + ReportPatienceMs)
            {
                Change(part with { State = TestState.Unreported });
            }
            else if (part.State != TestState.Accepted && heard && IsReadyFor(site, part, nowUtcMs))
            {
                Send(site, part, nowUtcMs);
            }

            site.IsSetAside = request.Kind == TestKind.Prequalification && parts[part.Site].IsLive();
        }
    }

    public void Take(PoolSite site, Acknowledgement answer, long nowUtcMs)
    {
        if (errands.GetValueOrDefault(site.Entry.Name)?.IsAnsweredBy(answer) != true)
        {
            return;
        }

        var part = parts[site.Entry.Name];
        if (answer.Result.Status == CommandStatus.Accepted)
        {
            var state = part.State == TestState.Sending ? TestState.Accepted : TestState.Aborted;
            Change(part with { State = state, Message = answer.Result.Message });
        }
        else if (part.State == TestState.Aborting && site.Evidence.Latest?.TestPhase == TestPhase.None)
        {
            Change(part with { State = TestState.Aborted });
        }
        else
        {
            refusedUtcMs[part.Site] = nowUtcMs;
            Change(part with { Message = answer.Result.Message });
        }
    }

    public void Take(PoolSite site, TestReport report)
    {
        if (report.StartUtcMs == request.StartUtcMs && parts.GetValueOrDefault(site.Entry.Name) is { State: not TestState.Sending } part)
        {
            var completed = report.Ending == Names.Of(TestEnding.Completed);
            Change(part with { State = completed ? TestState.Completed : TestState.Aborted, Message = completed ? "" : report.Ending });
        }
    }

    /// <summary>False if no site can have the test.</summary>
    public bool Abort(long nowUtcMs)
    {
        foreach (var part in Parts.Where(part => part.IsOpen() || MayRunUnanswered(part, nowUtcMs)).ToList())
        {
            Change(part with { State = TestState.Aborting });
        }

        return IsOpen;
    }

    /// <summary>A site whose link broke between the request and its answer runs the test all the same.</summary>
    private bool MayRunUnanswered(TestPart part, long nowUtcMs) => part.State == TestState.Missed && nowUtcMs < EndUtcMs
        && sites[part.Site].Evidence is var evidence && (!evidence.IsHeard(nowUtcMs) || evidence.Latest?.TestPhase != TestPhase.None);

    /// <summary>A site refuses a prequalification while it has a volume, so that goes to the other sites first.</summary>
    private bool IsReadyFor(PoolSite site, TestPart part, long nowUtcMs) =>
        nowUtcMs >= refusedUtcMs.GetValueOrDefault(part.Site) + PauseAfterRefusalMs
        && !(part.State == TestState.Sending && request.Kind == TestKind.Prequalification
            && site.Courier.Accepted?.HighestW(nowUtcMs, EndUtcMs) > 0);

    private void Send(PoolSite site, TestPart part, long nowUtcMs)
    {
        if (errands.GetValueOrDefault(part.Site) is not { } errand || errand.HasExpired(nowUtcMs))
        {
            errands[part.Site] = errand = part.State == TestState.Aborting
                ? new Errand(CommandMessage.AbortTest, nowUtcMs, null)
                : new Errand(CommandMessage.Test, nowUtcMs, json => WriteBody(json, part));
        }

        errand.SendIfDue(nowUtcMs, site.Send);
    }

    private void WriteBody(JsonWriter json, TestPart part) => json.Open("body")
        .Text("kind", Names.Of(request.Kind))
        .Time("signal", request.SignalUtcMs)
        .Time("start", request.StartUtcMs)
        .Megawatts("mw", part.VolumeW)
        .Text("direction", request.Upward ? "up" : "down")
        .Number("rest_seconds", request.RestMs, Scaled.Thousandths)
        .Close();

    private void Change(TestPart part)
    {
        errands.Remove(part.Site);
        sites[part.Site].IsSetAside &= part.IsLive();
        if (parts[part.Site] != part)
        {
            parts[part.Site] = part;
            Revision++;
        }
    }
}
