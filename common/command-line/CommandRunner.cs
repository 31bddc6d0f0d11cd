using System.CommandLine;
using System.CommandLine.Parsing;

namespace FcrController.CommandLine;

/// <summary>Runs a command line so that every kind of bad input ends in one line of explanation and exit status 2.</summary>
internal static class CommandRunner
{
    /// <summary>Long enough for a controller that is told to stop to bring its inverters to zero.</summary>
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(20);

    public static async Task<int> RunAsync(
        RootCommand root, string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        Examples.AddToHelp(root);
        var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args, parser);
        if (LacksSubcommand(parsed))
        {
            // A script that forgot the verb after "fcrd test" must not think that a test has started.
            root.Parse([.. args, "--help"], parser).Invoke(new InvocationConfiguration { Output = output, Error = error });
            return args.Length == 0 ? ExitStatus.Done : ExitStatus.BadInput;
        }

        if (parsed.Errors.Count > 0)
        {
            foreach (var problem in parsed.Errors)
            {
                await error.WriteLineAsync($"error: {problem.Message}");
            }

            await error.WriteLineAsync("Add --help to see what the command takes.");
            return ExitStatus.BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = parsed.Action is System.CommandLine.Invocation.AsynchronousCommandLineAction
                    ? ShutdownGrace
                    : null,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception problem) when (problem is BadInputException or IOException or UnauthorizedAccessException)
        {
            await error.WriteLineAsync($"error: {problem.Message}");
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException)
        {
            await error.WriteLineAsync("error: The command was interrupted before it was done.");
            return ExitStatus.Interrupted;
        }
    }

    private static bool LacksSubcommand(ParseResult parsed) => parsed.Errors.Count > 0
        && parsed.CommandResult.Command is { Action: null, Subcommands.Count: > 0 }
        && parsed.Tokens.All(token => token.Type == TokenType.Command);
}
