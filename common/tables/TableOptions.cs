using System.Text;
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

    public string? ChoiceFor(Column column) =>
        Columns.GetValueOrDefault(column.Name)
        ?? (column.Name == Column.TimeUtc.Name ? TimeColumn : column.Name == Column.FrequencyHz.Name ? FrequencyColumn : null);

    public static string FlagFor(Column column) =>
        column.Name == Column.TimeUtc.Name ? "--time-column HEADING"
        : column.Name == Column.FrequencyHz.Name ? "--frequency-column HEADING"
        : $"--column {column.Name}=HEADING";
}
