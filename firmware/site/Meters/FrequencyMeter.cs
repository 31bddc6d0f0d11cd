using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Site.Meters;

/// <summary>One source of frequency samples, with the checks that hold for every kind.</summary>
internal abstract class FrequencyMeter(MeterSettings settings)
{
    /// <summary>45 to 55 Hz is a grid in trouble, and gets full activation. Beyond that it is the meter.</summary>
    public const int WidestDeviationMhz = 5_000;

    private double signature;
    private long signatureSinceMs = Unknown.Wide;

    /// <summary>Of the newest accepted sample.</summary>
    public int DeviationMhz;

    public long SampleMs;

    /// <summary>Samples accepted so far.</summary>
    public int Samples;

    /// <summary>The instant from which it has no valid sample.</summary>
    public long StaleAtMs;

    public ISampleListener? Listener { get; set; }

    /// <summary>Its place in the site file, from 1.</summary>
    public int Number { get; set; }

    /// <summary>Why the newest input gave no sample; null if it did.</summary>
    protected string? Rejection { get; set; }

    protected MeterSettings Settings => settings;

    /// <summary>Why it is not healthy.</summary>
    public virtual string Problem => Rejection ?? "it is silent";

    public bool IsHealthy(long nowMs) => nowMs < StaleAtMs;

    /// <summary>It is healthy, but its newest input gave no sample.</summary>
    public virtual bool HasJustFaltered(long nowMs) => Rejection != null && IsHealthy(nowMs);

    /// <summary>Takes whatever has arrived.</summary>
    public abstract void Poll(long nowMs);

    /// <param name="newSignature">Anything that a live meter cannot keep unchanged for long.</param>
    /// <param name="usualFrozenAfterMs">How long that is, unless the site file says; 0 if this sample cannot show it.</param>
    protected void Offer(long deviationMhz, double newSignature, int usualFrozenAfterMs, long takenMs)
    {
        if (newSignature != signature || signatureSinceMs == Unknown.Wide)
        {
            signature = newSignature;
            signatureSinceMs = takenMs;
        }

        var frozenAfterMs = settings.FrozenAfterMs == Unknown.Value ? usualFrozenAfterMs : settings.FrozenAfterMs;
        if (Whole.Abs(deviationMhz) > WidestDeviationMhz)
        {
            Disqualify("it reads outside 45 to 55 Hz");
        }
        else if (frozenAfterMs > 0 && takenMs - signatureSinceMs >= frozenAfterMs)
        {
            Disqualify("its reading has stopped moving");
        }
        else
        {
            Rejection = null;
            DeviationMhz = (int)deviationMhz;
            SampleMs = takenMs;
            StaleAtMs = takenMs + settings.StaleAfterMs;
            Samples++;
            Listener?.Noted(SampleKind.Frequency, Number, takenMs, DeviationMhz);
        }
    }

    /// <summary>The meter itself says something impossible, so its earlier sample is not held either.</summary>
    protected void Disqualify(string reason)
    {
        Rejection = reason;
        StaleAtMs = 0;
    }
}
