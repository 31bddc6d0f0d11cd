using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Web.Client;

namespace FcrController.Pool.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var json = Options.Json();
        var command = new Command("status", "Show the cover, the sites and the alarms. The exit status is 1 if an alarm stands.") { json };
        var pool = new PoolOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var status = await pool.StatusAsync(parsed, cancellation);
            foreach (var line in parsed.GetValue(json) ? [status.GetRawText()] : Describe(status))
            {
                await parsed.InvocationConfiguration.Output.WriteLineAsync(line);
            }

            return status.IsTrue("stale") || status.List("alarms").Count > 0 ? ExitStatus.Failed : ExitStatus.Done;
        });
        return command.WithExample("fcrpool status --pool pool.toml");
    }

    private static IEnumerable<string> Describe(JsonElement status)
    {
        yield return status.IsTrue("obligation_given")
            ? $"{status.Text("pool")} owes {Mw(status, "obligation_mw")} now, and the sites have confirmed {Mw(status, "confirmed_mw")}."
            : $"{status.Text("pool")} has not been given an obligation.";
        foreach (var period in status.List("uncovered"))
        {
            yield return $"NOT COVERED: {Mw(period, "uncovered_mw")} from {Local(period, "start")} to {Local(period, "end")}.";
        }

        var sites = status.List("sites");
        var width = sites.Max(site => site.Text("name")?.Length) ?? 0;
        foreach (var site in sites)
        {
            yield return $"  {site.Text("name")?.PadRight(width)}  {site.Text("standing")?.Replace('_', ' '),-17}"
                + $"{Mw(site, "fcr_volume_mw"),10}, can hold {Mw(site, "capacity_mw")}";
        }

        foreach (var trade in status.List("trades").Where(trade => trade.Number("open_mw") != 0))
        {
            yield return $"To trade: {Words.Trade((long)Math.Round((trade.Number("open_mw") ?? 0) * 1e6))} from {Local(trade, "start")}.";
        }

        if (status.Object("test") is { } test)
        {
            yield return $"The {test.Text("kind")} test of {Mw(test, "mw")} at {Local(test, "start")} is {test.Text("state")}.";
        }

        foreach (var alarm in status.List("alarms"))
        {
            yield return $"Alarm {alarm.Text("name")} ({alarm.Text("subject")}): {alarm.Text("advice")} {alarm.Text("detail")}".TrimEnd();
        }

        if (status.Object("forced_outage") is { } outage && outage.Time("notified") is null)
        {
            yield return $"\n{outage.Lines("notice")}";
        }
    }

    private static string Mw(JsonElement owner, string name) =>
        owner.Number(name) is { } mw ? FormattableString.Invariant($"{mw:0.000} MW") : "unknown";

    private static string Local(JsonElement owner, string name) => owner.Time(name) is { } time ? BrusselsTime.FormatLocal(time) : "?";
}
