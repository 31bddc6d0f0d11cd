using System.Text.Json;
using FcrController.Web.Client;
using static FcrController.Shell.Words;

namespace FcrController.Shell;

/// <summary>The status in words: the headline, what needs attention, the readings, and then what is to come.</summary>
internal static class StatusText
{
    public static IEnumerable<string> Of(JsonElement status) =>
    [
        $"{status.Text("site")}: {status.Object("condition")?.Text("headline")}".TrimEnd(' ', ':'),
        .. Rows("Outage", status.Object("forced_outage") is { } outage ? Outage(outage) : []),
        .. status.List("alarms").SelectMany(alarm => Rows("Alarm", Alarm(alarm))),
        .. status.IsTrue("stale") ? Rows("STALE", Staleness(status)) : Readings(status),
        .. Rows("Test", status.Object("test") is { } test ? [Test(test) + Phase(status)] : []),
        .. Rows("Schedule", Schedule(status)),
        .. Rows("To trade", status.List("blocks").Select(Block)),
    ];

    private static string[] Outage(JsonElement outage) => [$"since {Time(outage.Time("since"))}", OutageCommand.Countdown(outage)];

    private static string[] Alarm(JsonElement alarm)
    {
        var detail = alarm.Text("detail") is { Length: > 0 } text ? $": {text}" : "";
        return [$"{alarm.Text("name")} ({alarm.Text("subject")}) since {Time(alarm.Time("since"))}{detail}", alarm.Text("advice") ?? ""];
    }

    private static string Staleness(JsonElement status) => status.Time("last_record_utc") is { } last
        ? $"the controller makes no records; the last was at {Time(last)}"
        : "the controller has made no record yet";

    private static IEnumerable<string> Readings(JsonElement status) =>
    [
        .. Rows("Time", Time(status.Time("time_utc"))),
        .. Rows("Mode", status.IsTrue("in_service") ? Spaced(status.Text("mode")) : "out of service"),
        .. Rows("Frequency", Figure(status.Number("frequency_hz"), 3, "Hz") + (status.Number("alert") == 1 ? ", ALERT STATE" : "")),
        .. Rows("FCR", Service(status)),
        .. Rows("Battery", $"{Power(status.Number("dp_measured_mw"))}; setpoint: {Power(status.Number("setpoint_mw"))}"),
        .. Rows("SoC", Energy(status)),
        .. status.List("devices").SelectMany(device => Rows(device.Text("name") ?? "", Device(device))),
    ];

    private static string Service(JsonElement status)
    {
        if (status.Number("fcr_volume_mw") is not (> 0 and var volumeMw))
        {
            return "no volume in force";
        }

        // FCR Requested is positive to inject.
        var request = status.Number("fcr_requested_mw") is { } mw ? $"; requested: {Power(-mw)}" : "";
        return $"{Volume(volumeMw)} in force{request}";
    }

    private static IEnumerable<string> Energy(JsonElement status)
    {
        var band = status.Number("band_low_percent") is { } low
            ? $"; the energy band is {Figure(low, 1, "%")} to {Figure(status.Number("band_high_percent"), 1, "%")}"
            : "";
        yield return Figure(status.Number("soc_percent"), 1, "%") + band;
        if (status.Text("band") is "violated" or "excused")
        {
            var excuse = status.Text("band") == "excused" ? ", which Elia's rules excuse for now" : "";
            yield return $"the batteries that are running lack energy, or room, for the volume in force{excuse}";
        }

        if (status.Number("upward_minutes") is { } upward && status.Number("downward_minutes") is { } downward)
        {
            yield return $"at full volume it can discharge for {Math.Floor(upward)} min, or charge for {Math.Floor(downward)} min";
        }
    }

    private static string Device(JsonElement device)
    {
        List<string> parts = [Spaced(device.Text("state"))];
        if (device.Number("frequency_hz") is { } hertz)
        {
            parts.Add(Figure(hertz, 3, "Hz"));
        }

        if (device.Number("power_mw") is { } mw)
        {
            parts.Add(Power(mw));
        }

        if (device.Number("soc_percent") is { } percent)
        {
            parts.Add($"SoC {Figure(percent, 1, "%")}");
        }

        return string.Join(", ", parts);
    }

    private static string Phase(JsonElement status) =>
        status.Text("test_phase") is not (null or "none") and var phase ? $"; phase: {Spaced(phase)}" : "";

    private static IEnumerable<string> Schedule(JsonElement status)
    {
        const int periodsShown = 4;
        if (status.Text("volume") == "always")
        {
            return ["none: the site offers its volume at all times"];
        }

        var periods = status.List("schedule");
        string[] reach = status.Time("schedule_until") is { } until ? [$"It reaches until {Time(until)}."] : [];
        return periods.Count == 0 ? ["nothing is scheduled"] : [.. periods.Take(periodsShown).Select(ScheduledVolume), .. reach];
    }
}
