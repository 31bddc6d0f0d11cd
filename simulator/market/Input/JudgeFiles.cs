using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Market.Settlement;
using FcrController.Obligations;
using FcrController.Obligations.Files;

namespace FcrController.Market.Input;

/// <summary>Reads what `fcrsim judge --json` printed.</summary>
internal sealed class JudgeFiles
{
    private const long MostBytes = 32 << 20;

    private readonly JudgedResults results = new();
    private readonly List<(string Kind, DateTimeOffset Start, DateTimeOffset End, string File)> seen = [];

    public static JudgedResults Read(IEnumerable<string> paths)
    {
        var files = new JudgeFiles();
        foreach (var file in paths.SelectMany(FilesAt))
        {
            files.Add(new Fields(file, Parse(file)));
        }

        files.RefuseOverlaps();
        files.ForgetUnjudgedTries();
        return files.results;
    }

    private static List<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw BadInputException.In(path, "there is no such file or folder.");
        }

        var options = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        List<string> files = [.. Directory.EnumerateFiles(path, "*.json", options).Order(StringComparer.Ordinal)];
        return files.Count > 0 ? files : throw BadInputException.In(path, "the folder holds no .json file.");
    }

    private static JsonElement Parse(string file)
    {
        if (new FileInfo(file).Length > MostBytes)
        {
            throw BadInputException.In(file, $"it is larger than {MostBytes >> 20} MB, which is the limit.");
        }

        try
        {
            // Read as text, which heeds a byte-order mark: PowerShell redirects output as UTF-16.
            return JsonElement.Parse(
                File.ReadAllText(file),
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false });
        }
        catch (JsonException problem)
        {
            const string Cause = "this is not the one JSON object, each key once, that 'fcrsim judge --json' prints.";
            throw problem.LineNumber is { } line ? BadInputException.At(file, line + 1, Cause) : BadInputException.In(file, Cause);
        }
    }

    private void Add(Fields result)
    {
        var kind = result.Text("kind");
        if (kind is not ("capacity" or "energy" or "activation" or "prequal" or "envelope" or "delivery"))
        {
            throw result.Refuse("\"kind\" must be capacity, energy, activation, prequal, envelope or delivery.");
        }

        if (kind is "prequal" or "envelope" or "delivery")
        {
            results.LeftOut.Add(
                $"{result.File} is left out: {(kind == "prequal" ? "a prequalification" : $"the {kind}")} brings no penalty.");
        }
        else if (kind == "activation")
        {
            AddVariations(result);
        }
        else if (!result.IsJudged)
        {
            results.LeftOut.Add($"{result.File} is left out: the test could not be judged. Elia, with its own data, may have failed it.");
            if (result.Has("start"))
            {
                results.UnjudgedTests.Add((kind, result.Time("start")));
            }
        }
        else if (kind == "capacity")
        {
            results.CapacityTests.Add(new CapacityTest(
                result.File,
                Note(result, "capacity test", Terms.ShortestCapacityTest),
                result.Flag("passed"),
                result.Number("missing_mw", Cells.MostMw)));
        }
        else
        {
            results.EnergyTests.Add(new EnergyTest(
                result.File,
                Note(result, "energy test", Terms.EnergyTestLength),
                result.Flag("passed"),
                result.Number("missing_time_seconds", Terms.EnergyTestSeconds),

                // A unit that goes the wrong way misses more than was asked, so the factor can pass 1.
                result.Number("failed_energy_factor", Cells.MostMw)));
        }
    }

    private void AddVariations(Fields result)
    {
        var named = result.List("variations").Where(variation => variation.Flag("named")).ToList();
        var skipped = result.Has("skipped") ? result.List("skipped").Where(variation => variation.Flag("named")).ToList() : [];
        skipped.ForEach(variation => LeaveOut(variation, variation.Text("reason")));
        if (named.Count + skipped.Count == 0)
        {
            results.LeftOut.Add($"{result.File} is left out: only the variations that Elia named (judge --variation) count.");
        }

        foreach (var variation in named)
        {
            if (!variation.IsJudged || variation.IsNull("failure_factor"))
            {
                LeaveOut(variation, "it could not be judged");
                continue;
            }

            results.Variations.Add(new NamedVariation(
                result.File,
                Note(variation, "variation", variation.Time("peak") - variation.Time("start")),
                variation.Time("peak"),
                variation.Number("requested_mw", Cells.MostMw),
                variation.Number("supplied_mw", Cells.MostMw),
                variation.Number("failure_factor", 1)));
        }
    }

    private void LeaveOut(Fields variation, string reason) =>
        results.LeftOut.Add($"{variation.File}: the variation of {Words.Time(variation.Time("start"))} is left out: {reason}.");

    /// <summary>Remembers the time that a result covers, and gives its start.</summary>
    private DateTimeOffset Note(Fields result, string kind, TimeSpan length)
    {
        var start = result.Time("start");
        seen.Add((kind, start, start + length, result.File));
        return start;
    }

    /// <summary>A test that was judged twice, perhaps with its start corrected, would be paid twice or pass for a second failure.</summary>
    private void RefuseOverlaps()
    {
        var inOrder = seen.OrderBy(result => result.Kind, StringComparer.Ordinal).ThenBy(result => result.Start).ToList();
        foreach (var (one, next) in inOrder.Zip(inOrder.Skip(1)))
        {
            if (one.Kind == next.Kind && (next.Start < one.End || next.Start == one.Start))
            {
                throw BadInputException.In(next.File, $"the {next.Kind} of {Words.Time(next.Start)} duplicates one in {one.File}, "
                    + $"which runs from {Words.Time(one.Start)} to {Words.Time(one.End)}. Keep the result that is right.");
            }
        }
    }

    /// <summary>A first try that lacked data is no further test.</summary>
    private void ForgetUnjudgedTries()
    {
        var tries = results.UnjudgedTests.ToList();
        results.UnjudgedTests.Clear();
        foreach (var test in tries)
        {
            var starts = seen.Where(judged => judged.Kind == $"{test.Kind} test").Select(judged => judged.Start)
                .Concat(results.UnjudgedTests.Where(other => other.Kind == test.Kind).Select(other => other.Start));
            if (!starts.Any(start => (start - test.Start).Duration() < Terms.ShortestCapacityTest))
            {
                results.UnjudgedTests.Add(test);
            }
        }
    }

    private readonly record struct Fields(string File, JsonElement Json)
    {
        public bool IsJudged => !Has("judged") || Flag("judged");

        public BadInputException Refuse(string cause) => BadInputException.In(File, cause);

        public bool Has(string key) => Json.TryGetProperty(key, out _);

        public bool IsNull(string key) => Json.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.Null;

        public string Text(string key) => Get(key, "text", JsonValueKind.String).GetString()!;

        public bool Flag(string key) => Get(key, "true or false", JsonValueKind.True, JsonValueKind.False).GetBoolean();

        public decimal Number(string key, decimal most) =>
            Get(key, "a number", JsonValueKind.Number).TryGetDecimal(out var number)
                && Math.Round(number, 12) is >= 0 and var value && value <= most
                ? value
                : throw Refuse($"\"{key}\" must lie between 0 and {most}.");

        public DateTimeOffset Time(string key) =>
            BrusselsTime.TryParse(Text(key), out var time, out var problem) ? time : throw Refuse($"\"{key}\": {problem}");

        public IEnumerable<Fields> List(string key)
        {
            var file = File;
            return Get(key, "a list", JsonValueKind.Array).EnumerateArray().Select(item => new Fields(file, item));
        }

        private JsonElement Get(string key, string wanted, params JsonValueKind[] kinds) =>
            Json.ValueKind != JsonValueKind.Object || !Json.TryGetProperty(key, out var value)
                ? throw Refuse($"\"{key}\" is missing. Give what 'fcrsim judge --json' prints.")
                : kinds.Contains(value.ValueKind) ? value : throw Refuse($"\"{key}\" must be {wanted}.");
    }
}
