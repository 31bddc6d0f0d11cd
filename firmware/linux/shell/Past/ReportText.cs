using System.Text.Json;
using FcrController.Web.Client;
using static FcrController.Shell.Words;

namespace FcrController.Shell.Past;

/// <summary>The report of a period in words. It starts with how much of the period the journal can vouch for.</summary>
internal static class ReportText
{
    private const int MostRows = 20;

    public static IEnumerable<string> Of(JsonElement report) =>
    [
        $"Report for {Period(report.Time("from"), report.Time("to"))}",
        .. Rows("Records", Evidence(report)),
        .. report.Number("recorded_seconds") > 0 ? Figures(report) : [],
        .. Rows("Blocks", Blocks(report.Object("blocks") ?? default)),
        .. Listed("Outages", report.List("outages").Select(Outage)),
        .. Listed("Not running", report.List("gaps").Select(Gap)),
        .. Listed("Alarms", report.List("alarms").GroupBy(alarm => $"{alarm.Text("name")} ({alarm.Text("subject")})").Select(Alarms)),
        .. Listed("Tests", report.List("tests").Select(FinishedTest)),
    ];

    private static IEnumerable<string> Evidence(JsonElement report)
    {
        yield return report.Number("recorded_seconds") is > 0 and var seconds
            ? $"cover {Duration(seconds)} of {Duration(report.Number("period_seconds") ?? 0)}; the figures below rest on those"
            : "the journal has none in this period";
        if (!report.IsTrue("complete"))
        {
            yield return "Older records are still being summarised, so some are missing here.";
        }

        if (report.IsTrue("lists_cut_short"))
        {
            yield return "So much happened that the lists below lack their oldest entries. Choose a shorter period.";
        }
    }

    private static IEnumerable<string> Figures(JsonElement report)
    {
        string Of(string name, int decimals, string unit) => Figure(report.Number(name), decimals, unit);
        string Lasting(string name) => Duration(report.Number(name) ?? 0);
        string Span(string low, string high, int decimals, string unit) =>
            report.Number(low) is null ? "not measured" : $"{Of(low, decimals, unit)} to {Of(high, decimals, unit)}";

        var delivered = $"FCR was delivered for {Lasting("delivering_seconds")} of the {Lasting("owed_seconds")} owed";
        var availability = report.Number("owed_seconds") > 0
            ? $"{Of("availability_percent", 2, "%")}: {delivered}"
            : "no volume was in force";
        return
        [
            .. Rows("Availability", availability, $"measurements: {Of("measurement_availability_percent", 2, "%")} (Elia asks 95 %)"),
            .. Rows(
                "Delivery",
                $"upward (discharging): {Of("delivered_up_mwh", 3, "MWh")} of {Of("requested_up_mwh", 3, "MWh")} requested",
                $"downward (charging): {Of("delivered_down_mwh", 3, "MWh")} of {Of("requested_down_mwh", 3, "MWh")} requested",
                $"mean difference from the request: {Of("mean_error_mw", 3, "MW")}"),
            .. Rows(
                "Energy",
                $"charged {Of("charged_mwh", 3, "MWh")}, discharged {Of("discharged_mwh", 3, "MWh")}",
                $"SoC {Span("soc_min_percent", "soc_max_percent", 1, "%")}; {Lasting("band_violated_seconds")} outside the energy band"),
            .. Rows("Frequency", $"{Span("frequency_min_hz", "frequency_max_hz", 3, "Hz")}; {Lasting("alert_seconds")} in Alert State"),
        ];
    }

    private static IEnumerable<string> Blocks(JsonElement blocks)
    {
        string Mwh(string name) => Figure(blocks.Number(name), 3, "MWh");
        yield return blocks.Number("count") is > 0 and var count ? $"{count}: bought {Mwh("bought_mwh")}, sold {Mwh("sold_mwh")}" : "none";
        if (blocks.Number("undelivered_count") is > 0 and var undelivered)
        {
            yield return $"{undelivered} fell short, by {Mwh("undelivered_mwh")} in all";
        }
    }

    private static string Outage(JsonElement outage)
    {
        var notice = outage.Time("notified") is { } time ? $"Elia was notified at {Time(time)}" : "NOT marked as notified to Elia";
        return $"{Period(outage.Time("since"), outage.Time("until"))}: {Volume(outage.Number("updated_volume_mw"))} left of "
            + $"{Volume(outage.Number("volume_mw"))}; cause: {outage.Text("cause") ?? Unknown}; {notice}";
    }

    private static string Gap(JsonElement gap) => Period(gap.Time("since"), gap.Time("until"))
        + (gap.Number("volume_mw") is > 0 and var mw ? $", with {Volume(mw)} in force" : "");

    /// <summary>One line for each kind, or an alarm that flickers would push the others out.</summary>
    private static string Alarms(IGrouping<string, JsonElement> same)
    {
        var last = same.MaxBy(alarm => alarm.Time("since"));
        var times = same.Count() == 1 ? "" : $"{same.Count()} times, last ";
        return $"{same.Key}: {times}{Period(last.Time("since"), last.Time("until"))}";
    }

    private static IEnumerable<string> Listed(string label, IEnumerable<string> all) => all.ToList() switch
    {
        [] => Rows(label, "none"),
        { Count: > MostRows } rows => Rows(label, [.. rows.Take(MostRows), $"and {rows.Count - MostRows} more; --json has them all"]),
        var rows => Rows(label, rows),
    };
}
