using System.CommandLine;

namespace FcrController.CommandLine;

/// <summary>Runs a command line so that every kind of bad input ends in one line of explanation and exit status 2.</summary>
internal static class CommandRunner
{
    /// <summary>Long enough for a controller that is told to stop to bring its inverters to zero.</summary>
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(20);

    public static async Task<int> RunAsync(
        RootCommand root, string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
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
    }
}
