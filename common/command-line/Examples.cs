using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace FcrController.CommandLine;

/// <summary>Gives each command's help an example that can be typed as it stands.</summary>
internal static class Examples
{
    private static readonly ConditionalWeakTable<Command, string[]> Given = [];

    /// <param name="lines">Whole command lines, from the program's name on.</param>
    public static T WithExample<T>(this T command, params string[] lines)
        where T : Command
    {
        Given.AddOrUpdate(command, lines);
        return command;
    }

    /// <summary>A command that only groups others borrows the first example of each, unless it has its own.</summary>
    public static IReadOnlyList<string> Of(Command command) =>
        Given.TryGetValue(command, out var lines) ? lines : [.. command.Subcommands.SelectMany(inner => Of(inner).Take(1))];

    public static void AddToHelp(RootCommand root)
    {
        foreach (var option in root.Options.OfType<HelpOption>())
        {
            option.Action = new HelpWithExamples();
        }
    }

    public static void PrintHelp(ParseResult parsed)
    {
        new HelpAction().Invoke(parsed);
        var output = parsed.InvocationConfiguration.Output;
        var command = parsed.CommandResult.Command;
        if (command.Options.Any(option => option.HelpName == "T"))
        {
            output.WriteLine(TypedTime.Forms);
            output.WriteLine();
        }

        var lines = Of(command);
        if (lines.Count > 0)
        {
            output.WriteLine(lines.Count == 1 ? "Example:" : "Examples:");
        }

        foreach (var line in lines)
        {
            output.WriteLine($"  {line}");
        }
    }

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            PrintHelp(parseResult);
            return ExitStatus.Done;
        }
    }
}
