using FcrController.Core;
using FcrController.Site.Settings;

namespace FcrController.Site.Meters;

/// <summary>A sample of another site's meter, and when it was taken on this site's monotonic clock.</summary>
internal sealed class RemoteSample(int deviationMhz, long takenMs)
{
    public int DeviationMhz { get; } = deviationMhz;

    public long TakenMs { get; } = takenMs;
}

/// <summary>The meter of another site in the same Virtual Delivery Point (Annex 3.C). The host brings its samples.</summary>
/// <param name="allMeters">Every meter of this site, this one included.</param>
internal sealed class RemoteMeter(MeterSettings settings, FrequencyMeter[] allMeters) : FrequencyMeter(settings)
{
    /// <summary>Each meter may be 10 mHz off, and one of the two samples may be a second older.</summary>
    private const int WidestDisagreementMhz = 30;

    /// <summary>The frequencies of two parts of a split grid cross now and then, which must not count as agreement.</summary>
    private const int DistrustMs = 60_000;

    private RemoteSample? taken;
    private long distrustedUntilMs = Unknown.Wide;

    /// <summary>Any thread may set it. Only the newest sample matters, so there is no queue.</summary>
    public RemoteSample? Newest { get; set; }

    public override void Poll(long nowMs)
    {
        var sample = Newest;
        if (sample == null)
        {
            return;
        }

        if (nowMs - sample.TakenMs < Settings.StaleAfterMs && LocalMeterDisagrees(sample.DeviationMhz, nowMs))
        {
            distrustedUntilMs = nowMs + DistrustMs;
        }

        if (distrustedUntilMs != Unknown.Wide && nowMs < distrustedUntilMs)
        {
            Disqualify("a meter at this site disagrees with it, so the grid may be split");
        }
        else if (sample != taken)
        {
            // The other site has already checked that its meter is not frozen.
            Offer(sample.DeviationMhz, sample.DeviationMhz, 0, sample.TakenMs);
        }

        taken = sample;
    }

    private bool LocalMeterDisagrees(int deviationMhz, long nowMs)
    {
        foreach (var meter in allMeters)
        {
            if (meter is not RemoteMeter && meter.IsHealthy(nowMs) && Whole.Abs(meter.DeviationMhz - deviationMhz) > WidestDisagreementMhz)
            {
                return true;
            }
        }

        return false;
    }
}
