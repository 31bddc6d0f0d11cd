using System.Runtime.CompilerServices;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;

namespace FcrController.Tables.Layout;

/// <summary>
/// Tells rows of data from titles, empty rows, comments, totals and footers. A row with a time in its place is always data.
/// </summary>
/// <param name="onStrayText">Given the line, the text and the row count of prose between rows of data.</param>
internal sealed class RowFilter(RowScanner row, TableLayout layout, Action<long, string, int> onStrayText)
{
    private static readonly string[] StatisticWords =
    [
        "average", "mean", "gemiddelde", "moyenne", "mittelwert", "min", "max", "minimum", "maximum", "count", "rows", "records", "aantal",
        "anzahl", "hdr", "ftr",
    ];

    /// <summary>Where the time stands; -1 in a table without one.</summary>
    private readonly int keyCell =
        layout.Placements.FirstOrDefault(place => place.Column is { Kind: ColumnKind.Time, Required: true })?.Cell ?? -1;

    private readonly int width = layout.Width;
    private readonly long titleEnd = layout.TitleEnd;
    private (long Line, string Text) firstNote;
    private int notes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsData() => (row.Line > titleEnd && row.Count >= width && notes == 0 && row.StartsWithDigit(keyCell)) || IsUnusualData();

    private bool IsUnusualData()
    {
        if (row.Line <= titleEnd || row.IsEmptyFrom(0))
        {
            return false;
        }

        var isData = new StampText(row[keyCell], DateOrder.DayFirst).Read().HasDate || IsDataByItsText(new TopRow(row.Line, row.Texts()));
        if (notes > (isData ? 0 : InputLimits.FooterRows))
        {
            onStrayText(firstNote.Line, firstNote.Text, notes);
            notes = 0;
        }

        return isData;
    }

    private bool IsDataByItsText(TopRow text)
    {
        var filled = text.Cells.Where(cell => cell != "").ToList();
        if (layout.Header is { } header && filled.SequenceEqual(header.Cells.Where(cell => cell != "")))
        {
            // Files were joined here: the text since the last data was one's footer and the next one's title.
            notes = 0;
            return false;
        }

        if (filled.TrueForAll(cell => cell.Trim('-', '=', ' ', '`') == ""))
        {
            return false;
        }

        // Without a time to go by, any row may be a name with its value left out, and "Max", "#1" or "Total" may be such a name.
        if (keyCell < 0)
        {
            return !text[0].StartsWith("# ", StringComparison.Ordinal);
        }

        // A spreadsheet's #REF! or #N/A is a broken cell, not a comment.
        var isComment = text[0].StartsWith('#') && !text[0].EndsWith('!') && text[0] is not ("#N/A" or "#NAME?") && text[0].Trim('#') != "";
        if (isComment || TotalsLabel.Is(filled[0]) || StatisticWords.Contains(Heading.Letters(filled[0])))
        {
            return false;
        }

        if (row.IsCutOff || layout.Placements.Count(place => text[place.Cell] != "") > 2
            || layout.Placements.Any(place => LooksLikeData(place.Column.Kind, text[place.Cell])))
        {
            return true;
        }

        if (notes++ == 0)
        {
            firstNote = (row.Line, string.Join(layout.Separator, filled));
        }

        return false;
    }

    private static bool LooksLikeData(ColumnKind kind, string cell) => kind switch
    {
        ColumnKind.Time => (cell is [>= '0' and <= '9', ..] && cell.Count(char.IsLetter) <= 3) || TableTop.AnyStamp(cell).HasDate,
        ColumnKind.Number => NumberText.IsNumber(cell),
        _ => false,
    };
}
