using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Journal.Outages;
using FcrController.Pool.Mqtt;
using FcrController.Pool.Sites;
using FcrController.Pool.Storage;
using FcrController.Site.Messages;
using FcrController.Web;

namespace FcrController.Pool.Web;

/// <summary>The pool for Prometheus. Call it in the coordinator's turn.</summary>
internal sealed class Metrics(Coordinator pool, PoolLink link, PoolJournal journal)
{
    public string Write()
    {
        var metrics = new MetricsWriter("fcrpool");
        var nowUtcMs = pool.NowUtcMs;
        WriteCover(metrics, nowUtcMs);
        WriteSums(metrics, nowUtcMs);
        WriteSites(metrics, nowUtcMs);
        metrics.Gauge("trades_due", "Quarter-hours that are not traded, near or past their gate.",
            pool.Trades.All.Count(trade => pool.Trades.IsDue(trade, nowUtcMs)));
        metrics.Flag("mqtt_connected", "1 while the broker acknowledges the pool's messages.", link.IsWorking);
        metrics.Counter("dropped_total", "Batches of records, and events, that did not fit the journal's queue.", journal.Drops);
        metrics.Alarms(pool.Alarms.All);
        return metrics.ToString();
    }

    private void WriteCover(MetricsWriter metrics, long nowUtcMs)
    {
        var obligationW = pool.Plan.ObligationW(nowUtcMs);
        metrics.Gauge("obligation_watts", "The obligation of this quarter-hour.", obligationW);
        metrics.Gauge("obligation_end_timestamp_seconds", "Where the last period of the obligation ends.",
            pool.Plan.Obligation is [.., var last] ? last.EndUtcMs : Unknown.Wide, 1_000);
        if (pool.Hearing.IsClear)
        {
            metrics.Gauge("allocated_watts", "The part of it that the sites can hold.", pool.Plan.AllocatedW(obligationW));
            metrics.Gauge("capacity_watts", "All that the sites can hold.", pool.Sites.Sum(site => site.Capacity.MostW));
            metrics.Gauge("uncovered_quarter_hours", "Present and coming quarter-hours that the sites cannot hold as they are now.",
                pool.Uncovered.Sum(period => QuarterHour.At(period.EndUtcMs) - QuarterHour.At(Math.Max(period.StartUtcMs, nowUtcMs))));
        }

        metrics.Flag("forced_outage", "1 during a forced outage of the bid.", pool.Outages.Current is not null);
        metrics.Gauge("forced_outage_deadline_timestamp_seconds", "The end of the 4 hours after the notice.",
            pool.Outages.Current?.NotifiedUtcMs + OutageNotice.GraceMs ?? Unknown.Wide, 1_000);
    }

    private void WriteSums(MetricsWriter metrics, long nowUtcMs)
    {
        if (pool.Sums.Current(nowUtcMs)?.Pool is { } sum)
        {
            var record = sum.ToRecord();
            metrics.Gauge("volume_watts", "The sum of the volumes that the sites have in force.", record.VolumeW);
            metrics.Gauge("requested_watts", "The sum of FCR Requested, positive to inject.", record.RequestedW);
            metrics.Gauge("dp_measured_watts", "The sum of DP_measured, positive to charge.", record.MeasuredW);
            metrics.Gauge("dp_ch_dch_watts", "The sum of DP_CH-DCH, positive to charge.", record.ChargeDischargeW);
            metrics.Gauge("dp_av_margin_joules", "The pool's DP_AV Margin.", record.MarginJ);
            metrics.Gauge("frequency_hertz", "The sites' frequency, weighted by volume.", Scaled.FrequencyMhz(record.DeviationMhz), 1_000);
            metrics.Gauge("missing_sites", "Sites that the last sum lacks.", sum.MissingSites);
        }

        metrics.Gauge("frequency_spread_hertz", "The highest of the sites' frequencies less the lowest.",
            pool.Split.SpreadMhz ?? Unknown.Value, 1_000);
        metrics.Gauge("sum_delay_seconds", "From the last Time Step until the broker had its sums.", link.SumDelayMs, 1_000);
        metrics.Counter("sums_total", "Time Steps that were summed.", pool.Sums.Steps);
        metrics.Counter("incomplete_sums_total", "Those that lacked a site when they were published.", pool.Sums.IncompleteSteps);
        metrics.Counter("unpublished_sums_total", "Those that waited too long for the broker, and were dropped.", link.UnpublishedSteps);
    }

    private void WriteSites(MetricsWriter metrics, long nowUtcMs)
    {
        var counts = pool.Sites.CountBy(site => site.StandingAt(nowUtcMs)).ToDictionary();
        metrics.Family("sites", "gauge", "How many sites have each standing.");
        foreach (var standing in Enum.GetValues<Standing>())
        {
            metrics.Sample("sites", counts.GetValueOrDefault(standing), MetricsWriter.Label("standing", Words.Of(standing)));
        }

        metrics.Family("site_capacity_watts", "gauge", "What each site can hold.");
        foreach (var site in pool.Sites)
        {
            metrics.Sample("site_capacity_watts", site.Capacity.MostW, MetricsWriter.Label("site", site.Entry.Name));
        }

        metrics.Family("discarded_messages_total", "counter", "Messages from sites that were not used. The status says whose.");
        foreach (var defect in Enum.GetValues<Defect>())
        {
            var count = pool.Sites.Sum(site => site.Count(defect));
            metrics.Sample("discarded_messages_total", count, MetricsWriter.Label("reason", Words.Of(defect)));
        }
    }
}
