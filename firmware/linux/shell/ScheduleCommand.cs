using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Web.Client;

namespace FcrController.Shell;

internal static class ScheduleCommand
{
    public static Command Create()
    {
        var file = new Argument<string?>("file")
        {
            Description = "CSV or JSON with start, end, mw and optionally site, as fcrsim bids writes it. It replaces the whole schedule.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var merge = new Option<bool>("--merge")
        {
            Description = "Replace only the days that the file touches, from midnight to midnight in Brussels, and keep the others.",
            Arity = ArgumentArity.Zero,
        };
        var json = new Option<bool>("--json") { Description = "Show the whole schedule as JSON, which this command takes back." };
        var command = new Command("schedule", "Show the schedule of volumes, or send a new one.") { file, merge, json };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(file) is { } path)
            {
                if (parsed.GetValue(json))
                {
                    throw new BadInputException("--json shows the schedule, and does not go with a file.");
                }

                var route = parsed.GetValue(merge) ? "api/schedule/days" : "api/schedule";
                return await site.SendAsync(parsed, HttpMethod.Put, route, ScheduleFile.Read(path), cancellation);
            }

            if (parsed.GetValue(merge))
            {
                throw new BadInputException("--merge needs a file.");
            }

            var schedule = await site.Client(parsed).GetAsync("api/schedule", null, cancellation);
            await parsed.InvocationConfiguration.Output.PrintAsync(
                parsed.GetValue(json) ? [schedule.GetRawText()] : Describe(schedule, await site.StatusAsync(parsed, cancellation)));
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd schedule", "fcrd schedule week.csv", "fcrd schedule tomorrow.csv --merge");
    }

    private static IEnumerable<string> Describe(JsonElement schedule, JsonElement status)
    {
        var now = status.Time("now_utc") ?? DateTimeOffset.UtcNow;
        var coming = schedule.EnumerateArray().Where(period => period.Time("end") > now).ToList();
        foreach (var period in coming)
        {
            yield return Words.ScheduledVolume(period) + (period.Time("start") <= now ? " (now)" : "");
        }

        yield return coming is [.., var last] && last.Time("end") is { } end
            ? $"The schedule reaches until {Words.Time(end)}, which is {Words.Duration((end - now).TotalSeconds)} from now."
            : "Nothing is scheduled.";
        if (status.Text("volume") == "always")
        {
            yield return $"No schedule is followed: this site offers {Words.Volume(status.Number("fcr_mw"))} at all times.";
        }
    }
}
