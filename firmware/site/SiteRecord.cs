using FcrController.Core;
using FcrController.Core.EliaTests;

namespace FcrController.Site;

/// <summary>One Time Step, after the newest sample at or before it. What was not measured is <see cref="Unknown"/>.</summary>
internal struct SiteRecord
{
    // The columns of a trace.
    public long TimeUtcMs;
    public int DeviationMhz;
    public int ZeroMeanMhz;
    public int ReactionMhz;
    public bool Alert;
    public int WeightPpm;
    public int VolumeW;
    public int RequestedW;
    public int SetpointW;
    public int MeasuredW;
    public int ChargeDischargeW;
    public long MarginJ;
    public bool DeliversFcr;
    public int SocPpm;

    // What an operator wants to know besides.
    public OperatingMode Mode;
    public BandState Band;
    public TestPhase TestPhase;
    public long UpwardJ;
    public long DownwardJ;
    public int OutsideW;
    public int TrimW;

    /// <summary>The power that the site can be counted on to give both ways just now; 0 while it is unavailable.</summary>
    public int AvailableW;

    /// <summary>The declarative baseline: what the Delivery Point would take without FCR.</summary>
    public int BaselineW;

    /// <summary>The frequency meter in use, from 1; 0 for none.</summary>
    public int MeterNumber;

    /// <summary>DP_measured is the inverters' own reading, because the site has no power meter.</summary>
    public bool MeasuredIsSubstitute;
    public bool ClockTrusted;
    public bool InService;

    /// <summary>Takes all that the controller knows; the rest is the site's to fill in.</summary>
    public void Fill(long timeUtcMs, ControllerInputs inputs, Decision decision, bool socMeasured)
    {
        TimeUtcMs = timeUtcMs;
        DeviationMhz = inputs.DeviationMhz;
        MeasuredW = inputs.MeasuredW;
        ClockTrusted = inputs.UtcMs != Unknown.Wide;
        ZeroMeanMhz = decision.ZeroMeanMhz;
        ReactionMhz = decision.ReactionMhz;
        Alert = decision.Alert;
        WeightPpm = decision.WeightPpm;
        VolumeW = decision.VolumeW;
        RequestedW = decision.RequestedW;
        SetpointW = decision.SetpointW;
        ChargeDischargeW = decision.ChargeDischargeW;
        DeliversFcr = decision.DeliversFcr;
        Mode = decision.Mode;
        Band = decision.Band;
        TestPhase = decision.TestPhase;
        OutsideW = decision.OutsideW;
        BaselineW = decision.BaselineW;
        AvailableW = decision.Mode == OperatingMode.Unavailable ? 0 : Whole.Min(inputs.ChargeLimitW, inputs.DischargeLimitW);
        SocPpm = socMeasured ? decision.SocPpm : Unknown.Value;
        MarginJ = socMeasured ? decision.MarginJ : Unknown.Wide;
        UpwardJ = socMeasured ? decision.UpwardJ : Unknown.Wide;
        DownwardJ = socMeasured ? decision.DownwardJ : Unknown.Wide;
    }
}
