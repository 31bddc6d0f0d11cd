using FcrController.Core.Schedules;
using FcrController.Site.Messages;

namespace FcrController.Pool.Cover;

/// <summary>A volume for some whole quarter-hours.</summary>
internal readonly record struct Period(long StartUtcMs, long EndUtcMs, int VolumeW)
{
    private static readonly Comparer<Period> ByEnd = Comparer<Period>.Create((one, other) => one.EndUtcMs.CompareTo(other.EndUtcMs));

    public static Period[] AllOf(Timetable table) =>
        Joined(Enumerable.Range(0, table.Count).Select(at => new Period(table.StartUtcMs(at), table.EndUtcMs(at), table.PowerW(at))));

    /// <summary>Leaves out periods without volume, and joins neighbours with the same. They must come in order.</summary>
    public static Period[] Joined(IEnumerable<Period> periods)
    {
        List<Period> joined = [];
        foreach (var period in periods.Where(period => period.VolumeW != 0))
        {
            if (joined is [.., var last] && last.EndUtcMs == period.StartUtcMs && last.VolumeW == period.VolumeW)
            {
                joined[^1] = last with { EndUtcMs = period.EndUtcMs };
            }
            else
            {
                joined.Add(period);
            }
        }

        return [.. joined];
    }

    /// <summary>Its place among periods in order of time; their count if all have ended.</summary>
    public static int FirstEndingAfter(Period[] periods, long utcMs)
    {
        var place = Array.BinarySearch(periods, new Period(0, utcMs, 0), ByEnd);
        return place >= 0 ? place + 1 : ~place;
    }

    public static JsonWriter WriteList(JsonWriter json, string? name, IEnumerable<Period> periods)
    {
        json.OpenList(name);
        foreach (var period in periods)
        {
            period.WriteMembers(json.Open()).Close();
        }

        return json.CloseList();
    }

    public bool Holds(long utcMs) => utcMs >= StartUtcMs && utcMs < EndUtcMs;

    public JsonWriter WriteMembers(JsonWriter json) => json.Time("start", StartUtcMs).Time("end", EndUtcMs).Megawatts("mw", VolumeW);
}
