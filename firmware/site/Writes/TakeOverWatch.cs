using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>
/// A start-up value that the device has shown, and that then changes, was changed by somebody who has taken local control.
/// </summary>
internal sealed class TakeOverWatch
{
    /// <summary>A bit for each start-up value that the device has shown on this connection.</summary>
    private long shown;

    /// <summary>This outlasts the connection, or we would override that somebody.</summary>
    public bool TakenOver { get; private set; }

    /// <summary>After a new connection a wrong value may be the default of a device that has rebooted.</summary>
    public void Restart() => shown = 0;

    public void Review(PointSet points)
    {
        var anyRead = false;
        var changed = false;
        var bit = 1L;
        for (var point = points.First(Role.StartUp); point != null; point = point.NextInRole)
        {
            if (point.Known)
            {
                var showsValue = point.Shows(point.Entry.Value);
                anyRead = true;
                changed |= !showsValue && (TakenOver || (shown & bit) != 0);
                shown |= showsValue ? bit : 0;
            }

            bit <<= 1;
        }

        if (anyRead)
        {
            TakenOver = changed;
        }
    }
}
