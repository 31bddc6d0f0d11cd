using System.Globalization;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Web.Client;

namespace FcrController.Shell.Past;

/// <summary>The trace of a finished test. More columns, filled in its first row, tell the judge which test it was.</summary>
internal static class TestExport
{
    private const string Headings = ",test_kind,test_signal,test_start,test_mw,test_direction,test_rest_seconds";
    private const string BlankCells = ",,,,,,";

    private static readonly TimeSpan Before = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan After = TimeSpan.FromMinutes(5);

    /// <param name="which">"last", or the time at which the test started.</param>
    /// <returns>The warnings.</returns>
    public static async Task<IReadOnlyList<string>> WriteAsync(SiteJournal journal, string which, string? columns, TextWriter output)
    {
        var test = Choose(await journal.TestsAsync(), which);
        var start = test.Time("start")!.Value;
        var from = (test.Time("signal") is { } signal && signal < start ? signal : start) - Before;
        var to = test.Time("end")!.Value.AddMilliseconds(test.Text("kind") == "prequal" ? Contract.FollowUpMs : 0) + After;

        using var trace = new StringWriter();
        var warnings = await journal.ExportAsync(new(from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds(), Columns: columns), trace);
        var lines = trace.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length < 2)
        {
            throw new BadInputException($"The journal has no records of the {Words.Test(test)}.");
        }

        await output.WriteAsync(string.Concat(lines.Select((line, index) =>
            line + index switch { 0 => Headings, 1 => Cells(test), _ => BlankCells } + "\n")));
        return test.Text("ending") == "completed" ? warnings : [$"this test did not run to its end: {Words.Ending(test)}.", .. warnings];
    }

    private static JsonElement Choose(IReadOnlyList<JsonElement> newestFirst, string which)
    {
        if (which == "last")
        {
            return newestFirst.Count > 0 ? newestFirst[0] : throw new BadInputException("The journal holds no test that has ended.");
        }

        if (!TypedTime.TryParse(which, DateTimeOffset.UtcNow, out var start, out var problem))
        {
            throw new BadInputException($"--test takes last, or the time at which a test started. {problem}");
        }

        // Times are shown, and so typed, without their fraction of a second.
        return newestFirst.Where(test => test.Time("start")?.ToUnixTimeSeconds() == start.ToUnixTimeSeconds()).ToList() is [var found, ..]
            ? found
            : throw new BadInputException($"No test that has ended started at {Words.Time(start)}. fcrd test list shows those that have.");
    }

    private static string Cells(JsonElement test)
    {
        string? Figure(string name) => test.Number(name)?.ToString("0.######", CultureInfo.InvariantCulture);
        return $",{test.Text("kind")},{test.Text("signal")},{test.Text("start")},"
            + $"{Figure("mw")},{test.Text("direction")},{Figure("rest_seconds")}";
    }
}
