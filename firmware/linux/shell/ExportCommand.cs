using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Shell.Past;

namespace FcrController.Shell;

internal static class ExportCommand
{
    public static Command Create()
    {
        var from = Options.Time("--from", "The first time to print.");
        var to = Options.Time("--to", "The time to stop before.");
        var columns = new Option<string?>("--columns")
        {
            Description = "Add these stored columns to the trace, such as mode,test_phase; or all.",
            HelpName = "NAMES",
        };
        var events = new Option<bool>("--events") { Description = "Print alarms, commands and other events instead, as JSON lines." };
        var samples = new Option<bool>("--samples")
        {
            Description = "Print instead every sample and write that was kept around variations, tests and faults.",
        };
        var test = new Option<string?>("--test")
        {
            Description = "Print a finished test, ready for fcrsim judge test: the last one, or the one that started at that time.",
            HelpName = "last|T",
        };
        var command = new Command("export", "Print the journal as a trace. It works whether or not fcrd runs.")
        {
            from, to, columns, events, samples, test,
        };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            RefuseTogether(parsed, events, samples, test);
            RefuseTogether(parsed, events, samples, columns);
            RefuseTogether(parsed, test, from);
            RefuseTogether(parsed, test, to);
            var kind = parsed.GetValue(events) ? ExportKind.Events : parsed.GetValue(samples) ? ExportKind.Samples : ExportKind.Trace;
            var request = new ExportRequest(
                parsed.GetValue(from)?.ToUnixTimeMilliseconds() ?? long.MinValue,
                parsed.GetValue(to)?.ToUnixTimeMilliseconds() ?? long.MaxValue,
                kind,
                parsed.GetValue(columns));
            if (request.ToMs <= request.FromMs)
            {
                throw new BadInputException("--to must be after --from.");
            }

            var console = parsed.InvocationConfiguration;
            var journal = new SiteJournal(site, parsed, cancellation);
            var warnings = parsed.GetValue(test) is { } which
                ? await TestExport.WriteAsync(journal, which, request.Columns, console.Output)
                : await journal.ExportAsync(request, console.Output);
            await console.Error.PrintAsync(warnings.Select(warning => $"warning: {warning}"));
            return ExitStatus.Done;
        });
        return command.WithExample(
            "fcrd export --from yesterday --to today > day.csv", "fcrd export --test last > test.csv", "fcrd export --events --from -1h");
    }

    private static void RefuseTogether(ParseResult parsed, params Option[] options)
    {
        if (options.Where(option => parsed.GetResult(option) is { Implicit: false }).ToList() is [var one, var other, ..])
        {
            throw new BadInputException($"{one.Name} and {other.Name} do not go together.");
        }
    }
}
