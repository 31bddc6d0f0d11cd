using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;
using NodaTime;

namespace FcrController.Tables.Layout;

internal sealed record TopRow(long Line, string[] Cells)
{
    public string this[int cell] => cell >= 0 && cell < Cells.Length ? Cells[cell] : "";

    public string TextOf(Placement placement) => $"{this[placement.DateCell]} {this[placement.Cell]}".Trim();

    /// <summary>The number of cells, less the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;
}

/// <summary>The first rows of a file that are not empty, as one separator would cut them.</summary>
internal sealed record TableTop(char Separator, IReadOnlyList<TopRow> Rows)
{
    private const int MostRows = 400;

    private static readonly string[] ZoneWords = ["time", "zone", "tijd", "heure", "fuseau", "zeit"];

    /// <summary>One for each separator that the text contains.</summary>
    public static IEnumerable<TableTop> Candidates(ReadOnlySpan<byte> text, string name, bool isWorkbook)
    {
        var top = text[..Math.Min(text.Length, 2 * InputLimits.LineBytes)];
        var lastLineEnd = top.LastIndexOfAny("\r\n"u8);
        var bytes = (top.Length < text.Length && lastLineEnd >= InputLimits.LineBytes ? top[..lastLineEnd] : top).ToArray();
        return (isWorkbook ? "\t" : "\t;,| ")
            .Where(separator => separator == ',' || bytes.Contains((byte)separator))
            .Select(separator => Cut(bytes, name, separator));
    }

    /// <summary>What most of a column's first cells are, as times.</summary>
    public static StampKind KindOf(IEnumerable<TopRow> rows, int cell)
    {
        var stamps = rows.Where(row => row[cell] != "").Take(25).Select(row => AnyStamp(row[cell])).ToList();
        var times = stamps.Where(stamp => stamp.Kind != StampKind.None).ToList();
        return times.Count == 0 || times.Count * 3 < stamps.Count ? StampKind.None
            : times.All(stamp => stamp.Kind == StampKind.Clock) ? StampKind.Clock
            : times.Any(stamp => stamp.Kind == StampKind.Instant) ? StampKind.Instant
            : times.All(stamp => stamp.Ms % Stamp.MsPerDay == 0) ? StampKind.Date
            : StampKind.Local;
    }

    public static Stamp AnyStamp(string text) =>
        StampText.Parse(text) is { Kind: not StampKind.None } stamp ? stamp : StampText.Parse(text, DateOrder.MonthFirst);

    /// <summary>
    /// The zone that a title states for the table. One with a time in it, such as that of the export, states only its own.
    /// </summary>
    public DateTimeZone? ZoneAbove(long line) => Rows.TakeWhile(row => row.Line < line).Select(row => row.Cells switch
    {
        // Elexon's files are in UTC without saying so.
        ["HDR", "SYSTEM FREQUENCY DATA", ..] => DateTimeZone.Utc,
        _ => Heading.Of(string.Join(' ', row.Cells)) is { Zone: { } zone } title && !title.Stem.Any(char.IsDigit)
            && (title.Stem == "" || ZoneWords.Any(title.Stem.Contains)) && !title.Whole.Contains("local")
            ? zone
            : null,
    }).FirstOrDefault(zone => zone is not null);

    private static TableTop Cut(byte[] bytes, string name, char separator)
    {
        var scanner = new RowScanner(new MemoryStream(bytes), name, bytes.Length + 1) { Separator = (byte)separator };
        List<TopRow> rows = [];
        try
        {
            while (rows.Count < MostRows && scanner.Next())
            {
                if (new TopRow(scanner.Line, scanner.Texts()) is { Width: > 0 } row)
                {
                    rows.Add(row);
                }
            }
        }
        catch (BadInputException) when (separator == ' ')
        {
            // A long text has many words, but they are not columns.
        }

        return new TableTop(separator, rows);
    }
}
