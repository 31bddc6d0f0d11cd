using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>
/// A start-up value that the device has shown, and that then changes, was changed by somebody who has taken local control.
/// </summary>
internal sealed class TakeOverWatch
{
    /// <summary>A value that we did not write may come from a gateway's cache, and be gone once that is renewed.</summary>
    private const int LongestCacheMs = 30_000;

    /// <summary>A bit for each start-up value that the device has shown on this connection.</summary>
    private long shown;
    private long connectedMs;

    /// <summary>This outlasts the connection, or we would override that somebody.</summary>
    public bool TakenOver { get; private set; }

    /// <summary>After a new connection a wrong value may be the default of a device that has rebooted.</summary>
    public void Restart(long nowMs)
    {
        shown = 0;
        connectedMs = nowMs;
    }

    /// <param name="hasWritten">The device has acknowledged a start-up value on this connection.</param>
    public void Review(PointSet points, bool hasWritten, long nowMs)
    {
        var wasReallyThere = hasWritten || nowMs - connectedMs >= LongestCacheMs;
        var anyRead = false;
        var changed = false;
        var bit = 1L;
        for (var point = points.First(Role.StartUp); point != null; point = point.NextInRole)
        {
            if (point.Known)
            {
                var showsValue = point.Shows(point.Entry.Value);
                anyRead = true;
                changed |= !showsValue && (TakenOver || (wasReallyThere && (shown & bit) != 0));
                shown = showsValue ? shown | bit : shown & ~bit;
            }

            bit <<= 1;
        }

        if (anyRead)
        {
            TakenOver = changed;
        }
    }
}
