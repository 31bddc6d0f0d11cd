using FcrController.Core;
using FcrController.Journal.Outages;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using FcrController.Telemetry.Past;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Outages;

/// <summary>One forced outage as it stands.</summary>
/// <param name="RemainingW">What the site can still deliver.</param>
/// <param name="Recurs">The fault comes and goes.</param>
internal sealed record Outage(long SinceUtcMs, int VolumeW, int RemainingW, string? Cause, bool Recurs = false, long? NotifiedUtcMs = null)
{
    /// <summary>Unknown until Elia has been notified.</summary>
    public long DeadlineUtcMs => NotifiedUtcMs + OutageNotice.GraceMs ?? Unknown.Wide;

    /// <summary>Null for the event that ends an outage. Version 0.1.0 left the remaining volume out unless it was 0.</summary>
    public static Outage? Read(EventJson happening) =>
        happening.Inner("forced_outage") is { } outage
            ? new Outage(outage.UtcMs("since") ?? 0, outage.Watts("volume_mw"), outage.Watts("updated_volume_mw"), outage.Words("cause"))
            {
                NotifiedUtcMs = outage.UtcMs("notified"),
            }
            : null;

    public JsonWriter WriteMembers(JsonWriter json) => json
        .Time("since", SinceUtcMs)
        .Megawatts("volume_mw", VolumeW)
        .Megawatts("updated_volume_mw", RemainingW)
        .Text("cause", Cause)
        .Time("notified", NotifiedUtcMs ?? Unknown.Wide);

    public string Notice(SiteDescription site)
    {
        var point = site.Ean is null ? site.Name : $"{site.Name} (EAN {site.Ean})";
        var loss = $"has been unable to deliver {(RemainingW > 0 ? "all of " : "")}its {Mw(VolumeW)} MW{(Recurs ? " reliably" : "")}";
        return OutageNotice.Draft(
            site.Telemetry.Provider,
            $"the bids that hold Delivery Point {point}",
            $"{Mw(RemainingW)} for this Delivery Point, in place of {Mw(VolumeW)}",
            $"{point} {loss} since {Local(SinceUtcMs)}.\nCause: {Cause ?? "under investigation"}.");
    }
}
