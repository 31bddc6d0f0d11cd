namespace FcrController.Judge.Delivery;

/// <summary>Alert State, worked out from a trace's frequency (explanatory note, footnote 4).</summary>
internal sealed class GridState
{
    private long? beyondHalfSince;
    private long? lastTicks;

    /// <summary>When the present deviation of 50 mHz or more began.</summary>
    public long? DeviationSince { get; private set; }

    /// <summary>That deviation was already under way when the rows began, so it may be older than it looks.</summary>
    public bool DeviationIsOfUnknownAge { get; private set; }

    public bool Alert { get; private set; }

    public long? AlertEndedTicks { get; private set; }

    public int AlertCount { get; private set; }

    /// <summary>The newest row is the first, or the first after a gap too long to bridge.</summary>
    public bool JustResumed { get; private set; }

    public void Observe(long ticks, double deviationMhz)
    {
        JustResumed = !(ticks - lastTicks <= Contract.LongestBridgedGap.Ticks);
        var sizeMhz = Math.Abs(Exact.WholeMhz(deviationMhz));
        if (JustResumed || sizeMhz < Contract.StandardRangeMhz)
        {
            EndDeviation(ticks);
        }

        lastTicks = ticks;
        if (sizeMhz < Contract.StandardRangeMhz)
        {
            return;
        }

        if (DeviationSince is null)
        {
            (DeviationSince, DeviationIsOfUnknownAge) = (ticks, JustResumed);
        }

        beyondHalfSince = sizeMhz >= Contract.HalfActivationMhz ? beyondHalfSince ?? ticks : null;
        if (!Alert && (sizeMhz > Contract.FullActivationMhz || ticks - DeviationSince >= Contract.StandardRangeAlert.Ticks
            || ticks - beyondHalfSince >= Contract.HalfActivationAlert.Ticks))
        {
            Alert = true;
            AlertCount++;
        }
    }

    private void EndDeviation(long ticks)
    {
        if (Alert)
        {
            (Alert, AlertEndedTicks) = (false, ticks);
        }

        (DeviationSince, beyondHalfSince, DeviationIsOfUnknownAge) = (null, null, false);
    }
}
