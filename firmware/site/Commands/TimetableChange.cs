using FcrController.Core;
using FcrController.Core.Schedules;

namespace FcrController.Site.Commands;

/// <summary>In which quarter-hours, from now on, a new timetable gives another power than the old one.</summary>
internal sealed class TimetableChange
{
    public TimetableChange(Timetable before, Timetable after, long nowUtcMs)
    {
        var quarter = QuarterHour.At(nowUtcMs);
        Cursor old = new(before), next = new(after);
        while (quarter < int.MaxValue)
        {
            var differs = old.MoveTo(quarter) != next.MoveTo(quarter);
            var end = Whole.Min(old.SteadyUntil, next.SteadyUntil);
            if (differs)
            {
                if (Quarters == 0)
                {
                    FirstUtcMs = QuarterHour.StartUtcMs(quarter);
                    FirstBeforeW = old.PowerW;
                    FirstAfterW = next.PowerW;
                }

                Quarters += end - quarter;
            }

            quarter = end;
        }
    }

    public int Quarters { get; }

    /// <summary>The start of the first quarter-hour that changes.</summary>
    public long FirstUtcMs { get; } = Unknown.Wide;

    public int FirstBeforeW { get; }

    public int FirstAfterW { get; }

    /// <summary>Walks forward through a table, from one change of power to the next.</summary>
    private sealed class Cursor(Timetable table)
    {
        private int period;

        public int PowerW { get; private set; }

        /// <summary>The quarter-hour at which the power may next change.</summary>
        public int SteadyUntil { get; private set; }

        /// <summary>Returns the power there.</summary>
        public int MoveTo(int quarter)
        {
            while (SteadyUntil <= quarter)
            {
                var start = period < table.Count ? (int)(table.StartUtcMs(period) / Contract.QuarterHourMs) : int.MaxValue;
                if (start > quarter)
                {
                    PowerW = 0;
                    SteadyUntil = start;
                }
                else
                {
                    PowerW = table.PowerW(period);
                    SteadyUntil = (int)(table.EndUtcMs(period++) / Contract.QuarterHourMs);
                }
            }

            return PowerW;
        }
    }
}
