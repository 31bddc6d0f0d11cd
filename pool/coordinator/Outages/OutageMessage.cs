using System.Text;
using FcrController.Core;
using FcrController.Journal.Outages;
using FcrController.Pool.Cover;
using FcrController.Pool.Settings;
using FcrController.Site.Messages;

namespace FcrController.Pool.Outages;

/// <summary>A forced outage for the status, with its notice, and all of them for the settlement.</summary>
internal static class OutageMessage
{
    /// <summary>The member forced_outage, which is null unless the outage stands.</summary>
    public static JsonWriter Write(JsonWriter json, Outage? outage, PoolSettings pool, Plan plan, long nowUtcMs)
    {
        if (outage is not { EndedUtcMs: null })
        {
            return json.Null("forced_outage");
        }

        var obligationW = plan.ObligationW(nowUtcMs);
        var heldW = plan.AllocatedW(obligationW);
        var deadlineUtcMs = outage.NotifiedUtcMs + OutageNotice.GraceMs;
        var justification = $"Since {Words.Local(outage.SinceUtcMs)} the Delivery Points of this bid have been unable to hold "
            + $"{Words.Mw(outage.MostLostW)} MW of it. Cause: {outage.Cause}.";
        return json.Open("forced_outage")
            .Time("since", outage.SinceUtcMs)
            .Megawatts("volume_mw", obligationW)
            .Megawatts("updated_volume_mw", heldW)
            .Megawatts("lost_mw", outage.MostLostW)
            .Text("cause", outage.Cause)
            .Time("notified", outage.NotifiedUtcMs ?? Unknown.Wide)
            .Time("deadline", deadlineUtcMs ?? Unknown.Wide)
            .Number("seconds_left", (deadlineUtcMs - nowUtcMs) / 1_000 ?? Unknown.Wide)
            .Text("notice", OutageNotice.Draft(pool.Provider, $"the bid of pool {pool.Name}", Words.Mw(heldW), justification))
            .Close();
    }

    /// <summary>The table that `fcrsim settle --outages` reads. Only a notified outage excuses anything (Art. II.10.13).</summary>
    public static string Csv(IEnumerable<Outage> outages)
    {
        var csv = new StringBuilder("notified,end,mw,id\n");
        foreach (var outage in outages.Where(outage => outage.NotifiedUtcMs is not null))
        {
            var end = outage.EndedUtcMs is { } endedUtcMs ? Words.Utc(endedUtcMs) : "";
            var id = $"outage-{outage.SinceUtcMs / 1_000}";
            csv.AppendJoin(',', Words.Utc(outage.NotifiedUtcMs!.Value), end, Words.Mw(outage.MostLostW), id).Append('\n');
        }

        return csv.ToString();
    }
}
