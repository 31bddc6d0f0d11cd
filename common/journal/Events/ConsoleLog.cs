using FcrController.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace FcrController.Journal.Events;

/// <summary>One line for each message, in the form that its reader wants: systemd's journal, or a person.</summary>
internal sealed class ConsoleLog(bool toSystemd) : ConsoleFormatter(nameof(ConsoleLog))
{
    public static void AddTo(ILoggingBuilder logging)
    {
        logging.Services.AddSingleton<ConsoleFormatter>(new ConsoleLog(GoesToSystemd()));
        logging.AddConsole(options =>
        {
            options.FormatterName = nameof(ConsoleLog);

            // A reader of the log that stalls must not stall whoever writes to it.
            options.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });
    }

    /// <summary>systemd adds the time itself, and takes the level from a prefix with syslog's number.</summary>
    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var (priority, word) = logEntry.LogLevel switch
        {
            LogLevel.Critical => (2, "critical"),
            LogLevel.Error => (3, "error"),
            LogLevel.Warning => (4, "warning"),
            LogLevel.Information => (6, "info"),
            _ => (7, "debug"),
        };
        var message = $"{logEntry.Formatter(logEntry.State, logEntry.Exception)} {logEntry.Exception}".TrimEnd().ReplaceLineEndings(" ");
        var now = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        textWriter.WriteLine(toSystemd ? $"<{priority}>{message}" : $"{BrusselsTime.FormatLocal(now)} {word}: {message}");
    }

    /// <summary>
    /// systemd names the stream as "device:inode". A terminal inherits the variable, so it counts only if it is our own output.
    /// .NET's own test looks at the parent process, which ProtectProc=invisible hides.
    /// </summary>
    private static bool GoesToSystemd() => Environment.GetEnvironmentVariable("JOURNAL_STREAM")?.Split(':') is [_, var inode]
        && new FileInfo("/proc/self/fd/1").LinkTarget is var output
        && (output is null || output.EndsWith($":[{inode}]", StringComparison.Ordinal));
}
