using FcrController.Core;
using FcrController.Site;

namespace FcrController.Pool.Signals;

/// <summary>The signals of a group of sites in one Time Step. A signal that no site has measured stays unknown.</summary>
internal sealed class Sum(long timeUtcMs, int siteCount)
{
    private Total volumeW, requestedW, setpointW, measuredW, chargeDischargeW, baselineW, upwardJ, downwardJ;
    private Mean deviationMhz, socPpm;
    private int weightPpm;
    private bool alert;
    private bool deliversFcr;

    public long TimeUtcMs => timeUtcMs;

    /// <summary>The sites whose power is not in the sum.</summary>
    public int MissingSites => siteCount - measuredW.Count;

    /// <summary>The volume of the sites that deliver it. A tripped site still has its volume in force.</summary>
    public long DeliveredVolumeW { get; private set; }

    public void Add(in SiteRecord record)
    {
        DeliveredVolumeW += record.DeliversFcr ? record.VolumeW : 0;
        volumeW.Add(record.VolumeW);
        requestedW.Add(record.RequestedW);
        setpointW.Add(record.SetpointW);
        measuredW.Add(record.MeasuredW);
        chargeDischargeW.Add(record.ChargeDischargeW);
        baselineW.Add(record.BaselineW);
        weightPpm = Math.Max(weightPpm, record.WeightPpm);
        alert |= record.Alert;
        deliversFcr |= record.DeliversFcr;

        // Weighted by volume, the frequency is the one that explains the group's response, even in a system split (Annex 11.C).
        deviationMhz.Add(record.DeviationMhz, record.VolumeW + 1.0);
        if (record.UpwardJ != Unknown.Wide && record.DownwardJ != Unknown.Wide)
        {
            upwardJ.Add(record.UpwardJ);
            downwardJ.Add(record.DownwardJ);
            socPpm.Add(record.SocPpm, record.UpwardJ + record.DownwardJ);
        }
    }

    /// <summary>Under the names of a site's record. What does not add up across sites is unknown.</summary>
    public SiteRecord ToRecord() => new()
    {
        TimeUtcMs = timeUtcMs,
        DeviationMhz = deviationMhz.Value,
        ZeroMeanMhz = Unknown.Value,
        ReactionMhz = Unknown.Value,
        Alert = alert,
        WeightPpm = weightPpm,
        VolumeW = volumeW.Narrow,
        RequestedW = requestedW.Narrow,
        SetpointW = setpointW.Narrow,
        MeasuredW = measuredW.Narrow,
        ChargeDischargeW = chargeDischargeW.Narrow,
        BaselineW = baselineW.Narrow,
        MarginJ = upwardJ.Wide <= downwardJ.Wide ? upwardJ.Wide : -downwardJ.Wide,
        DeliversFcr = deliversFcr,
        SocPpm = socPpm.Value,
        UpwardJ = upwardJ.Wide,
        DownwardJ = downwardJ.Wide,
    };

    private struct Total
    {
        private long total;

        public int Count { get; private set; }

        public readonly long Wide => Count > 0 ? total : Unknown.Wide;

        public readonly int Narrow => Count > 0 && Math.Abs(total) < int.MaxValue ? (int)total : Unknown.Value;

        public void Add(int value)
        {
            if (value != Unknown.Value)
            {
                Add((long)value);
            }
        }

        public void Add(long value)
        {
            total += value;
            Count++;
        }
    }

    private struct Mean
    {
        private double weighted;
        private double weights;

        public readonly int Value => weights > 0 ? (int)Math.Round(weighted / weights, MidpointRounding.AwayFromZero) : Unknown.Value;

        public void Add(int value, double weight)
        {
            if (value != Unknown.Value)
            {
                weighted += value * weight;
                weights += weight;
            }
        }
    }
}
