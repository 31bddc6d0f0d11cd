using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Site.Alarms;
using FcrController.Site.Commands;

namespace FcrController.Site.Messages;

/// <summary>What happens once, as JSON. Each method appends one object; <c>utcMs</c> is when it happened.</summary>
internal static class EventMessage
{
    public static void WriteAlarm(MessageBuffer buffer, long utcMs, Alarm alarm) =>
        WriteAlarm(buffer, utcMs, alarm.Name, alarm.Subject, alarm.Active, alarm.Detail, alarm.Advice);

    public static void WriteAlarm(
        MessageBuffer buffer, long utcMs, string name, string subject, bool active, string detail, string advice) =>
        Open(buffer, utcMs, "alarm")
            .Text("name", name).Text("subject", subject).Flag("active", active).Text("detail", detail).Text("advice", advice).Close();

    /// <summary>The members of an alarm that stands, as a status lists it.</summary>
    public static JsonWriter WriteStandingAlarm(
        JsonWriter json, string name, string subject, long sinceUtcMs, string detail, string advice) =>
        json.Text("name", name).Text("subject", subject).Time("since", sinceUtcMs).Text("detail", detail).Text("advice", advice);

    public static void WriteBlockOrdered(MessageBuffer buffer, long utcMs, long startUtcMs, int powerW) =>
        Block(Open(buffer, utcMs, "block_ordered"), startUtcMs, powerW).Close();

    public static void WriteBlockUndelivered(MessageBuffer buffer, long utcMs, long startUtcMs, int powerW, long missingJ) =>
        Block(Open(buffer, utcMs, "block_undelivered"), startUtcMs, powerW).MegawattHours("missing_mwh", missingJ).Close();

    public static void WriteTestEnded(MessageBuffer buffer, long utcMs, TestRequest test, TestEnding ending) =>
        WriteTestMembers(Open(buffer, utcMs, "test_ended"), test).Text("ending", Names.Of(ending)).Close();

    /// <summary>The id is null for a command that came without one, or whose id could not be read.</summary>
    public static void WriteAcknowledgement(MessageBuffer buffer, long utcMs, string? id, CommandResult result) =>
        WriteResultMembers(Open(buffer, utcMs, "ack").Text("id", id), result).Close();

    /// <summary>The answer to a command, by whatever route it came.</summary>
    public static JsonWriter WriteResultMembers(JsonWriter json, CommandResult result)
    {
        json.Text("status", Names.Of(result.Status)).Text("message", result.Message);
        return result.CoveredUntilUtcMs == Unknown.Wide ? json : json.Time("covered_until", result.CoveredUntilUtcMs);
    }

    /// <summary>The members with which the test could be asked for again.</summary>
    public static JsonWriter WriteTestMembers(JsonWriter json, TestRequest test) => json
        .Text("kind", Names.Of(test.Kind))
        .Time("signal", test.SignalUtcMs)
        .Time("start", test.StartUtcMs)
        .Megawatts("mw", test.VolumeW)
        .Text("direction", test.Kind != TestKind.Energy ? null : test.Upward ? "up" : "down")
        .Number("rest_seconds", test.Kind == TestKind.Prequalification ? test.RestMs : Unknown.Wide, Scaled.Thousandths);

    /// <summary>A list of the first periods that end after a time.</summary>
    public static JsonWriter WritePeriods(JsonWriter json, string? name, Timetable table, long afterUtcMs, int most)
    {
        json.OpenList(name);
        for (var period = 0; period < table.Count && most > 0; period++)
        {
            if (table.EndUtcMs(period) > afterUtcMs)
            {
                Period(json.Open(), table.StartUtcMs(period), table.EndUtcMs(period), table.PowerW(period)).Close();
                most--;
            }
        }

        return json.CloseList();
    }

    public static JsonWriter Open(MessageBuffer buffer, long utcMs, string kind) =>
        new JsonWriter(buffer).Open().Time("time_utc", utcMs).Text("event", kind);

    private static JsonWriter Block(JsonWriter json, long startUtcMs, int powerW) =>
        Period(json, startUtcMs, startUtcMs + Contract.QuarterHourMs, powerW).Text("side", powerW > 0 ? "buy" : "sell");

    private static JsonWriter Period(JsonWriter json, long startUtcMs, long endUtcMs, int powerW) =>
        json.Time("start", startUtcMs).Time("end", endUtcMs).Megawatts("mw", powerW);
}
