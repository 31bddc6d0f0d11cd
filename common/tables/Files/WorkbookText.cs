using System.Globalization;
using System.Text;
using System.Xml;
using ExcelDataReader;
using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>A sheet as tab-separated lines, one for each row, so that a workbook is read by the same code as any other table.</summary>
internal sealed class WorkbookText : ReadOnlyStream
{
    /// <summary>Comes before a cell that holds a true number, whose decimal point is therefore beyond doubt.</summary>
    public const char NumberSign = '\u001F';

    /// <summary>Up to this size a sheet is simply read to its end, whether its cells hold anything or not.</summary>
    private const int UsualColumns = 64, UsualRows = 1 << 20;

    private readonly IExcelDataReader reader;
    private readonly long packedBytes;
    private readonly long lastFilledRow = long.MaxValue;
    private readonly string name;
    private readonly StringBuilder line = new();
    private ReadOnlyMemory<byte> unread;
    private long rowsLeft;
    private long textBytes;

    static WorkbookText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookText(Stream stream, string name)
    {
        (this.name, packedBytes) = (name, stream.Length);
        stream.Position = 0;
        var isPackage = stream.ReadByte() == 'P';
        if (isPackage)
        {
            CheckPackage(stream, name);
        }

        stream.Position = 0;
        reader = Guarded(() => ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true }));
        var isVast = false;
        do
        {
            isVast |= reader.FieldCount > UsualColumns || reader.RowCount > UsualRows;
            Sheets.Add((reader.Name, reader.VisibleState is null or "visible"));
        }
        while (Guarded(reader.NextResult));

        if (isVast && isPackage)
        {
            lastFilledRow = Guarded(() => LastFilledRow(stream, name));
        }
    }

    public List<(string Name, bool Visible)> Sheets { get; } = [];

    /// <summary>The sheet of that name, whatever its case; null if there is none.</summary>
    public string? Find(string? sheet) => Sheets.Find(known => known.Name.Equals(sheet, StringComparison.OrdinalIgnoreCase)).Name;

    /// <summary>Starts again, at the top of this sheet.</summary>
    public void Select(string sheet)
    {
        unread = default;
        reader.Reset();
        while (reader.Name != sheet && Guarded(reader.NextResult))
        {
        }

        (rowsLeft, textBytes) = (Math.Min(reader.RowCount, lastFilledRow), 0);
        if (rowsLeft * Math.Max(reader.FieldCount, 1) > InputLimits.SheetCells)
        {
            throw BadInputException.In(name, $"sheet '{sheet}' spans {rowsLeft} rows and {reader.FieldCount} columns, which is more than "
                + $"the limit of {InputLimits.SheetCells} cells. Delete the rows and columns beyond the table, or save it as CSV.");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty && rowsLeft > 0 && Guarded(reader.Read))
        {
            rowsLeft--;
            line.Clear();
            for (var cell = 0; cell < reader.FieldCount; cell++)
            {
                line.Append(TextOf(reader.GetValue(cell), cell)).Append('\t');

                // Every cell may refer to the same long text.
                PeekedStream.CheckExpansion(name, textBytes + line.Length, packedBytes);
            }

            unread = Encoding.UTF8.GetBytes(line.ToString().TrimEnd('\t') + "\t\n");
            textBytes += unread.Length;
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

    /// <summary>
    /// The last row that holds a value on any sheet. A cell that is only formatted makes a sheet vast, but not its table.
    /// </summary>
    private static long LastFilledRow(Stream stream, string name)
    {
        using var archive = InputFile.OpenZip(stream, name);
        var parts = archive.Entries.Where(entry => entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase));
        long last = 0;
        foreach (var part in parts)
        {
            using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });
            for (long row = 0; xml.Read();)
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
                {
                    row = long.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var stated) ? stated : row + 1;
                }
                else if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" })
                {
                    last = Math.Max(last, row);
                }
            }
        }

        // The binary form of xlsx keeps its rows in other parts.
        return last > 0 ? last : long.MaxValue;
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
