using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Ports;

namespace FcrController.Simulation.Tests.World;

/// <summary>
/// All that the site tells the outside: records, alarms, orders and pins. It fails if an alarm is raised or cleared twice.
/// </summary>
internal sealed class Witness : ISiteListener, ISitePins
{
    private readonly HashSet<(string Name, string Subject)> active = [];

    public event Action<SiteRecord>? RecordTaken;

    public event Action<long, int>? BlockWasOrdered;

    public event Action<TestEnding>? TestHasEnded;

    public event Action<Alarm>? AlarmHasChanged;

    public SiteRecord Last { get; private set; }

    public IReadOnlyCollection<(string Name, string Subject)> Alarms => active;

    /// <summary>Each as "name" and as "name subject".</summary>
    public IEnumerable<string> Active => active.SelectMany(alarm => new[] { alarm.Name, $"{alarm.Name} {alarm.Subject}" });

    public List<string> Raised { get; } = [];

    public List<(long StartUtcMs, int PowerW)> Ordered { get; } = [];

    public List<(long StartUtcMs, long MissingJ)> Undelivered { get; } = [];

    public List<TestEnding> TestEndings { get; } = [];

    public bool Enabled { get; set; } = true;

    public (bool Delivering, bool ReserveMode, bool Alarm, bool Heartbeat) Pins { get; private set; }

    public bool HasAny(params ReadOnlySpan<string> names)
    {
        foreach (var (name, _) in active)
        {
            if (names.Contains(name))
            {
                return true;
            }
        }

        return false;
    }

    public void ForgetAlarms() => active.Clear();

    public void Recorded(ref SiteRecord record)
    {
        Last = record;
        RecordTaken?.Invoke(record);
    }

    public void AlarmChanged(Alarm alarm)
    {
        var key = (alarm.Name, alarm.Subject);
        Assert.True(alarm.Active ? active.Add(key) : active.Remove(key), $"{key} was raised or cleared twice");
        if (alarm.Active)
        {
            Raised.Add(alarm.Name);
        }

        AlarmHasChanged?.Invoke(alarm);
    }

    public void BlockOrdered(long startUtcMs, int powerW)
    {
        Ordered.Add((startUtcMs, powerW));
        BlockWasOrdered?.Invoke(startUtcMs, powerW);
    }

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ) => Undelivered.Add((startUtcMs, missingJ));

    public void TestEnded(TestRequest test, TestEnding ending)
    {
        TestEndings.Add(ending);
        TestHasEnded?.Invoke(ending);
    }

    public void Show(bool delivering, bool reserveMode, bool alarm, bool heartbeat) => Pins = (delivering, reserveMode, alarm, heartbeat);
}
