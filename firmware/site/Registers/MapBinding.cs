using FcrController.Core;
using FcrController.Site.Settings;

namespace FcrController.Site.Registers;

/// <summary>
/// Which of a map's alternatives fits a device, and its points there. Both outlast the connection: a zero must go where the setpoint
/// went, and a new reading is weighed against the ones before.
/// </summary>
internal sealed class MapBinding(DeviceSettings settings, SunSpecChain? chain, ReadPace pace)
{
    private PointSet? points;
    private string layout = "";

    public DeviceMap Map { get; private set; } = settings.Map;

    /// <summary>When the device's models were first seen to lie as they do.</summary>
    public long LayoutSinceMs { get; private set; }

    /// <summary>True if the device implements every register of the setpoint, as far as it can be read.</summary>
    public static bool ImplementsSetpoint(PointSet points)
    {
        foreach (var point in points.Points)
        {
            if (point.Entry.IsSetpoint && (point.ScaleFactor == Unknown.Value || (point.Entry.ReadBack && !point.EverKnown)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The points of the first alternative that has its models; if none has, of the first of all, which says what is missing.
    /// </summary>
    public PointSet Bind(bool readSetpoint, long nowMs)
    {
        if (chain != null && chain.Layout != layout)
        {
            layout = chain.Layout;
            LayoutSinceMs = nowMs;
            points = null;
        }

        if (points == null && !TryFrom(Map, readSetpoint) && !TryFrom(settings.Map, readSetpoint))
        {
            Map = settings.Map;
        }

        return points ??= new PointSet(Map, settings.Unit, chain, pace, readSetpoint);
    }

    /// <summary>Gives up the present alternative. False if no other is left; the next attempt then starts from the first.</summary>
    public bool MoveOn(bool readSetpoint)
    {
        points = null;
        if (TryFrom(Map.Alternative, readSetpoint))
        {
            return true;
        }

        Map = settings.Map;
        return false;
    }

    private bool TryFrom(DeviceMap? first, bool readSetpoint)
    {
        for (var map = first; map != null; map = map.Alternative)
        {
            var found = new PointSet(map, settings.Unit, chain, pace, readSetpoint);
            if (found.MissingModel == 0 && found.Blocks.Length > 0)
            {
                Map = map;
                points = found;
                return true;
            }
        }

        return false;
    }
}
