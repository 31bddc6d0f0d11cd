using System.CommandLine;
using System.Text;
using FcrController.CommandLine;
using FcrController.Tables.Cells;

namespace FcrController.Tables;

/// <summary>
/// The options that settle what a file leaves open, the same on every command that reads one. Where a command reads several tables,
/// a value that starts with a table's name is for that table alone: --sheet bids:November.
/// </summary>
internal sealed class TableFlags
{
    private readonly Option<string[]> timeZone =
        Flag("--time-zone", "ZONE", "The zone of times without an offset: UTC, +01:00, Europe/London... Default: Europe/Brussels.");

    private readonly Option<string[]> dateOrder =
        Flag("--date-order", "day-first|month-first", "Whether 01/03/2026 starts with the day or the month.");

    private readonly Option<string[]> decimalMark = Flag("--decimal", "point|comma", "The decimal mark in the file's numbers.");
    private readonly Option<string[]> encoding = Flag("--encoding", "NAME", "The encoding, if not UTF-8, UTF-16 or Windows-1252.");
    private readonly Option<string[]> sheet = Flag("--sheet", "NAME", "The sheet to read from a workbook.");
    private readonly Option<string[]> columns = Flag("--column", "NAME=HEADING", "Take the column with this heading or position for NAME.");
    private readonly Option<string[]> ignored = Flag("--ignore-column", "HEADING", "Pass over this column of a table without a warning.");
    private readonly Option<string[]> timeColumn =
        Flag("--time-column", "HEADING", "The time column, by heading or position; or DATE+TIME.");
    private readonly Option<string[]> frequencyColumn =
        Flag("--frequency-column", "HEADING", "The frequency column, by heading or position.");
    private readonly Option<string[]> unit = Flag("--unit", "hz|mhz|deviation-hz|deviation-mhz", "What the recording's readings are.");
    private readonly Option<string[]> series = Flag("--series", "NAME", "The tag of the frequency, where one column holds several series.");
    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Count and skip rows that cannot be read." };
    private readonly IReadOnlyList<string> tables;

    /// <summary>Adds the options to the command.</summary>
    /// <param name="withFrequency">Whether any of the command's files holds frequency against time.</param>
    /// <param name="tables">The command's options that name a table, without their dashes.</param>
    public TableFlags(Command command, bool forRecordings = false, bool withFrequency = true, IReadOnlyList<string>? tables = null)
    {
        this.tables = tables ?? [];
        Option[] ofSeries = withFrequency ? [timeColumn, frequencyColumn] : [];
        Option[] ofRecordings = forRecordings ? [unit, series, skipBadRows] : [];
        Option[] ofTables = this.tables.Count > 0 ? [columns, ignored] : forRecordings ? [] : [columns];
        foreach (var option in (Option[])[timeZone, dateOrder, decimalMark, encoding, sheet, .. ofSeries, .. ofRecordings, .. ofTables])
        {
            command.Options.Add(option);
        }

        if (this.tables is [.., var example])
        {
            sheet.Description += $" This and the flags around it can name one table: --sheet {example}:NAME.";
        }
    }

    public TableOptions Read(ParseResult parsed)
    {
        Option<string[]>[] scoped = [timeZone, dateOrder, decimalMark, encoding, sheet, columns, ignored];
        var named = scoped.SelectMany(option => parsed.GetValue(option) ?? []).Select(TableOf).OfType<string>().Distinct().ToList();
        if (named.Find(table => parsed.GetResult($"--{table}") is null) is { } absent)
        {
            throw new BadInputException($"A flag is given for the table '{absent}:', but there is no --{absent}.");
        }

        return Read(parsed, table: null) with
        {
            TimeColumn = Single(timeColumn, parsed.GetValue(timeColumn) ?? []),
            FrequencyColumn = Single(frequencyColumn, parsed.GetValue(frequencyColumn) ?? []),
            Unit = Chosen<FrequencyUnit>(unit, Single(unit, parsed.GetValue(unit) ?? [])),
            Series = Single(series, parsed.GetValue(series) ?? []),
            SkipBadRows = parsed.GetValue(skipBadRows),
            OfOneTable = named.ToDictionary(table => table, table => Read(parsed, table)),
        };
    }

    private static Option<string[]> Flag(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static string? Single(Option option, string[] values) =>
        values.Length <= 1 ? values.FirstOrDefault() : throw new BadInputException($"{option.Name} is given twice for the same table.");

    private static T? Chosen<T>(Option option, string? value)
        where T : struct, Enum
    {
        if (value is null)
        {
            return null;
        }

        var choices = option.HelpName!.Split('|');
        return choices.Contains(value)
            ? Enum.Parse<T>(value.Replace("-", ""), ignoreCase: true)
            : throw new BadInputException($"{option.Name} takes {string.Join(" or ", choices)}, not '{value}'.");
    }

    private static Dictionary<string, string> ColumnChoices(string[] pairs)
    {
        Dictionary<string, string> choices = new(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } heading])
            {
                throw new BadInputException($"--column takes NAME=HEADING, such as mw=Volume, not '{pair}'.");
            }

            choices[name] = heading;
        }

        return choices;
    }

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new BadInputException($"--encoding takes a name like utf-8, utf-16 or windows-1252, not '{name}'.");
        }
    }

    /// <param name="table">Null for the values that name no table.</param>
    private TableOptions Read(ParseResult parsed, string? table)
    {
        string[] All(Option<string[]> option) =>
            [.. (parsed.GetValue(option) ?? []).Where(value => TableOf(value) == table).Select(value => value[(table?.Length + 1 ?? 0)..])];
        string? One(Option<string[]> option) => Single(option, All(option));

        return new TableOptions
        {
            TimeZone = One(timeZone) is { } zone
                ? ZoneNames.Find(zone)
                    ?? throw new BadInputException($"--time-zone takes UTC, +01:00 or a name like Europe/London, not '{zone}'.")
                : null,
            DateOrder = Chosen<DateOrder>(dateOrder, One(dateOrder)),
            DecimalMark = Chosen<DecimalMark>(decimalMark, One(decimalMark)),
            Encoding = One(encoding) is { } name ? EncodingNamed(name) : null,
            Sheet = One(sheet),
            Columns = ColumnChoices(All(columns)),
            IgnoredColumns = All(ignored),
        };
    }

    private string? TableOf(string value) => tables.FirstOrDefault(table => value.StartsWith($"{table}:", StringComparison.Ordinal));
}
