using System.Text;
using FcrController.CommandLine;
using NodaTime;

namespace FcrController.Tables;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum FrequencyUnit
{
    Hz,
    Mhz,
    DeviationHz,
    DeviationMhz,
}

/// <summary>What the user says about a file. Whatever is left null is taken from the file, or refused if the file leaves it open.</summary>
internal sealed record TableOptions
{
    public static TableOptions Default { get; } = new();

    public DateTimeZone? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>A heading or a position from 1; two, joined by a plus sign, where date and time stand apart.</summary>
    public string? TimeColumn { get; init; }

    public string? FrequencyColumn { get; init; }

    /// <summary>The heading or position to take for any other column, by our name for it.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public FrequencyUnit? Unit { get; init; }

    public bool SkipBadRows { get; init; }

    /// <summary>The series to take from a recording that holds several in one column.</summary>
    public string? Series { get; init; }

    /// <summary>Headings that the user knows to be of no consequence.</summary>
    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>Which of a command's tables these options are for, such as "bids"; null for its main input.</summary>
    public string? Table { get; private init; }

    /// <summary>What the user said of one table alone, as in --sheet bids:November.</summary>
    public IReadOnlyDictionary<string, TableOptions> OfOneTable { get; init; } = new Dictionary<string, TableOptions>();

    /// <summary>The sheet and the columns that were chosen without naming a table. They count in the tables that they fit.</summary>
    public SharedChoices? Shared { get; private init; }

    public static string FlagFor(Column column, string? table) =>
        table is not null ? $"--column {table}:{column.ShownName}=HEADING"
        : column.Name == Column.TimeUtc.Name ? "--time-column HEADING"
        : column.Name == Column.FrequencyHz.Name ? "--frequency-column HEADING"
        : $"--column {column.ShownName}=HEADING";

    /// <summary>The heading or position that this table must have for the column, if the user gave one.</summary>
    public string? ChoiceFor(Column column) =>
        Columns.FirstOrDefault(choice => column.IsCalled(choice.Key)).Value
        ?? (column.Name == Column.TimeUtc.Name ? TimeColumn : column.Name == Column.FrequencyHz.Name ? FrequencyColumn : null);

    /// <summary>For a table from another source than the main input, such as prices: only the flags that name it count.</summary>
    public TableOptions ForTableApart(string table) => OfOneTable.GetValueOrDefault(table, Default) with { Table = table };

    /// <summary>For a table that goes with the main input: it writes times and numbers alike, but has its own sheet and columns.</summary>
    public TableOptions ForSideTable(string table)
    {
        var own = ForTableApart(table);
        return own with
        {
            TimeZone = own.TimeZone ?? TimeZone,
            DateOrder = own.DateOrder ?? DateOrder,
            DecimalMark = own.DecimalMark ?? DecimalMark,
        };
    }

    /// <summary>For a command whose tables are all of equal rank.</summary>
    public TableOptions ForOneOfSeveral(string table, SharedChoices shared)
    {
        var own = ForSideTable(table);
        return own with
        {
            Encoding = own.Encoding ?? Encoding,
            IgnoredColumns = [.. own.IgnoredColumns, .. IgnoredColumns],
            Shared = shared,
        };
    }

    /// <summary>A flag that names no column would do nothing, and the user would take the result for what they asked.</summary>
    public void RefuseUnknownColumns(IReadOnlyList<Column> columns)
    {
        if (Columns.Keys.FirstOrDefault(name => !columns.Any(column => column.IsCalled(name))) is { } unknown)
        {
            throw new BadInputException(
                $"--column {unknown}=...: {(Table is null ? "this table" : $"--{Table}")} has no column called {unknown}. "
                + $"The names are {string.Join(", ", columns.Select(column => column.ShownName))}.");
        }
    }
}
