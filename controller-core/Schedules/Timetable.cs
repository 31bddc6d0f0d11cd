using System;

namespace FcrController.Core.Schedules;

/// <summary>A power for each quarter-hour, and 0 where none is given: a schedule of volumes, or the provider's traded blocks.</summary>
public sealed class Timetable
{
    private readonly int[] firstQuarters;
    private readonly int[] endQuarters;
    private readonly int[] powersW;

    /// <summary>Makes an empty table with room for some periods.</summary>
    public Timetable(int capacity)
    {
        firstQuarters = new int[capacity];
        endQuarters = new int[capacity];
        powersW = new int[capacity];
    }

    public int Count { get; private set; }

    /// <summary>
    /// Adds a period in any order. False, and nothing changes, if it overlaps another. Its ends are whole quarter-hours,
    /// which are the same instants in UTC as in Brussels.
    /// </summary>
    public bool TryAdd(long startUtcMs, long endUtcMs, int powerW)
    {
        if (!QuarterHour.IsBoundary(startUtcMs) || !QuarterHour.IsBoundary(endUtcMs) || endUtcMs <= startUtcMs || Count == powersW.Length)
        {
            throw new ArgumentException("A period runs forward from one quarter-hour to another, and the table must have room for it.");
        }

        var first = QuarterHour.At(startUtcMs);
        var end = QuarterHour.At(endUtcMs);

        // Periods usually come in order, and on a board the search is dear.
        var place = Count == 0 || endQuarters[Count - 1] <= first ? Count : FirstEndingAfter(first);
        if (place < Count && firstQuarters[place] < end)
        {
            return false;
        }

        for (var i = Count++; i > place; i--)
        {
            Put(i, firstQuarters[i - 1], endQuarters[i - 1], powersW[i - 1]);
        }

        Put(place, first, end, powerW);
        return true;
    }

    public long StartUtcMs(int period) => QuarterHour.StartUtcMs(firstQuarters[period]);

    public long EndUtcMs(int period) => QuarterHour.StartUtcMs(endQuarters[period]);

    public int PowerW(int period) => powersW[period];

    internal int PowerInQuarterW(int quarter)
    {
        var period = FirstEndingAfter(quarter);
        return period < Count && firstQuarters[period] <= quarter ? powersW[period] : 0;
    }

    private void Put(int period, int firstQuarter, int endQuarter, int powerW)
    {
        firstQuarters[period] = firstQuarter;
        endQuarters[period] = endQuarter;
        powersW[period] = powerW;
    }

    private int FirstEndingAfter(int quarter)
    {
        var low = 0;
        var high = Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (endQuarters[middle] > quarter)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
