using System.Globalization;
using FcrController.CommandLine;
using FcrController.Site.Messages;
using Microsoft.Extensions.Logging;

namespace FcrController.Journal.Events;

/// <summary>Tells each event twice: as a line for the console, and as JSON for the journal and the broker.</summary>
internal sealed partial class EventLog(ILogger log, TimeProvider time)
{
    public event Action<EventEntry>? Happened;

    public long NowUtcMs => time.GetUtcNow().ToUnixTimeMilliseconds();

    public static string Local(long utcMs) => BrusselsTime.FormatLocal(DateTimeOffset.FromUnixTimeMilliseconds(utcMs));

    public static string Mw(long watts) => (watts / 1e6).ToString("0.######", CultureInfo.InvariantCulture);

    public void Started() => Add(EventKind.Started, LogLevel.Debug, "Started.", json => json.Text("version", Embedded.Version));

    public void AlarmChanged(AlarmState alarm, bool active) => Tell(
        EventKind.Alarm,
        active ? LogLevel.Warning : LogLevel.Information,
        active ? $"{alarm.Name} raised ({alarm.Subject}): {alarm.Explanation}" : $"{alarm.Name} cleared ({alarm.Subject}).",
        (buffer, _) => EventMessage.WriteAlarm(buffer, alarm.UtcMs, alarm.Name, alarm.Subject, active, alarm.Detail, alarm.Advice));

    public void Add(string kind, LogLevel level, string line, Action<JsonWriter> members) => Tell(kind, level, line, (buffer, nowMs) =>
    {
        var json = EventMessage.Open(buffer, nowMs, kind);
        members(json);
        json.Close();
    });

    /// <summary>For the console only. A device's or a broker's words cannot start a line of their own there.</summary>
    public void Say(LogLevel level, string line)
    {
        var plain = string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter));
        LogLine(level, plain);
    }

    public void Tell(string kind, LogLevel level, string line, Action<MessageBuffer, long> write)
    {
        var buffer = new MessageBuffer();
        var nowMs = NowUtcMs;
        write(buffer, nowMs);
        Happened?.Invoke(new EventEntry(nowMs, kind, buffer.Bytes[..buffer.Length]));
        Say(level, line);
    }

    [LoggerMessage("{Line}")]
    private partial void LogLine(LogLevel level, string line);
}
