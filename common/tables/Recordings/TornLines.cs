using FcrController.Tables.Cells;
using FcrController.Tables.Layout;

namespace FcrController.Tables.Recordings;

/// <summary>
/// Knows the lines that a logger leaves when it is stopped while writing: a row's head, its tail, or two rows run together.
/// </summary>
internal sealed class TornLines
{
    private readonly TableRows rows;
    private readonly Placement time;
    private readonly int lastCellUsed;
    private readonly int frequencyCell;
    private readonly string stampShape;
    private readonly int longestRow;
    private readonly int fixedLength;

    public TornLines(TableRows rows, Placement time, int frequencyCell)
    {
        (this.rows, this.time, this.frequencyCell) = (rows, time, frequencyCell);
        var body = rows.Layout.Body;
        lastCellUsed = Math.Max(frequencyCell, Math.Max(time.Cell, time.DateCell));
        UsualCount = Math.Max(lastCellUsed + 1, Commonest(body.Select(row => row.Cells.Length)));
        stampShape = Commonest(body.Select(row => row.TextOf(time)).Where(text => TableTop.AnyStamp(text).HasDate).Select(Shape)) ?? "";
        longestRow = body.Where(row => row.Cells.Length == UsualCount).Select(Length).DefaultIfEmpty().Max();
        var lengths = body.SkipLast(1).Select(row => row[lastCellUsed].Length).ToList();
        fixedLength = lengths.Count >= 20 && lengths.Distinct().Count() == 1 ? lengths[0] : 0;
    }

    public int UsualCount { get; }

    public bool IsTorn(Stamp stamp)
    {
        var row = rows.Row;
        if (row.IsCutOff)
        {
            return true;
        }

        if (rows.IsTooWide)
        {
            // A decimal comma adds a cell but no text; a second row adds at least its stamp.
            return Length(new TopRow(row.Line, row.Texts())) >= longestRow + (stampShape.Length / 2) && stampShape != "";
        }

        if (row.Count < UsualCount && row.Count <= lastCellUsed + 1 && !rows.IsWorkbook)
        {
            return true;
        }

        if (stamp.HasDate)
        {
            // Cut short, 49.987 would pass for 49.9.
            return row.LacksLineEnd && row.Count == lastCellUsed + 1 && row[lastCellUsed].Length < fixedLength
                && !row[frequencyCell].IsEmpty;
        }

        var shape = Shape(rows.TextOf(time));
        return shape != "" && stampShape != "" && shape != stampShape
            && (stampShape.EndsWith(shape, StringComparison.Ordinal) || shape.EndsWith(stampShape, StringComparison.Ordinal));
    }

    private static T? Commonest<T>(IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).DefaultIfEmpty().MaxBy(same => same.Value).Key;

    private static int Length(TopRow row) => row.Cells.Sum(cell => cell.Length);

    private static string Shape(string text) => string.Concat(text.Select(letter => char.IsAsciiDigit(letter) ? '0' : letter));
}
