using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;

namespace FcrController.Shell;

internal static class StatusCommand
{
    public static Command Create()
    {
        var site = Options.Site();
        var json = Options.Json();
        var command = new Command("status", "Show what the running fcrd is doing.") { site, json };
        command.SetAction(async (parsed, cancellation) =>
        {
            var status = await new ApiClient(parsed, site).StatusAsync(cancellation);
            foreach (var line in parsed.GetValue(json) ? [status.GetRawText()] : Describe(status))
            {
                await parsed.InvocationConfiguration.Output.WriteLineAsync(line);
            }

            return status.GetProperty("stale").GetBoolean() ? ExitStatus.Failed : ExitStatus.Done;
        });
        return command;
    }

    private static IEnumerable<string> Describe(JsonElement status)
    {
        string Of(string name) => Show(status, name);
        yield return Of("site");
        if (status.GetProperty("stale").GetBoolean())
        {
            yield return Row("STALE", $"the controller makes no records; the last was at {Of("last_record_utc")}");
        }
        else
        {
            var mode = status.GetProperty("in_service").GetBoolean() ? Of("mode") : "out of service";
            yield return Row("Time", Of("time_utc"));
            yield return Row("Mode", Of("alert") == "1" ? $"{mode}, in Alert State" : mode);
            yield return Row("Frequency", $"{Of("frequency_hz")} Hz");
            yield return Row("Volume", $"{Of("fcr_volume_mw")} MW; requested {Of("fcr_requested_mw")} MW (positive to inject)");
            yield return Row("Power", $"setpoint {Of("setpoint_mw")} MW, measured {Of("dp_measured_mw")} MW (positive to charge)");
            yield return Row("SoC", $"{Of("soc_percent")} %; band {Of("band_low_percent")} to {Of("band_high_percent")} %");
            yield return Row("Reserve", $"{Of("upward_minutes")} min upward, {Of("downward_minutes")} min downward");
        }

        foreach (var period in status.GetProperty("schedule").EnumerateArray())
        {
            yield return Row("Schedule", $"{Show(period, "start")} to {Show(period, "end")}: {Show(period, "mw")} MW");
        }

        if (status.GetProperty("test") is { ValueKind: JsonValueKind.Object } test)
        {
            yield return Row("Test", $"{Show(test, "kind")} of {Show(test, "mw")} MW from {Show(test, "start")}; phase {Of("test_phase")}");
        }

        foreach (var alarm in status.GetProperty("alarms").EnumerateArray())
        {
            yield return Row("Alarm", $"{Show(alarm, "name")} ({Show(alarm, "subject")}): {Show(alarm, "advice")} {Show(alarm, "detail")}");
        }

        if (status.GetProperty("forced_outage") is { ValueKind: JsonValueKind.Object } outage)
        {
            yield return Row("Outage", $"since {Show(outage, "since")}. {OutageCommand.Countdown(outage)}");
        }
    }

    private static string Row(string label, string text) => $"  {label,-10} {text}".TrimEnd();

    private static string Show(JsonElement owner, string name) => owner.GetProperty(name) is { ValueKind: not JsonValueKind.Null } value
        ? string.Concat(value.ToString().Where(letter => !char.IsControl(letter)))
        : "?";
}
