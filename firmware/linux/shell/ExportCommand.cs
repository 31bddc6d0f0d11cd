using System.CommandLine;
using System.Text;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using Microsoft.Data.Sqlite;

namespace FcrController.Shell;

internal static class ExportCommand
{
    private const int ChunkBytes = 32 * 1024;

    public static Command Create()
    {
        var site = Options.Site();
        var from = Options.Time("--from", "The first time to print.");
        var to = Options.Time("--to", "The time to stop before.");
        var events = new Option<bool>("--events") { Description = "Print alarms, commands and other events instead, as JSON lines." };
        var command = new Command("export", "Print the journal as a trace. It works while fcrd runs.") { site, from, to, events };
        command.SetAction(parsed =>
        {
            var fromMs = parsed.GetValue(from)?.ToUnixTimeMilliseconds() ?? long.MinValue;
            var toMs = parsed.GetValue(to)?.ToUnixTimeMilliseconds() ?? long.MaxValue;
            if (toMs <= fromMs)
            {
                throw new BadInputException("--to must be after --from.");
            }

            var path = JournalFile.PathIn(SiteDescription.Load(parsed.GetRequiredValue(site), allowUnfit: true).Telemetry.StorageDirectory);
            Export(path, fromMs, toMs, parsed.GetValue(events), parsed.InvocationConfiguration);
            return ExitStatus.Done;
        });
        return command;
    }

    private static void Export(string path, long fromMs, long toMs, bool events, InvocationConfiguration console)
    {
        if (!File.Exists(path))
        {
            throw BadInputException.In(path, "there is no journal here that you may read. fcrd run starts one.");
        }

        try
        {
            using var file = JournalFile.Open(path, writable: false);
            if (events)
            {
                foreach (var entry in file.Events(fromMs, toMs))
                {
                    console.Output.Write(Encoding.UTF8.GetString(entry.Json) + "\n");
                }
            }
            else
            {
                PrintTrace(file.Records(fromMs, toMs), console);
            }
        }
        catch (SqliteException problem)
        {
            throw BadInputException.In(path, $"the journal cannot be read. {problem.Message}");
        }
    }

    private static void PrintTrace(IEnumerable<RecordEntry> entries, InvocationConfiguration console)
    {
        var buffer = new MessageBuffer();
        void Flush()
        {
            console.Output.Write(Encoding.UTF8.GetString(buffer.Bytes, 0, buffer.Length));
            buffer.Clear();
        }

        buffer.Put(RecordMessage.TraceHeader + "\n");
        long rows = 0, repeated = 0, untrusted = 0, lastMs = -1;
        foreach (var entry in entries)
        {
            var record = entry.Record;
            RecordMessage.WriteTraceRow(buffer, ref record);
            rows++;
            repeated += record.TimeUtcMs == lastMs ? 1 : 0;
            untrusted += record.ClockTrusted ? 0 : 1;
            lastMs = record.TimeUtcMs;
            if (buffer.Length >= ChunkBytes)
            {
                Flush();
            }
        }

        Flush();
        Warn(rows == 0, "the journal has no record in that period.");
        Warn(repeated > 0, $"the clock stepped back, so {repeated} rows repeat a time; the one recorded later stands second.");
        Warn(untrusted > 0, $"{untrusted} rows were recorded while the clock was not trusted.");

        void Warn(bool applies, string warning) => console.Error.Write(applies ? $"warning: {warning}\n" : "");
    }
}
