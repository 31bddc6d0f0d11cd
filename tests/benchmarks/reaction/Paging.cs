using System.Diagnostics;
using System.Globalization;

namespace FcrController.ReactionBenchmark;

/// <summary>
/// What a browser asks for while somebody pages through a year, twice a second and at every zoom. It is sent by curl, because a
/// browser on the same cores would be measured too.
/// </summary>
internal static class Paging
{
    private const int PagesPerSecond = 2;
    private const int YearMinutes = 400 * 24 * 60;

    private static readonly int[] ZoomMinutes = [10, 60, 12 * 60, 24 * 60, 7 * 24 * 60, 30 * 24 * 60, YearMinutes];

    /// <summary>It stops by itself, and prints the status and the seconds of each answer.</summary>
    public static ProcessStartInfo Command(string listPath, int webPort, double seconds)
    {
        var random = new Random(1);
        var paths = Enumerable.Range(0, PagesPerSecond * ((int)seconds - 1)).SelectMany(page =>
        {
            var minutes = ZoomMinutes[page % ZoomMinutes.Length];
            var agoMinutes = random.Next(YearMinutes - minutes + 1);
            return (string[])[$"history?from=-{agoMinutes + minutes}m&to=-{agoMinutes}m&points=1000", "status",
                page % 2 == 0 ? "alarms" : "tests"];
        });
        File.WriteAllLines(listPath, paths.Select(path => $"url = \"http://127.0.0.1:{webPort}/api/{path}\"\noutput = /dev/null"));
        return new(
            "curl", ["--silent", "--rate", $"{3 * PagesPerSecond}/s", "--write-out", "%{http_code} %{time_total}\n", "--config", listPath])
        {
            RedirectStandardOutput = true,
        };
    }

    /// <summary>True if every answer was right, and came within a second.</summary>
    public static bool Print(Process curl, TextWriter output)
    {
        var answers = curl.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '))
            .ToList();
        var failed = answers.Count(answer => answer[0] != "200");
        var longestSeconds = answers.Max(answer => double.Parse(answer[1], CultureInfo.InvariantCulture));
        output.WriteLine($"{answers.Count} requests while paging, {failed} failed; the longest took {longestSeconds:0.000} s");
        return failed == 0 && longestSeconds < 1;
    }
}
