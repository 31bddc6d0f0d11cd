using FcrController.CommandLine;
using FcrController.Tables.Files;

namespace FcrController.Tables.Layout;

/// <summary>Finds the table in a file: its sheet, its separator and its columns.</summary>
/// <param name="guess">Finds the layout by the content where no header names the columns.</param>
internal sealed class LayoutSearch(string file, TableOptions options, IReadOnlyList<Column> columns, Func<TableTop, TableLayout?>? guess)
{
    private const int MostSheetsSearched = 100;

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
        var names = string.Join(", ", workbook.Sheets.Take(MostSheetsSearched).Select(sheet => TableLayout.Quote(sheet.Name)));
        var flag = options.Table is null ? "--sheet NAME" : $"--sheet {options.Table}:NAME";
        if (options.Sheet is { } chosen)
        {
            return workbook.Find(chosen)
                ?? throw BadInputException.In(file, $"there is no sheet {TableLayout.Quote(chosen)} among {names}. Check --sheet.");
        }

        if (workbook.Find(options.Shared?.Sheet) is { } shared && !SheetNames.IsOfAnother(shared, options.Table) && Fits(workbook, shared))
        {
            return shared;
        }

        var visible = workbook.Sheets.Where(sheet => sheet.Visible).Select(sheet => sheet.Name).DefaultIfEmpty("").ToList();
        if (visible is [var only])
        {
            return only;
        }

        if (visible.Count > MostSheetsSearched)
        {
            throw BadInputException.In(file, $"no more than {MostSheetsSearched} sheets are searched. Choose with {flag}.");
        }

        var possible = visible.FindAll(sheet => !SheetNames.IsOfAnother(sheet, options.Table));
        var own = possible.FindAll(sheet => SheetNames.IsOf(sheet, options.Table));
        if (own is [var named] && Fits(workbook, named, mayBeEmpty: true))
        {
            return named;
        }

        return possible.FindAll(sheet => Fits(workbook, sheet)) switch
        {
            [var fitting] => fitting,
            [] => own.Concat(possible).FirstOrDefault()
                ?? throw BadInputException.In(file, $"the sheets {names} are named for other tables. Choose with {flag}."),
            _ => throw BadInputException.In(file, $"more than one of the sheets {names} holds such a table. Choose with {flag}."),
        };
    }

    private bool Fits(WorkbookText workbook, string sheet, bool mayBeEmpty = false)
    {
        try
        {
            workbook.Select(sheet);
            return In(new RowScanner(workbook, file, 2 * InputLimits.LineBytes), isWorkbook: true).Body.Count > 0 || mayBeEmpty;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
