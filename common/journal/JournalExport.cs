using System.Text;
using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Journal.Reading;
using FcrController.Journal.Samples;
using FcrController.Site.Messages;
using FcrController.Site.Ports;

namespace FcrController.Journal;

internal enum ExportKind
{
    /// <summary>A row of CSV for each Time Step.</summary>
    Trace,

    /// <summary>A line of JSON for each event.</summary>
    Events,

    /// <summary>A row of CSV for each sample and write that was kept.</summary>
    Samples,
}

/// <param name="Columns">More columns for a trace: "all", or names with commas between them.</param>
internal sealed record ExportRequest(long FromMs, long ToMs, ExportKind Kind = ExportKind.Trace, string? Columns = null);

/// <summary>Prints a period of the journal. It works while the journal is written, and on a copy in a read-only folder.</summary>
internal sealed class JournalExport
{
    private const int ChunkBytes = 16 * 1024;

    private readonly MessageBuffer buffer = new();
    private readonly char[] letters = new char[ChunkBytes];
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly List<string> warnings = [];
    private readonly TextWriter output;

    private JournalExport(TextWriter output) => this.output = output;

    /// <summary>Returns what its reader should be warned of. Bad input is refused before anything is printed.</summary>
    public static IReadOnlyList<string> Write(string directory, ExportRequest request, TextWriter output)
    {
        var columns = request.Kind == ExportKind.Trace || request.Columns is null
            ? new TraceColumns(request.Columns)
            : throw new BadInputException("Only a trace has columns to choose.");
        using var journal = JournalReader.Open(directory);
        var export = new JournalExport(output);
        switch (request.Kind)
        {
            case ExportKind.Trace:
                export.PrintTrace(journal.Records(request.FromMs, request.ToMs, columns.AddsAny), columns);
                break;
            case ExportKind.Events:
                export.PrintEvents(journal.Events(request.FromMs, request.ToMs));
                break;
            default:
                export.PrintSamples(journal.Samples(request.FromMs, request.ToMs));
                break;
        }

        export.Flush();
        return [.. journal.Warnings, .. export.warnings];
    }

    private void PrintTrace(IEnumerable<RecordEntry> entries, TraceColumns columns)
    {
        buffer.Put(columns.Header);
        long rows = 0, repeated = 0, untrusted = 0, gaps = 0, missingMs = 0, lastMs = 0;
        (long Ms, long SinceMs) longest = default;
        foreach (var entry in entries)
        {
            var record = entry.Record;
            columns.WriteRow(buffer, ref record);
            FlushIfFull();
            if (rows > 0 && record.TimeUtcMs - lastMs - Contract.TimeStepMs is > 0 and var gapMs)
            {
                (gaps, missingMs) = (gaps + 1, missingMs + gapMs);
                if (gapMs > longest.Ms)
                {
                    longest = (gapMs, lastMs + Contract.TimeStepMs);
                }
            }

            repeated += rows > 0 && record.TimeUtcMs == lastMs ? 1 : 0;
            untrusted += record.ClockTrusted ? 0 : 1;
            (rows, lastMs) = (rows + 1, record.TimeUtcMs);
        }

        Warn(rows == 0, "the journal has no record in that period.");
        Warn(gaps > 0, $"{missingMs / 1000} s have no record, in {(gaps == 1 ? "1 gap" : $"{gaps} gaps")}; "
            + $"the longest is {longest.Ms / 1000} s from {EventLog.Local(longest.SinceMs)}.");
        Warn(repeated > 0, $"the clock stepped back, so {repeated} rows repeat a time; the one recorded later stands second.");
        Warn(untrusted > 0, $"{untrusted} rows were recorded while the clock was not trusted.");
    }

    private void PrintEvents(IEnumerable<EventEntry> entries)
    {
        foreach (var entry in entries)
        {
            Print(entry.Json);
            output.Write('\n');
        }
    }

    private void PrintSamples(IEnumerable<Sample> samples)
    {
        buffer.Put("time_utc,what,device,frequency_hz,mw\n");
        var any = false;
        foreach (var sample in samples)
        {
            any = true;
            buffer.PutTime(sample.UtcMs);
            buffer.Put(sample switch
            {
                { Kind: SampleKind.Frequency } => $",frequency,meter {sample.Number},",
                { Kind: SampleKind.Setpoint } => $",setpoint,inverter {sample.Number},,",
                { Kind: SampleKind.Acknowledged } => $",acknowledged,inverter {sample.Number},,",
                { Number: 0 } => ",power,power meter,,",
                _ => $",power,inverter {sample.Number},,",
            });
            var isFrequency = sample.Kind == SampleKind.Frequency;
            if (sample.Value != Unknown.Value)
            {
                buffer.PutNumber(
                    isFrequency ? Scaled.FrequencyMhz(sample.Value) : sample.Value, isFrequency ? Scaled.Thousandths : Scaled.Millionths);
            }

            buffer.Put(isFrequency ? ",\n" : "\n");
            FlushIfFull();
        }

        Warn(!any, "no samples were kept in that period. They are kept around each variation of 40 mHz, each test and each fault.");
    }

    private void FlushIfFull()
    {
        if (buffer.Length >= ChunkBytes)
        {
            Flush();
        }
    }

    private void Flush()
    {
        Print(buffer.Bytes.AsSpan(0, buffer.Length));
        buffer.Clear();
    }

    private void Print(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            decoder.Convert(bytes, letters, flush: false, out var bytesUsed, out var lettersUsed, out _);
            output.Write(letters, 0, lettersUsed);
            bytes = bytes[bytesUsed..];
        }
    }

    private void Warn(bool applies, string warning)
    {
        if (applies)
        {
            warnings.Add(warning);
        }
    }
}
