using FcrController.Site.Ports;

namespace FcrController.Site.Alarms;

/// <summary>
/// The alarms of one part of the site. Each is made when its condition first shows, and tells the listener of each change.
/// </summary>
internal sealed class AlarmBoard(string subject, ISiteListener listener)
{
    /// <summary>By kind; null while there is nothing to remember, which makes a healthy site cheap to watch.</summary>
    private readonly Alarm?[] alarms = new Alarm?[AlarmCatalog.MostKinds];
    private int active;
    private int remembered;

    public bool AnyActive => active > 0;

    /// <summary>No condition has shown lately, so a caller that knows of none need not report that.</summary>
    public bool IsClean => remembered == 0;

    public void Set(AlarmKind kind, bool condition, long nowMs, string detail = "")
    {
        if (condition || alarms[(int)kind] != null)
        {
            Follow(kind, condition, nowMs, detail);
        }
    }

    private void Follow(AlarmKind kind, bool condition, long nowMs, string detail)
    {
        var alarm = alarms[(int)kind];
        if (alarm == null)
        {
            alarm = alarms[(int)kind] = new Alarm(kind, subject);
            remembered++;
        }

        if (alarm.Follow(condition, nowMs))
        {
            if (alarm.Active)
            {
                alarm.Detail = detail;
            }

            active += alarm.Active ? 1 : -1;
            listener.AlarmChanged(alarm);
        }

        if (alarm.IsClean)
        {
            alarms[(int)kind] = null;
            remembered--;
        }
    }
}
