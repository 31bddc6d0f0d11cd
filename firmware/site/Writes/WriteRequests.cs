using System;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>Turns a device's writes into requests on one connection, and learns which requests the device accepts.</summary>
internal sealed class WriteRequests
{
    private readonly RegisterWrite[] all;
    private bool useSingleWrite;
    private RegisterWrite? lowestUnderWay;
    private int writesUnderWay;

    public WriteRequests(PointSet points, DeviceMap map)
    {
        useSingleWrite = map.PrefersSingleWrites;
        var writes = new RegisterWrite[points.Points.Length];
        var count = 0;
        foreach (var point in points.Points)
        {
            if (point.Entry.IsWrite)
            {
                writes[count++] = new RegisterWrite(point);
            }
        }

        all = First(count, writes);
        foreach (var lower in all)
        {
            foreach (var upper in all)
            {
                if (Adjoin(lower, upper))
                {
                    lower.Above = upper;
                    upper.Below = lower;
                }
            }
        }
    }

    public delegate bool Filter(RegisterWrite write);

    /// <summary>Adjoining writes still go in one request.</summary>
    public bool Merges = true;

    /// <summary>In the map's order.</summary>
    public RegisterWrite[] Where(Filter wanted)
    {
        var found = new RegisterWrite[all.Length];
        var count = 0;
        foreach (var write in all)
        {
            if (wanted(write))
            {
                found[count++] = write;
            }
        }

        return First(count, found);
    }

    /// <summary>Sends a write, with all its neighbours that are due.</summary>
    public void Prepare(RegisterWrite write, Transaction transaction)
    {
        var lowest = write;
        while (Merges && lowest.Below is { Due: true } below)
        {
            lowest = below;
        }

        lowestUnderWay = lowest;
        var registers = transaction.Values;
        var count = lowest.Leave(registers, 0);
        writesUnderWay = 1;
        for (var next = lowest.Above; Merges && next != null && next.Due; next = next.Above)
        {
            count += next.Leave(registers, count);
            writesUnderWay++;
        }

        transaction.Set(lowest.Point.Unit, count == 1 && useSingleWrite ? Pdu.WriteSingle : Pdu.WriteMultiple, lowest.Point.Address, count);
    }

    /// <summary>False if the request was refused for its form, which says nothing about its writes: they are due again.</summary>
    public bool Complete(Transaction transaction, int outcome, long nowMs)
    {
        // Some devices refuse a request that touches a point they lack, so from now on each goes by itself.
        var split = writesUnderWay > 1 && outcome is >= Outcome.IllegalFunction and <= Outcome.DeviceFailure;
        Merges &= !split;
        useSingleWrite ^= outcome == Outcome.IllegalFunction && transaction.Count == 1;
        var write = lowestUnderWay;
        for (var left = writesUnderWay; left > 0 && write != null; left--)
        {
            if (split)
            {
                write.Due = true;
            }
            else
            {
                write.Finish(outcome, nowMs);
            }

            write = write.Above;
        }

        return !split;
    }

    private static bool Adjoin(RegisterWrite lower, RegisterWrite upper) =>
        lower.Point.EndAddress == upper.Point.Address && lower.Point.Unit == upper.Point.Unit
        && lower.Role != Role.Release && upper.Role != Role.Release;

    private static RegisterWrite[] First(int count, RegisterWrite[] writes)
    {
        var first = new RegisterWrite[count];
        Array.Copy(writes, first, count);
        return first;
    }
}
