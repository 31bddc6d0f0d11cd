using FcrController.Core;
using FcrController.Site;

namespace FcrController.Pool.Sites;

/// <summary>How much volume a working site can hold. The figure falls at once and rises slowly, so that noise moves no volume.</summary>
internal sealed class CapacityGauge(int ratingW)
{
    public const int RiseAfterMs = 20_000;

    /// <summary>Limits count in fiftieths of the rating, rounded down.</summary>
    public const int StepsPerRating = 50;

    private const int CeilingLastsMs = 10 * 60_000;

    /// <summary>A site takes 3 s to raise power_short and 2 s to clear it. Until then the alarm may be about its former volume.</summary>
    private const int AlarmLagMs = 4_000;

    private long ceilingEndsUtcMs;
    private int ceilingW;
    private long? risingSinceUtcMs;

    /// <summary>The volume that it can give both ways for the minimum activation period (Art. II.11.7).</summary>
    public int MostW { get; private set; }

    /// <summary>The volume that also leaves it a quarter more power and energy, with which to manage its SoC.</summary>
    public int ComfortableW { get; private set; }

    /// <summary>The site cannot hold this volume, and has not said what it can. Half of it is tried for a while.</summary>
    public void Halve(int volumeW, long nowUtcMs)
    {
        ceilingW = Math.Min(InSteps(volumeW / 2), CeilingW(nowUtcMs));
        ceilingEndsUtcMs = nowUtcMs + CeilingLastsMs;
    }

    public void Clear() => MostW = ComfortableW = 0;

    public void Measure(SiteEvidence evidence, SiteRecord record, long nowUtcMs)
    {
        if (evidence.FallsShort && record.VolumeW > 0 && evidence.VolumeAgeMs >= AlarmLagMs)
        {
            Halve(record.VolumeW, nowUtcMs);
        }

        var powerW = record.AvailableW == Unknown.Value ? int.MaxValue : record.AvailableW;
        var energyW = evidence.MarginJ * 1_000 / Contract.MinimumActivationMs ?? int.MaxValue;

        // A site that spends its energy on a frequency event or a test is doing its duty, and keeps its volume.
        var heldW = record.DeliversFcr ? Math.Min(record.VolumeW, ratingW) : 0;
        var byEnergyW = record.Band == BandState.Violated ? InSteps(energyW) : Math.Max(InSteps(energyW), heldW);
        var byPowerW = Math.Max(InSteps(powerW), powerW >= heldW ? heldW : 0);
        Follow(Math.Min(Math.Min(byPowerW, byEnergyW), CeilingW(nowUtcMs)), nowUtcMs);

        var withReserveW = InSteps(Math.Min(powerW, energyW) * 100 / Contract.PowerRatioPercent);
        ComfortableW = evidence.FallsShort ? 0 : Math.Min(withReserveW, MostW);
    }

    private int CeilingW(long nowUtcMs) => nowUtcMs < ceilingEndsUtcMs ? ceilingW : ratingW;

    private int InSteps(long powerW) => (int)(Math.Min(powerW, ratingW) * StepsPerRating / ratingW * ratingW / StepsPerRating);

    private void Follow(int measuredW, long nowUtcMs)
    {
        if (measuredW <= MostW || MostW == 0 || nowUtcMs - risingSinceUtcMs >= RiseAfterMs)
        {
            MostW = measuredW;
            risingSinceUtcMs = null;
        }
        else
        {
            risingSinceUtcMs ??= nowUtcMs;
        }
    }
}
