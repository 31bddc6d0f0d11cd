using FcrController.Core;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;

namespace FcrController.Site.Commands;

/// <summary>What the provider has told the site and that stands until replaced, across restarts too.</summary>
internal sealed class Instructions
{
    private const int BytesPerPeriod = 12;

    public Timetable Schedule { get; set; } = new(0);

    public Timetable Blocks { get; set; } = new(0);

    public bool InService { get; set; } = true;

    public int SavedBytes => 9 + (BytesPerPeriod * (Schedule.Count + Blocks.Count));

    /// <summary>What stands now, for another thread. A timetable never changes once it is here.</summary>
    public Instructions Copy() => new() { Schedule = Schedule, Blocks = Blocks, InService = InService };

    public void Save(StateWriter state)
    {
        state.Write(InService);
        Save(Schedule, state);
        Save(Blocks, state);
    }

    public void Restore(StateReader state)
    {
        InService = state.ReadBool();
        Schedule = ReadTimetable(state);
        Blocks = ReadTimetable(state);
    }

    private static void Save(Timetable table, StateWriter state)
    {
        state.Write(table.Count);
        for (var period = 0; period < table.Count; period++)
        {
            state.Write(QuarterHour.At(table.StartUtcMs(period)));
            state.Write(QuarterHour.At(table.EndUtcMs(period)));
            state.Write(table.PowerW(period));
        }
    }

    private static Timetable ReadTimetable(StateReader state)
    {
        var count = state.ReadCount();
        var table = new Timetable(count);
        for (var period = 0; period < count; period++)
        {
            var first = state.ReadInt();
            var end = state.ReadInt();
            var powerW = Whole.Max(state.ReadInt(), -ControllerSettings.LargestPowerW);
            if (first >= 0 && end > first)
            {
                table.TryAdd(QuarterHour.StartUtcMs(first), QuarterHour.StartUtcMs(end), powerW);
            }
        }

        return table;
    }
}
