using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>What stands between a power and the line.</summary>
internal enum FactorCheck
{
    /// <summary>The setpoint's scale factor is fresh, or it has none.</summary>
    Write,
    ReadFirst,

    /// <summary>The newest reply showed another factor or another mode, which is not confirmed yet.</summary>
    Wait,
}

/// <summary>
/// Keeps the setpoint's scale factor fresh, since a write with an outdated one is ten times off. Most writes wait for a read of it.
/// The write for a sample does not: the factor is read just before that sample is due, unless this device has ever wavered.
/// </summary>
internal sealed class ScaleFactorWatch
{
    private const int ShortestPeriodMs = 200;
    private const int LongestPeriodMs = 2_500;
    private const int MarginMs = 25;

    private bool sampleWaits;
    private long roundTripMs;

    /// <summary>When to read ahead of the next sample.</summary>
    public long ReadAheadMs = long.MaxValue;

    public void NoteSample(Point? setpoint, long periodMs, long nowMs)
    {
        sampleWaits = true;
        var leadMs = (2 * roundTripMs) + MarginMs;
        var regular = setpoint != null && periodMs is >= ShortestPeriodMs and <= LongestPeriodMs && periodMs > 2 * leadMs;
        ReadAheadMs = regular ? nowMs + periodMs - leadMs : long.MaxValue;
    }

    public void NoteWrite() => sampleWaits = false;

    public void NoteReadAhead() => ReadAheadMs = long.MaxValue;

    public void NoteRoundTrip(long durationMs) => roundTripMs = durationMs;

    /// <summary>For a power other than zero that is about to be written.</summary>
    /// <param name="justRead">The request before this one read the factor for this very write.</param>
    public FactorCheck Check(Point? setpoint, bool justRead, long nowMs)
    {
        var factor = setpoint?.Factor;
        if (setpoint == null || factor == null)
        {
            return FactorCheck.Write;
        }

        if (factor.InDoubt)
        {
            return FactorCheck.Wait;
        }

        var fresh = justRead || setpoint.ReadAtMs == nowMs || (sampleWaits && !factor.HasWavered);
        return fresh ? FactorCheck.Write : FactorCheck.ReadFirst;
    }
}
