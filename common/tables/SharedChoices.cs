using FcrController.CommandLine;

namespace FcrController.Tables;

/// <summary>
/// The --sheet and --column flags that name no table, on a command that reads several. Each counts in the tables that it fits,
/// and one that fits none is refused.
/// </summary>
internal sealed class SharedChoices(TableOptions options)
{
    private readonly List<Column> columnsSeen = [];
    private readonly List<Column> columnsChosen = [];
    private bool sheetWasTaken;

    public string? Sheet => options.Sheet;

    public string? ChoiceFor(Column column) => options.ChoiceFor(column);

    public void NoteTable(IEnumerable<Column> columns, IEnumerable<Column> chosen, string? sheet)
    {
        columnsSeen.AddRange(columns);
        columnsChosen.AddRange(chosen);
        sheetWasTaken |= string.Equals(sheet, Sheet, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Call once every table has been read.</summary>
    public void RefuseUnused()
    {
        foreach (var (name, heading) in options.Columns.Where(choice => !columnsChosen.Exists(column => column.IsCalled(choice.Key))))
        {
            throw new BadInputException(columnsSeen.Exists(column => column.IsCalled(name))
                ? $"--column {name}={heading}: none of the tables that take {name} has a column '{heading}'."
                : $"--column {name}={heading}: none of the tables has a column called {name}. "
                    + $"The names are {string.Join(", ", columnsSeen.Select(column => column.ShownName).Distinct())}.");
        }

        if (Sheet is not null && !sheetWasTaken)
        {
            throw new BadInputException($"--sheet {Sheet}: no table was found on a sheet of that name.");
        }
    }
}
