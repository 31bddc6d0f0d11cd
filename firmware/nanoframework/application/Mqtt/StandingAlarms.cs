using System.Collections;
using FcrController.Site.Alarms;
using FcrController.Site.Messages;

namespace FcrController.Board.Mqtt;

/// <summary>The active alarms, for the retained status. The control thread replaces the list whole, so no reader holds it up.</summary>
internal sealed class StandingAlarms
{
    private ArrayList standing = [];

    /// <summary>Rises with each change.</summary>
    public int Revision { get; private set; }

    public void Follow(Alarm alarm, long utcMs)
    {
        ArrayList changed = [];
        foreach (Raised raised in standing)
        {
            if (raised.Alarm != alarm)
            {
                changed.Add(raised);
            }
        }

        if (alarm.Active)
        {
            changed.Add(new Raised(alarm, utcMs));
        }

        standing = changed;
        Revision++;
    }

    public JsonWriter Write(JsonWriter json)
    {
        json.OpenList("alarms");
        foreach (Raised raised in standing)
        {
            var alarm = raised.Alarm;
            EventMessage.WriteStandingAlarm(json.Open(), alarm.Name, alarm.Subject, raised.SinceUtcMs, alarm.Detail, alarm.Advice).Close();
        }

        return json.CloseList();
    }

    private sealed class Raised(Alarm alarm, long sinceUtcMs)
    {
        public Alarm Alarm { get; } = alarm;

        public long SinceUtcMs { get; } = sinceUtcMs;
    }
}
