using FcrController.Pool.Sites;
using FcrController.Site.Messages;

namespace FcrController.Pool.EliaTests;

/// <summary>
/// Checks both directions of every site's link (Annex 5). Each site is asked for a test of 0 MW. That travels the whole way of a
/// real test signal, to the control loop, which always refuses it: so the answer proves the link, and no power can move.
/// </summary>
internal sealed class CommunicationTest(IReadOnlyList<PoolSite> sites, long startUtcMs)
{
    public const string Kind = "communication";
    public const int PatienceMs = 10_000;

    private readonly Errand errand = new(CommandMessage.Test, startUtcMs, json =>
        json.Open("body").Text("kind", "capacity").Time("start", startUtcMs + 3_600_000).Megawatts("mw", 0).Close());

    private readonly long?[] roundTripsMs = new long?[sites.Count];
    private string?[]? faults;

    public bool IsOver => faults is not null;

    public bool Passed => faults?.All(fault => fault is null) == true;

    public void Pursue(long nowUtcMs)
    {
        if (Math.Abs(nowUtcMs - startUtcMs) >= PatienceMs || roundTripsMs.All(roundTripMs => roundTripMs is not null))
        {
            faults = [.. sites.Select(site => FaultOf(site, nowUtcMs))];
            return;
        }

        errand.SendIfDue(nowUtcMs, command =>
        {
            foreach (var site in sites.Where(site => roundTripsMs[site.Entry.Index] is null))
            {
                site.Send(command);
            }
        });
    }

    public void Take(PoolSite site, Acknowledgement answer, long nowUtcMs)
    {
        if (!IsOver && errand.IsAnsweredBy(answer))
        {
            roundTripsMs[site.Entry.Index] ??= nowUtcMs - startUtcMs;
        }
    }

    public JsonWriter WriteMembers(JsonWriter json)
    {
        json.Text("kind", Kind).Time("start", startUtcMs).Text("state", !IsOver ? "running" : Passed ? "passed" : "failed")
            .OpenList("sites");
        foreach (var site in sites.Select(site => site.Entry))
        {
            json.Open().Text("name", site.Name).Number("answer_seconds", roundTripsMs[site.Index] ?? Core.Unknown.Wide, Scaled.Thousandths)
                .Text("fault", faults?[site.Index]).Close();
        }

        return json.CloseList();
    }

    private string? FaultOf(PoolSite site, long nowUtcMs) => site.Evidence.Latest switch
    {
        _ when !site.Evidence.IsHeard(nowUtcMs) => "No records come from it.",
        _ when roundTripsMs[site.Entry.Index] is null => "It does not answer commands. Check commands = true, and the broker's rules.",
        { ClockTrusted: false } => "Its clock is not trusted, so it would refuse a test.",
        { MeasuredW: Core.Unknown.Value } => "Its records lack DP_measured.",
        _ => null,
    };
}
