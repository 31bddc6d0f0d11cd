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
        metrics.Gauge("measurement_availability_ratio", "Measured Time Steps over 30 days; Elia asks 0.95.", live.Health.AvailabilityPpm, Ppm);
        metrics.Flag("forced_outage", "The site cannot deliver its volume.", live.Outage.Active);
        metrics.Gauge("forced_outage_deadline_timestamp_seconds", "When the 4 hours from notification end.", live.Outage.DeadlineUtcMs, 1000);
        metrics.Alarms(live.Alarms.All);
    }

    private void AddTelemetry(MetricsWriter metrics)
    {
        metrics.Counter("records_total", "Time Steps recorded.", live.Steps);
        metrics.Counter("dropped_total", "Records and events lost to a full queue.", live.Health.Drops);
        metrics.Counter("http_refused_total", "Requests refused for their token or Host header.", web.Refusals);
        if (live.Health.CpuCelsius() is { } celsius)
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
