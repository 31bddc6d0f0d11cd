using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace FcrController.Journal.Events;

internal static class ConsoleLog
{
    /// <summary>One line for each message, in the form that its reader wants: systemd's journal, or a person.</summary>
    public static void AddTo(ILoggingBuilder logging)
    {
        if (GoesToSystemd())
        {
            // The system's journal adds the time itself, and takes the level from a prefix.
            logging.AddSystemdConsole();
        }
        else
        {
            logging.AddSimpleConsole(options =>
            {
                options.SingleLine = true;
                options.UseUtcTimestamp = true;
                options.TimestampFormat = "yyyy-MM-dd'T'HH:mm:ss'Z' ";
            });
        }

        // A reader of the log that stalls must not stall whoever writes to it.
        logging.Services.Configure<ConsoleLoggerOptions>(options => options.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
    }

    /// <summary>
    /// systemd names the stream as "device:inode". A terminal inherits the variable, so it counts only if it is our own output.
    /// .NET's own test looks at the parent process, which ProtectProc=invisible hides.
    /// </summary>
    private static bool GoesToSystemd() => Environment.GetEnvironmentVariable("JOURNAL_STREAM")?.Split(':') is [_, var inode]
        && new FileInfo("/proc/self/fd/1").LinkTarget is var output
        && (output is null || output.EndsWith($":[{inode}]", StringComparison.Ordinal));
}
