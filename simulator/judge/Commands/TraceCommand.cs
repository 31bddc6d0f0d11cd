using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Judge.Measurements;
using FcrController.Reports;
using FcrController.Tables;

namespace FcrController.Judge.Commands;

/// <summary>What the user gave a command.</summary>
internal sealed record TraceInput(ParseResult Parsed, TableOptions Table, IReadOnlyList<TraceFile> Files)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);
}

/// <summary>What all of the judge's commands share: the traces that they read, and how the verdict comes out.</summary>
internal static class TraceCommand
{
    /// <param name="sideTables">The names of the other tables that the command reads.</param>
    public static Command Create(
        string name, string description, Option[] options, Func<MeasuredTrace, TraceInput, Judgement> score, string[]? sideTables = null)
    {
        var paths = new Argument<string[]>("TRACE")
        {
            Description = "A trace with time_utc, frequency_hz and dp_measured_mw. Several are summed as one Providing Group.",
            Arity = ArgumentArity.OneOrMore,
        };
        paths.Validators.Add(result =>
        {
            // Any word is a valid path, so a mistyped option would otherwise be reported as a missing file.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                result.AddError($"There is no option {unknown.Value}.");
            }
        });
        var command = new Command(name, description) { paths };
        Array.ForEach(options, command.Options.Add);
        var output = new ResultOutput(command);
        var flags = new TableFlags(command, tables: sideTables ?? []);
        command.SetAction(parsed =>
        {
            var error = parsed.InvocationConfiguration.Error;
            var tableOptions = flags.Read(parsed);
            var files = Files(parsed.GetRequiredValue(paths), tableOptions);
            var judgement = Run(trace => score(trace, new TraceInput(parsed, tableOptions, files)), files, error);

            // The JSON of a year of variations is large, so it is built only when it is wanted.
            output.Write(parsed, output.WantsJson(parsed) ? judgement.ToJson() : [], judgement.ToReport);
            if (!judgement.Judged)
            {
                error.WriteLine($"error: cannot judge. {(judgement.Gaps.Listed is [var first, ..] ? first : judgement.Verdict.Headline)}");
            }

            return judgement.Status;
        });
        return command;
    }

    private static List<TraceFile> Files(string[] paths, TableOptions options)
    {
        if (paths.Any(string.IsNullOrWhiteSpace))
        {
            throw new BadInputException("The name of a trace is empty.");
        }

        if (paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw BadInputException.In(twice.First(), "is given twice, which would count its power twice.");
        }

        // Reports are passed on, so they name a file without its folder where that is enough.
        var names = paths.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path))).ToArray();
        return [.. paths.Zip(names.Distinct().Count() == paths.Length ? names : paths, (path, name) => new TraceFile(path, name, options))];
    }

    private static Judgement Run(Func<MeasuredTrace, Judgement> judge, List<TraceFile> files, TextWriter notes)
    {
        try
        {
            return judge(ProvidingGroup.Sum(files.ConvertAll(file => file.Stream(notes))));
        }
        catch (NeedsSortingException)
        {
            return judge(ProvidingGroup.Sum(files.ConvertAll(file => file.Sort(notes))));
        }
    }
}
