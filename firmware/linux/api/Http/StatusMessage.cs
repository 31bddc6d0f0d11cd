using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Reading;
using FcrController.Site;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;

namespace FcrController.Api.Http;

/// <summary>GET /api/status: the newest record, and what an operator wants beside it. A stale record's values are all null.</summary>
internal static class StatusMessage
{
    private const int PeriodsShown = 12;

    public static void Write(MessageBuffer buffer, SiteTelemetry telemetry, ISiteControl control)
    {
        var (live, orders) = (telemetry.Live, control.Orders);
        var json = new JsonWriter(buffer).Open();
        WriteRecord(json, live, orders);
        json.Time("now_utc", live.NowUtcMs)
            .Flag("ordered_in_service", orders.InService)
            .Text("site", live.Site.Name)
            .Text("ean", live.Site.Ean)
            .Text("provider", live.Site.Telemetry.Provider.Name)
            .Text("version", Embedded.Version)
            .Megawatts("fcr_mw", live.Site.Controller.FcrW)
            .Text("volume", OrderMessages.VolumeName(live.Site.Controller))
            .Text("strategy", OrderMessages.StrategyName(live.Site.Controller))
            .Number("availability_percent", Scaled.Widen(telemetry.Journal.AvailabilityPpm), Scaled.PpmAsPercent);

        var condition = Condition.Of(live);
        json.Open("condition").Text("level", condition.LevelName).Flag("delivering", condition.Delivering)
            .Text("headline", condition.Headline).Close();
        AlarmRanks.Write(json, live.Alarms.All);
        WriteDevices(json, live.Current is null ? [] : control.Devices);
        EventMessage.WritePeriods(json, "schedule", orders.Schedule, live.NowUtcMs, PeriodsShown);
        json.Time("schedule_until", orders.Schedule.ReachUtcMs());
        OrderMessages.WriteBlocks(json, "blocks", orders.Blocks, live.NowUtcMs, PeriodsShown);
        OrderMessages.WriteTest(json, orders.Test);
        live.Outage.Write(json).Close();
    }

    private static void WriteRecord(JsonWriter json, LiveState live, SiteOrders orders)
    {
        var current = live.Current;
        if (current is { } record)
        {
            record.InService = orders.InService;
            RecordMessage.WriteMembers(json, ref record);
        }
        else
        {
            foreach (var name in TraceColumns.RecordNames)
            {
                json.Null(name);
            }
        }

        var reserves = Reserves.Of(current, live.Site.Controller);
        json.Flag("stale", current is null)
            .Time("last_record_utc", live.LastRecordUtcMs)
            .Number("age_seconds", live.AgeMs, Scaled.Thousandths)
            .Number("upward_minutes", TenthsOfMinutes(reserves.UpwardSeconds), 1)
            .Number("downward_minutes", TenthsOfMinutes(reserves.DownwardSeconds), 1)
            .Number("band_low_percent", reserves.BandLowPpm, Scaled.PpmAsPercent)
            .Number("band_high_percent", reserves.BandHighPpm, Scaled.PpmAsPercent);
    }

    private static void WriteDevices(JsonWriter json, IReadOnlyList<DeviceReading> devices)
    {
        json.OpenList("devices");
        foreach (var device in devices)
        {
            json.Open().Text("name", device.Name).Text("kind", device.Kind).Text("state", device.State)
                .Flag("healthy", device.Healthy).Flag("in_use", device.InUse)
                .Number("frequency_hz", Scaled.FrequencyMhz(device.DeviationMhz), Scaled.Thousandths)
                .Megawatts("power_mw", device.PowerW).Megawatts("setpoint_mw", device.SetpointW)
                .Number("soc_percent", Scaled.Widen(device.SocPpm), Scaled.PpmAsPercent)
                .Megawatts("charge_limit_mw", device.ChargeLimitW).Megawatts("discharge_limit_mw", device.DischargeLimitW).Close();
        }

        json.CloseList();
    }

    private static long TenthsOfMinutes(long seconds) => seconds == Unknown.Wide ? seconds : seconds / 6;
}
