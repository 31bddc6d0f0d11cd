using FcrController.Core;
using FcrController.Journal;
using FcrController.Journal.Events;
using FcrController.Pool.Cover;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Outages;
using FcrController.Pool.Signals;
using FcrController.Pool.Sites;
using FcrController.Pool.Trades;
using FcrController.Site.Messages;

namespace FcrController.Pool.Web;

/// <summary>What the API says of the pool. Call it in the coordinator's turn.</summary>
internal static class StatusMessage
{
    private const int MostPeriods = 24;

    private static readonly Defect[] Defects = Enum.GetValues<Defect>();
    private static readonly string[] DefectNames = Array.ConvertAll(Defects, Words.Of);

    public static void Write(JsonWriter json, Coordinator pool)
    {
        var nowUtcMs = pool.NowUtcMs;
        var current = pool.Sums.Current(nowUtcMs);
        var sums = current ?? new StepSums(Unknown.Wide, pool.Settings.Sites, _ => null);
        var now = pool.Plan.Coming(nowUtcMs).FirstOrDefault() is var next && next.Holds(nowUtcMs) ? next : default;
        json.Open().Text("pool", pool.Settings.Name).Text("version", Embedded.Version).Time("now", nowUtcMs)
            .Flag("stale", current is null).Flag("hears_sites", pool.Hearing.IsClear);
        sums.WriteMembers(json, null).Megawatts("obligation_mw", now.VolumeW);
        WriteCover(json, pool, now).Flag("obligation_given", pool.Plan.Obligation is not null);
        WritePeriods(json, "obligation", pool, pool.Plan.Coming(nowUtcMs).Take(MostPeriods));
        WritePeriods(json, "uncovered", pool, pool.Hearing.IsClear ? pool.Uncovered.Take(MostPeriods) : []);

        json.OpenList("virtual_delivery_points");
        foreach (var point in sums.VirtualDeliveryPoints.Keys)
        {
            sums.WriteMembers(json.Open().Text("name", point), point).Close();
        }

        json.CloseList().OpenList("sites");
        foreach (var site in pool.Sites.OrderBy(site => site.StandingAt(nowUtcMs)).ThenBy(site => site.Evidence.Alarms.Count == 0))
        {
            WriteSite(json, site, pool.Plan.SharesW(now.VolumeW)?[site.Entry.Index] ?? 0, nowUtcMs);
        }

        json.CloseList().Number("frequency_spread_mhz", pool.Split.SpreadMhz ?? Unknown.Wide);
        TradeList.Write(json, "trades", pool.Trades, nowUtcMs);
        _ = pool.Tests.Current is { } test ? TestMessage.WriteMembers(json.Open("test"), test).Close() : json.Null("test");
        _ = pool.Tests.Communication?.WriteMembers(json.Open("communication_test")).Close() ?? json.Null("communication_test");
        OutageMessage.Write(json, pool.Outages.Current, pool.Settings, pool.Plan, nowUtcMs);
        ActiveAlarms.Write(json, pool.Alarms.All).Close();
    }

    public static void WritePeriods(JsonWriter json, string? name, Coordinator pool, IEnumerable<Period> periods)
    {
        json.OpenList(name);
        foreach (var period in periods)
        {
            WriteCover(period.WriteMembers(json.Open()), pool, period).Close();
        }

        json.CloseList();
    }

    /// <summary>The pool's sums of the last 10 minutes, for the page's plot.</summary>
    public static void WriteRecent(JsonWriter json, Coordinator pool)
    {
        json.OpenList(null);
        foreach (var sum in pool.Sums.Recent)
        {
            var record = sum.ToRecord();
            json.Open().Time("time_utc", record.TimeUtcMs).Megawatts("obligation_mw", pool.Plan.ObligationW(record.TimeUtcMs))
                .Number("delivered_volume_mw", sum.DeliveredVolumeW, Scaled.Millionths).Megawatts("fcr_requested_mw", record.RequestedW)
                .Megawatts("dp_measured_mw", record.MeasuredW).Megawatts("dp_ch_dch_mw", record.ChargeDischargeW)
                .Number("missing_sites", sum.MissingSites).Close();
        }

        json.CloseList();
    }

    private static JsonWriter WriteCover(JsonWriter json, Coordinator pool, Period period) => json
        .Megawatts("allocated_mw", pool.Plan.AllocatedW(period.VolumeW))
        .Number("confirmed_mw", pool.Handover.ConfirmedW(period), Scaled.Millionths)
        .Megawatts("uncovered_mw", period.VolumeW - pool.Plan.AllocatedW(period.VolumeW));

    private static void WriteSite(JsonWriter json, PoolSite site, int shareW, long nowUtcMs)
    {
        var live = site.Evidence.IsHeard(nowUtcMs) ? site.Evidence.Latest : null;
        json.Open()
            .Text("name", site.Entry.Name)
            .Flag("online", live is not null)
            .Text("standing", Words.Of(site.StandingAt(nowUtcMs)))
            .Text("virtual_delivery_point", site.Entry.VirtualDeliveryPoint)
            .Text("frequency_from", site.Entry.MeterSite?.Name)
            .Megawatts("fcr_mw", site.Entry.RatingW)
            .Megawatts("capacity_mw", site.Capacity.MostW)
            .Megawatts("allocated_mw", shareW)
            .Megawatts("fcr_volume_mw", live?.VolumeW ?? Unknown.Value)
            .Megawatts("dp_measured_mw", live?.MeasuredW ?? Unknown.Value)
            .Number("frequency_hz", Scaled.FrequencyMhz(live?.DeviationMhz ?? Unknown.Value), Scaled.Thousandths)
            .Number("soc_percent", Scaled.Widen(live?.SocPpm ?? Unknown.Value), Scaled.PpmAsPercent)
            .Time("last_record", site.Evidence.Latest?.TimeUtcMs ?? Unknown.Wide)
            .Time("probation_until", site.Probation.IsOver(nowUtcMs) ? Unknown.Wide : site.Probation.EndUtcMs!.Value)
            .Flag("schedule_acknowledged", site.Courier is { Accepted: not null, InDoubt: null })
            .Text("refusal", site.Courier.Refusal)
            .OpenList("alarms");
        foreach (var alarm in site.Evidence.Alarms)
        {
            json.Open().Text("name", alarm).Close();
        }

        json.CloseList().Open("discarded");
        foreach (var defect in Defects.Where(defect => site.Count(defect) > 0))
        {
            json.Number(DefectNames[(int)defect], site.Count(defect));
        }

        json.Close().Close();
    }
}
