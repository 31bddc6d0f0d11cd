using FcrController.Core;
using FcrController.Pool.Settings;
using FcrController.Site;
using FcrController.Site.Messages;

namespace FcrController.Pool.Signals;

/// <summary>One Time Step, summed for the pool and for each Virtual Delivery Point (Art. II.12.5).</summary>
internal sealed class StepSums
{
    /// <summary>A message names this many of the missing sites, and counts them all.</summary>
    private const int MostNamed = 20;

    private readonly Dictionary<string, Sum> points = [];
    private readonly List<SiteEntry> missing = [];

    /// <param name="recordOf">A site's record of this Time Step, if it has come.</param>
    public StepSums(long timeUtcMs, IReadOnlyList<SiteEntry> sites, Func<SiteEntry, SiteRecord?> recordOf)
    {
        Pool = new Sum(timeUtcMs, sites.Count);
        foreach (var (point, count) in sites.Select(site => site.VirtualDeliveryPoint).OfType<string>().CountBy(point => point))
        {
            points[point] = new Sum(timeUtcMs, count);
        }

        foreach (var site in sites)
        {
            var record = recordOf(site);
            if (record is null or { MeasuredW: Unknown.Value })
            {
                missing.Add(site);
            }

            if (record is not null)
            {
                Pool.Add(record.Value);
                (site.VirtualDeliveryPoint is { } point ? points[point] : null)?.Add(record.Value);
            }
        }
    }

    public Sum Pool { get; }

    public IReadOnlyDictionary<string, Sum> VirtualDeliveryPoints => points;

    /// <param name="point">A Virtual Delivery Point, or null for the whole pool.</param>
    public JsonWriter WriteMembers(JsonWriter json, string? point)
    {
        var sum = point is null ? Pool : points[point];
        var record = sum.ToRecord();
        json.Time("time_utc", record.TimeUtcMs)
            .Number("frequency_hz", Scaled.FrequencyMhz(record.DeviationMhz), Scaled.Thousandths)
            .Number("alert", record.Alert ? 1 : 0)
            .Number("weight", record.WeightPpm, Scaled.Millionths)
            .Megawatts("fcr_volume_mw", record.VolumeW)
            .Megawatts("fcr_requested_mw", record.RequestedW)
            .Megawatts("setpoint_mw", record.SetpointW)
            .Megawatts("dp_measured_mw", record.MeasuredW)
            .Megawatts("dp_ch_dch_mw", record.ChargeDischargeW)
            .MegawattHours("dp_av_margin_mwh", record.MarginJ)
            .Number("dp_fcr", record.VolumeW == Unknown.Value ? Unknown.Wide : record.DeliversFcr ? 1 : 0)
            .Number("soc_percent", Scaled.Widen(record.SocPpm), Scaled.PpmAsPercent)
            .MegawattHours("upward_mwh", record.UpwardJ)
            .MegawattHours("downward_mwh", record.DownwardJ)
            .Megawatts("baseline_mw", record.BaselineW)
            .Number("delivered_volume_mw", sum.DeliveredVolumeW, Scaled.Millionths)
            .Flag("complete", sum.MissingSites == 0)
            .Number("missing_sites", sum.MissingSites)
            .OpenList("missing");
        var named = missing.Where(site => point is null || site.VirtualDeliveryPoint == point).Take(Math.Min(sum.MissingSites, MostNamed));
        foreach (var site in named)
        {
            json.Open().Text("name", site.Name).Close();
        }

        return json.CloseList();
    }
}
