using System.Globalization;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Web.Client;

namespace FcrController.Shell;

/// <summary>Figures, times and the API's objects as an operator reads them. Every time is Brussels time.</summary>
internal static class Words
{
    public const string Unknown = "unknown";

    public static string Figure(double? value, int decimals, string unit) => value is { } known
        ? $"{(Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)} {unit}"
        : Unknown;

    /// <summary>A volume that somebody chose, so without trailing zeros.</summary>
    public static string Volume(double? mw) => mw is { } known ? $"{known.ToString("0.###", CultureInfo.InvariantCulture)} MW" : Unknown;

    /// <summary>Less than half a kilowatt would show as 0.000, so it has no direction.</summary>
    public static string Power(double? chargingMw) => chargingMw switch
    {
        null => "not measured",
        >= 0.0005 => $"charging {Figure(chargingMw, 3, "MW")}",
        <= -0.0005 => $"discharging {Figure(-chargingMw, 3, "MW")}",
        _ => "at rest",
    };

    public static string Time(DateTimeOffset? time) => time is { } known ? BrusselsTime.FormatLocal(known) : Unknown;

    public static string Period(DateTimeOffset? start, DateTimeOffset? end) =>
        end is null ? $"since {Time(start)}" : $"{Time(start)} to {Time(end)}";

    public static string Duration(double seconds) => TimeSpan.FromSeconds(seconds) switch
    {
        { TotalMinutes: < 1 } time => $"{time.Seconds} s",
        { TotalHours: < 1 } time => time.Seconds == 0 ? $"{time.Minutes} min" : $"{time.Minutes} min {time.Seconds} s",
        { TotalHours: < 48 } time => time.Minutes == 0 ? $"{(int)time.TotalHours} h" : $"{(int)time.TotalHours} h {time.Minutes} min",
        var time => time.Hours == 0 ? $"{time.Days} days" : $"{time.Days} days {time.Hours} h",
    };

    /// <summary>"inverter_fault" becomes "inverter fault".</summary>
    public static string Spaced(string? name) => name?.Replace('_', ' ') ?? Unknown;

    public static string ScheduledVolume(JsonElement period) =>
        $"{Period(period.Time("start"), period.Time("end"))}: {Volume(period.Number("mw"))}";

    public static string Block(JsonElement block)
    {
        var mw = block.Number("mw") ?? 0;
        return $"{Period(block.Time("start"), block.Time("end"))}: {(mw > 0 ? "buy" : "sell")} {Volume(Math.Abs(mw))}";
    }

    public static string Test(JsonElement test)
    {
        var kind = test.Text("kind") == "prequal" ? "prequalification" : test.Text("kind");
        var direction = test.Text("direction") is { } way ? $" {way}ward" : "";
        return $"{kind} test of {Volume(test.Number("mw"))}{direction}, start {Time(test.Time("start"))}";
    }

    public static string Ending(JsonElement test) =>
        test.Text("ending") == "alert_state" ? "stopped by an Alert State" : Spaced(test.Text("ending"));

    public static string FinishedTest(JsonElement test)
    {
        var verdict = test.Object("verdict") is { } known ? $" Verdict: {Spaced(known.Text("result"))}. {known.Text("summary")}" : "";
        return $"{Test(test)}: {Ending(test)}.{verdict}";
    }

    /// <summary>Lines under one label, which only the first shows.</summary>
    public static IEnumerable<string> Rows(string label, params IEnumerable<string> texts) =>
        texts.Select((text, index) => $"  {(index == 0 ? label : ""),-13} {text}".TrimEnd());

    public static async Task PrintAsync(this TextWriter output, IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            await output.WriteLineAsync(line);
        }
    }
}
