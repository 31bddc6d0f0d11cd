using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Telemetry.Past;
using FcrController.Web.Client;

namespace FcrController.Shell.Past;

/// <summary>fcrd test list and fcrd test verdict.</summary>
internal static class FinishedTestCommands
{
    private const int LargestResultLetters = 4 << 20;

    public static Command CreateList()
    {
        var command = new Command("list", "Show the tests that have ended, newest first, with their verdicts.");
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var tests = await new SiteJournal(site, parsed, cancellation).TestsAsync();
            await parsed.InvocationConfiguration.Output.PrintAsync(
                tests.Select(Words.FinishedTest).DefaultIfEmpty("The journal holds no test that has ended."));
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd test list");
    }

    public static Command CreateVerdict()
    {
        var file = new Argument<string>("file") { Description = "What fcrsim judge test --json printed." };
        var command = new Command("verdict", "Keep the judge's verdict in the journal, so that the page shows it.") { file };
        var site = new SiteOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var result = ReadResult(parsed.GetRequiredValue(file));
            var summary = result.Text("headline") ?? "Judged by fcrsim.";
            return site.SendAsync(
                parsed,
                HttpMethod.Put,
                "api/tests/verdict",
                json => json.Time("start", result.Time("start")!.Value.ToUnixTimeMilliseconds())
                    .Flag("passed", result.IsTrue("passed"))
                    .Text("summary", summary.Length > Verdict.LongestSummary ? summary[..(Verdict.LongestSummary - 3)] + "..." : summary),
                cancellation);
        });
        return command.WithExample("fcrd test verdict verdict.json");
    }

    private static JsonElement ReadResult(string path)
    {
        JsonElement result;
        try
        {
            result = JsonElement.Parse(UserFiles.ReadText(path, LargestResultLetters));
        }
        catch (JsonException problem)
        {
            throw BadInputException.At(path, problem.LineNumber + 1 ?? 1, "this is not JSON. Give fcrsim judge the option --json.");
        }

        if (result.Text("kind") is not ("prequal" or "capacity" or "energy") || result.Time("start") is null)
        {
            throw BadInputException.In(path, "this is not the result of fcrsim judge for a prequalification, capacity or energy test.");
        }

        return result.IsTrue("judged") ? result : throw BadInputException.In(path, "the judge reached no verdict to keep.");
    }
}
