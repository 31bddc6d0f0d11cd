using System;
using FcrController.Core;

namespace FcrController.Site.Registers;

/// <summary>The entries of a map that a device turned out to have, and the reads that fetch them.</summary>
internal sealed class PointSet
{
    private readonly Point?[] firstInRole = new Point?[RoleKinds.MostRoles];

    /// <summary>No points: a device that is not connected.</summary>
    public PointSet()
    {
        Points = new Point[0];
        Blocks = new ReadBlock[0];
    }

    /// <param name="readSetpoint">Also read a setpoint outside a SunSpec model, where that may not be allowed.</param>
    public PointSet(DeviceMap map, int unit, SunSpecChain? chain, ReadPace pace, bool readSetpoint)
    {
        var points = new Point[map.Entries.Length];
        var count = 0;
        foreach (var entry in map.Entries)
        {
            var model = 0;
            var modelAddress = entry.Model == 0 || chain == null ? 0 : Locate(entry, chain, out model);
            if (modelAddress >= 0)
            {
                points[count++] = new Point(entry, entry.Unit == MapEntry.NotGiven ? unit : entry.Unit, model, modelAddress)
                {
                    ValueIsRead = IsRead(entry, readSetpoint),
                };
            }
            else if (entry.Optional)
            {
                LacksOptionalModel = true;
            }
            else
            {
                MissingModel = entry.Model;
            }
        }

        Points = new Point[count];
        Array.Copy(points, Points, count);
        Blocks = PlanReads(Points, pace);
        for (var i = count - 1; i >= 0; i--)
        {
            var point = Points[i];
            point.NextInRole = firstInRole[(int)point.Role];
            firstInRole[(int)point.Role] = point;
            if (point.Entry.IsSetpoint && point.HasScaleFactor)
            {
                ScaledSetpoint = point;
            }
        }
    }

    public Point[] Points { get; }

    public ReadBlock[] Blocks { get; }

    /// <summary>The setpoint, if it has a scale factor.</summary>
    public readonly Point? ScaledSetpoint;

    /// <summary>A SunSpec model that the map needs and the device lacks; 0 if none.</summary>
    public int MissingModel { get; }

    public bool LacksOptionalModel { get; }

    /// <summary>The first point in this role; <see cref="Point.NextInRole"/> leads to the others.</summary>
    public Point? First(Role role) => firstInRole[(int)role];

    /// <summary>The first point in this role that has a value.</summary>
    public Point? Known(Role role)
    {
        var point = firstInRole[(int)role];
        while (point != null && !point.Known)
        {
            point = point.NextInRole;
        }

        return point;
    }

    /// <summary>The sum of the power readings, if all are known and none is older than the given time.</summary>
    public int PowerW(long oldestMs)
    {
        var point = firstInRole[(int)Role.Power];
        var reversal = firstInRole[(int)Role.PowerReversed];
        if (point == null || (reversal != null && !reversal.Known))
        {
            return Unknown.Value;
        }

        var sumW = 0.0;
        for (; point != null; point = point.NextInRole)
        {
            if (!point.Known || point.ReadAtMs < oldestMs)
            {
                return Unknown.Value;
            }

            sumW += point.Value;
        }

        // Small enough to add and subtract, and large enough to be seen as nonsense.
        const int LargestW = 2 * ControllerSettings.LargestPowerW;
        var sizeW = sumW < 0 ? -sumW : sumW;
        var wholeW = sizeW > LargestW ? LargestW : (int)(sizeW + 0.5);
        return (sumW < 0) != (reversal != null && reversal.Holds) ? -wholeW : wholeW;
    }

    /// <summary>Within a SunSpec model a read costs nothing more, and shows whether the device implements the point.</summary>
    private static bool IsRead(MapEntry entry, bool readSetpoint) =>
        !entry.IsWrite || entry.ReadBack || entry.InFlash
        || (entry.IsSetpoint && (readSetpoint || entry.Model != 0))
        || (entry.Role is Role.Heartbeat or Role.Padding && entry.Optional && entry.Model != 0);

    private static int Locate(MapEntry entry, SunSpecChain chain, out int model)
    {
        var lastOffset = Whole.Max(entry.Address + entry.Registers - 1, entry.ScaleFactorAddress);
        model = entry.Model;
        var address = chain.Locate(model, lastOffset, entry.Instance);
        for (var i = 0; address < 0 && entry.OtherModels != null && i < entry.OtherModels.Length; i++)
        {
            model = entry.OtherModels[i];
            address = chain.Locate(model, lastOffset, entry.Instance);
        }

        return address;
    }

    private static ReadBlock[] PlanReads(Point[] points, ReadPace pace)
    {
        var blocks = new ReadBlock[points.Length];
        var count = 0;
        foreach (var point in points)
        {
            var periodMs = pace.PeriodMs(point.Role);
            var placed = !point.ValueIsRead && !point.HasScaleFactor;
            for (var i = 0; !placed; i++)
            {
                if (i == count)
                {
                    blocks[count++] = new ReadBlock(point);
                }

                placed = blocks[i].TryAdd(point, periodMs);
            }
        }

        var planned = new ReadBlock[count];
        Array.Copy(blocks, planned, count);
        return planned;
    }
}
