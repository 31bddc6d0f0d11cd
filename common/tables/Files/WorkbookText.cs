using System.Globalization;
using System.Text;
using ExcelDataReader;
using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>A sheet as tab-separated lines, one for each row, so that a workbook is read by the same code as any other table.</summary>
internal sealed class WorkbookText : ReadOnlyStream
{
    /// <summary>Comes before a cell that holds a true number, whose decimal point is therefore beyond doubt.</summary>
    public const char NumberSign = '\u001F';

    private readonly IExcelDataReader reader;
    private readonly string name;
    private readonly StringBuilder line = new();
    private ReadOnlyMemory<byte> unread;

    static WorkbookText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookText(Stream stream, string name)
    {
        this.name = name;
        stream.Position = 0;
        if (stream.ReadByte() == 'P')
        {
            CheckPackage(stream, name);
        }

        stream.Position = 0;
        reader = Guarded(() => ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true }));
        do
        {
            Sheets.Add((reader.Name, reader.VisibleState is null or "visible"));
        }
        while (Guarded(reader.NextResult));
    }

    public List<(string Name, bool Visible)> Sheets { get; } = [];

    /// <summary>Starts again, at the top of this sheet.</summary>
    public void Select(string sheet)
    {
        unread = default;
        reader.Reset();
        while (reader.Name != sheet && Guarded(reader.NextResult))
        {
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty && Guarded(reader.Read))
        {
            line.Clear();
            for (var cell = 0; cell < reader.FieldCount; cell++)
            {
                line.Append(TextOf(reader.GetValue(cell), cell)).Append('\t');
            }

            unread = Encoding.UTF8.GetBytes(line.ToString().TrimEnd('\t') + "\t\n");
        }

        var count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private static void CheckPackage(Stream stream, string name)
    {
        using var archive = InputFile.OpenZip(stream, name);
        if (!InputFile.IsWorkbook(archive))
        {
            throw BadInputException.In(name, "this is no xlsx workbook. Save it as xlsx or CSV or, if it is an archive, unpack it first.");
        }

        var bytes = archive.Entries.Sum(entry => Math.Min(entry.Length, InputLimits.WorkbookBytes + 1));
        PeekedStream.CheckExpansion(name, bytes, stream.Length);
        if (bytes > InputLimits.WorkbookBytes)
        {
            throw BadInputException.In(name, $"it unpacks to more than {InputLimits.WorkbookBytes >> 30} GB, the limit. Save it as CSV.");
        }
    }

    private static string Clock(TimeSpan time) =>
        FormattableString.Invariant($"{(int)time.TotalHours:00}:{time.Minutes:00}:{time.Seconds:00}.{time.Milliseconds:000}");

    private string TextOf(object? value, int cell) => value switch
    {
        null => "",
        DateTime { Year: < 1905 } time => Clock(time.TimeOfDay),
        DateTime time => time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),

        // A spreadsheet shows 15 digits; the rest is noise from binary fractions.
        double number when reader.GetNumberFormatString(cell)?.EndsWith('%') == true =>
            FormattableString.Invariant($"{NumberSign}{number * 100:G15}%"),
        double or int => FormattableString.Invariant($"{NumberSign}{value:G15}"),
        _ => $"\"{Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",
    };

    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception problem) when (problem is not (BadInputException or OutOfMemoryException))
        {
            // The library reports a broken workbook with exceptions of many kinds.
            throw BadInputException.In(name,
                $"the workbook cannot be read ({problem.Message.TrimEnd('.')}). Save it again as xlsx or CSV.");
        }
    }
}
