using System.Collections.Immutable;
using FcrController.Site.Messages;

namespace FcrController.Journal.Events;

/// <summary>A copy of an alarm at the moment it changed.</summary>
internal sealed record AlarmState(string Name, string Subject, string Detail, string Advice, long UtcMs)
{
    public string Explanation => Detail.Length == 0 ? Advice : $"{Advice} ({Detail})";
}

/// <summary>The alarms that stand: the control loop's, and those of the parts around it.</summary>
internal sealed class ActiveAlarms(EventLog events)
{
    private readonly Lock changing = new();
    private volatile ImmutableList<AlarmState> all = [];

    /// <summary>Oldest first. It is another object after each change.</summary>
    public ImmutableList<AlarmState> All => all;

    /// <param name="writeMore">Adds members to an alarm.</param>
    public static JsonWriter Write(JsonWriter json, IEnumerable<AlarmState> alarms, Action<AlarmState>? writeMore = null)
    {
        json.OpenList("alarms");
        foreach (var alarm in alarms)
        {
            EventMessage.WriteStandingAlarm(json.Open(), alarm.Name, alarm.Subject, alarm.UtcMs, alarm.Detail, alarm.Advice);
            writeMore?.Invoke(alarm);
            json.Close();
        }

        return json.CloseList();
    }

    /// <summary>Clears an alarm that an earlier run left raised, unless it stands again and will be cleared in its turn.</summary>
    public void ClearLeftOver(string name, string subject, string advice)
    {
        lock (changing)
        {
            if (!all.Exists(alarm => alarm.Name == name && alarm.Subject == subject))
            {
                events.AlarmChanged(new AlarmState(name, subject, "the program has restarted", advice, events.NowUtcMs), active: false);
            }
        }
    }

    public void Set(OwnAlarm alarm, bool active, string detail = "") =>
        Set(new AlarmState(alarm.Name, alarm.Subject, detail, alarm.Advice, events.NowUtcMs), active);

    public void Set(AlarmState alarm, bool active)
    {
        lock (changing)
        {
            var standing = all.Find(other => other.Name == alarm.Name && other.Subject == alarm.Subject);
            if (active != (standing is not null))
            {
                all = standing is null ? all.Add(alarm) : all.Remove(standing);
                events.AlarmChanged(alarm, active);
            }
        }
    }
}
