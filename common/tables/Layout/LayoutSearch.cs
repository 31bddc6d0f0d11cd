using FcrController.CommandLine;
using FcrController.Tables.Files;

namespace FcrController.Tables.Layout;

/// <summary>Finds the table in a file: its sheet, its separator and its columns.</summary>
/// <param name="guess">Finds the layout by the content where no header names the columns.</param>
internal sealed class LayoutSearch(string file, TableOptions options, IReadOnlyList<Column> columns, Func<TableTop, TableLayout?>? guess)
{
    public TableLayout In(RowScanner rows, bool isWorkbook)
    {
        var search = new HeaderSearch(file, options, columns);
        var tops = TableTop.Candidates(rows.Ahead, file, isWorkbook);
        TableLayout? First(Func<TableTop, TableLayout?> find) => tops
            .Select(top => find(top) is { } found ? found with { TitleZone = top.ZoneAbove((found.Header ?? found.Body[0]).Line) } : null)
            .FirstOrDefault(layout => layout is not null);

        return First(search.In)
            ?? (guess is null ? null : First(guess))
            ?? throw (tops.All(top => top.Rows.Count == 0) ? BadInputException.At(file, 1, "the file is empty.") : search.NotFound());
    }

    public string SheetOf(WorkbookText workbook)
    {
        var names = string.Join(", ", workbook.Sheets.Select(sheet => TableLayout.Quote(sheet.Name)));
        if (options.Sheet is { } chosen)
        {
            return workbook.Sheets.Find(sheet => chosen.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase)).Name
                ?? throw BadInputException.In(file, $"there is no sheet {TableLayout.Quote(chosen)} among {names}. Check --sheet.");
        }

        var visible = workbook.Sheets.Where(sheet => sheet.Visible).Select(sheet => sheet.Name).DefaultIfEmpty("").ToList();
        var fitting = visible.Count == 1 ? visible : visible.FindAll(sheet => Fits(workbook, sheet));
        return fitting.Count <= 1
            ? fitting.FirstOrDefault(visible[0])
            : throw BadInputException.In(file, $"more than one of the sheets {names} holds such a table. Choose with --sheet NAME.");
    }

    private bool Fits(WorkbookText workbook, string sheet)
    {
        try
        {
            workbook.Select(sheet);
            return In(new RowScanner(workbook, file, 2 * InputLimits.LineBytes), isWorkbook: true).Body.Count > 0;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
