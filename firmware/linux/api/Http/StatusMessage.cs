using System.Text.Json;
using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Site;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;

namespace FcrController.Api.Http;

/// <summary>GET /api/status: the newest record, and what an operator wants beside it. A stale record's values are all null.</summary>
internal static class StatusMessage
{
    private const int PeriodsShown = 12;

    private static readonly string[] RecordNames = NamesOfRecord();

    public static void Write(MessageBuffer buffer, LiveState live, SiteOrders orders)
    {
        var json = new JsonWriter(buffer).Open();
        var current = live.Current;
        if (current is { } record)
        {
            record.InService = orders.InService;
            RecordMessage.WriteMembers(json, ref record);
        }
        else
        {
            Array.ForEach(RecordNames, name => json.Null(name));
        }

        var reserves = Reserves.Of(current, live.Site.Controller);
        json.Flag("stale", current is null)
            .Time("last_record_utc", live.LastRecordUtcMs)
            .Number("age_seconds", live.AgeMs, Scaled.Thousandths)
            .Text("site", live.Site.Name)
            .Text("version", Embedded.Version)
            .Megawatts("fcr_mw", live.Site.Controller.FcrW)
            .Text("volume", live.Site.Controller.FollowsSchedule ? "schedule" : "always")
            .Number("upward_minutes", TenthsOfMinutes(reserves.UpwardSeconds), 1)
            .Number("downward_minutes", TenthsOfMinutes(reserves.DownwardSeconds), 1)
            .Number("band_low_percent", reserves.BandLowPpm, Scaled.PpmAsPercent)
            .Number("band_high_percent", reserves.BandHighPpm, Scaled.PpmAsPercent)
            .Number("availability_percent", Scaled.Widen(live.Health.AvailabilityPpm), Scaled.PpmAsPercent);
        ActiveAlarms.Write(json, live.Alarms.All);
        EventMessage.WritePeriods(json, "schedule", orders.Schedule, live.NowUtcMs, PeriodsShown);
        EventMessage.WritePeriods(json, "blocks", orders.Blocks, live.NowUtcMs, PeriodsShown);
        json = orders.Test is { } test ? EventMessage.WriteTestMembers(json.Open("test"), test).Close() : json.Null("test");
        live.Outage.Write(json).Close();
    }

    private static long TenthsOfMinutes(long seconds) => seconds == Unknown.Wide ? seconds : seconds / 6;

    private static string[] NamesOfRecord()
    {
        var buffer = new MessageBuffer();
        var record = default(SiteRecord);
        RecordMessage.WriteJson(buffer, ref record);
        return [.. JsonElement.Parse(buffer.Bytes.AsSpan(0, buffer.Length)).EnumerateObject().Select(member => member.Name)];
    }
}
