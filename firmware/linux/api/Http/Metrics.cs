using System.Globalization;
using FcrController.Broker;
using FcrController.Core;
using FcrController.Journal;
using FcrController.Site;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;
using FcrController.Web;
using static FcrController.Web.MetricsWriter;

namespace FcrController.Api.Http;

/// <summary>GET /metrics, in Prometheus's base units. What is unknown or stale is left out.</summary>
internal sealed class Metrics(SiteTelemetry telemetry, ISiteControl control, WebServer web, BrokerLink? broker)
{
    private const double Ppm = 1e6;

    private readonly LiveState live = telemetry.Live;

    public string Text()
    {
        var metrics = new MetricsWriter("fcr");
        AddSite(metrics);
        AddOrders(metrics, control.Orders);
        AddTelemetry(metrics);
        AddReactions(metrics, control.Reactions);
        if (live.Current is { } record)
        {
            AddRecord(metrics, record, Reserves.Of(record, live.Site.Controller));
        }

        return metrics.ToString();
    }

    private void AddSite(MetricsWriter metrics)
    {
        metrics.Family("site_info", "gauge", "The site's name and fcrd's version.");
        metrics.Sample("site_info", 1, Label("name", live.Site.Name), Label("version", Embedded.Version));
        metrics.Flag("loop_turning", "The control loop runs and makes records.", control.IsTurning && live.Current is not null);
        metrics.Flag("in_service", "The site has not been taken out of service.", control.Orders.InService);
        metrics.Gauge(
            "measurement_availability_ratio", "Measured Time Steps over 30 days; Elia asks 0.95.", telemetry.Journal.AvailabilityPpm, Ppm);
        metrics.Flag("forced_outage", "The site cannot deliver its volume.", live.Outage.Active);
        metrics.Gauge("forced_outage_deadline_timestamp_seconds", "When the 4 hours from notification end.",
            live.Outage.Current?.DeadlineUtcMs ?? Unknown.Wide, 1000);
        metrics.Gauge("condition_level", "0 all is well, 1 notice, 2 warning, 3 critical.", (int)Condition.Of(live).Level);
        metrics.Alarms(live.Alarms.All);
    }

    private void AddOrders(MetricsWriter metrics, SiteOrders orders)
    {
        if (live.Site.Controller.FollowsSchedule)
        {
            var reachMs = Math.Max(orders.Schedule.ReachUtcMs(), 0);
            metrics.Gauge("schedule_end_timestamp_seconds", "The end of the schedule's last period; 0 without one.", reachMs, 1000);
        }

        Period[] blocks = [.. orders.Blocks.Periods().Where(block => block.PowerW != 0 && block.EndUtcMs > live.NowUtcMs)];
        metrics.Gauge("blocks", "Blocks that have not ended: ordered by the site, or given to it.", blocks.Length);
        if (blocks is [var next, ..])
        {
            metrics.Gauge("next_block_watts", "The first of those blocks, positive to buy.", next.PowerW);
            metrics.Gauge("next_block_start_timestamp_seconds", "When it starts.", next.StartUtcMs, 1000);
        }

        metrics.Gauge("test_start_timestamp_seconds", "The start of the test that is coming or running.",
            orders.Test?.StartUtcMs ?? Unknown.Wide, 1000);
    }

    private void AddTelemetry(MetricsWriter metrics)
    {
        metrics.Counter("records_total", "Time Steps recorded.", live.Steps);
        metrics.Counter("dropped_total", "Records, events and samples lost to a full queue.", telemetry.Drops);
        metrics.Counter("http_refused_total", "Requests refused for their token or Host header.", web.Refusals);
        if (telemetry.CpuCelsius() is { } celsius)
        {
            metrics.Gauge("cpu_temperature_celsius", "The processor's temperature.", (long)(celsius * 1000), 1000);
        }

        if (broker is not null && telemetry.Outbox is { } outbox)
        {
            metrics.Flag("mqtt_connected", "The broker acknowledges messages.", broker.IsWorking);
            metrics.Gauge("mqtt_backlog_records", "Journaled records that the broker has not acknowledged.", outbox.UnsentRecords);
        }
    }

    private static void AddReactions(MetricsWriter metrics, ReactionTimes reactions)
    {
        metrics.Family("reaction_seconds", "histogram", "From the last byte of a frequency sample to the setpoint's write.");
        long all = 0;
        foreach (var (upToSeconds, count) in reactions.Cumulative())
        {
            var bound = double.IsFinite(upToSeconds) ? upToSeconds.ToString(CultureInfo.InvariantCulture) : "+Inf";
            metrics.Sample("reaction_seconds_bucket", all = count, Label("le", bound));
        }

        metrics.Sample("reaction_seconds_sum", reactions.SumSeconds);
        metrics.Sample("reaction_seconds_count", all);
    }

    private static void AddRecord(MetricsWriter metrics, SiteRecord record, Reserves reserves)
    {
        metrics.Gauge("frequency_hertz", "Grid frequency.", Scaled.FrequencyMhz(record.DeviationMhz), 1000);
        metrics.Gauge("volume_watts", "The volume in force.", record.VolumeW);
        metrics.Gauge("available_watts", "The volume that the site can hold both ways.", record.AvailableW);
        metrics.Gauge("baseline_watts", "The declarative baseline, positive for offtake.", record.BaselineW);
        metrics.Gauge("requested_watts", "FCR Requested, positive to inject.", record.RequestedW);
        metrics.Gauge("setpoint_watts", "The setpoint, positive to charge.", record.SetpointW);
        metrics.Gauge("dp_measured_watts", "DP_measured, positive to charge.", record.MeasuredW);
        metrics.Gauge("dp_ch_dch_watts", "DP_CH-DCH, positive to charge.", record.ChargeDischargeW);
        metrics.Gauge("dp_av_margin_joules", "DP_AV Margin, positive if the upward one is smaller.", record.MarginJ);
        metrics.Flag("dp_fcr", "DP_FCR.", record.DeliversFcr);
        metrics.Gauge("soc_ratio", "State of charge of the effective reservoir.", record.SocPpm, Ppm);
        metrics.Gauge("upward_reserve_seconds", "How long the full volume could be injected.", reserves.UpwardSeconds);
        metrics.Gauge("downward_reserve_seconds", "How long the full volume could be taken off.", reserves.DownwardSeconds);
        metrics.Flag("alert_state", "The grid is in Alert State.", record.Alert);
        metrics.Family("mode", "gauge", "1 for the mode that the controller is in.");
        foreach (var mode in Enum.GetValues<OperatingMode>())
        {
            metrics.Sample("mode", mode == record.Mode ? 1 : 0, Label("mode", Names.Of(mode)));
        }
    }
}
