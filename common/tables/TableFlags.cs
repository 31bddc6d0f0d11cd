using System.CommandLine;
using System.Text;
using FcrController.CommandLine;
using FcrController.Tables.Cells;

namespace FcrController.Tables;

/// <summary>The options that settle what a file leaves open, the same on every command that reads one.</summary>
internal sealed class TableFlags
{
    private readonly Option<string?> timeZone =
        Flag("--time-zone", "ZONE", "The zone of times without an offset: UTC, +01:00, Europe/London... Default: Europe/Brussels.");

    private readonly Option<string?> dateOrder =
        Choice("--date-order", "Whether 01/03/2026 starts with the day or the month.", "day-first", "month-first");

    private readonly Option<string?> decimalMark = Choice("--decimal", "The decimal mark in the file's numbers.", "point", "comma");
    private readonly Option<string?> encoding = Flag("--encoding", "NAME", "The encoding, if not UTF-8, UTF-16 or Windows-1252.");
    private readonly Option<string?> sheet = Flag("--sheet", "NAME", "The sheet to read from a workbook.");
    private readonly Option<string?> timeColumn =
        Flag("--time-column", "HEADING", "The time column, by heading or position; or DATE+TIME.");
    private readonly Option<string?> frequencyColumn =
        Flag("--frequency-column", "HEADING", "The frequency column, by heading or position.");

    private readonly Option<string[]> columns =
        new("--column") { HelpName = "NAME=HEADING", Description = "Take the column with this heading or position for NAME." };

    private readonly Option<string?> unit =
        Choice("--unit", "What the recording's readings are.", "hz", "mhz", "deviation-hz", "deviation-mhz");

    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Count and skip rows that cannot be read." };

    /// <summary>Adds the options to the command.</summary>
    /// <param name="withFrequency">Whether any of the command's files holds frequency against time.</param>
    public TableFlags(Command command, bool forRecordings = false, bool withFrequency = true)
    {
        Option[] series = withFrequency ? [timeColumn, frequencyColumn] : [];
        Option[] own = forRecordings ? [unit, skipBadRows] : [columns];
        foreach (var option in (Option[])[timeZone, dateOrder, decimalMark, encoding, sheet, .. series, .. own])
        {
            command.Options.Add(option);
        }
    }

    public TableOptions Read(ParseResult parsed) => new()
    {
        TimeZone = parsed.GetValue(timeZone) is { } zone
            ? ZoneNames.Find(zone)
                ?? throw new BadInputException($"--time-zone takes UTC, +01:00 or a name like Europe/London, not '{zone}'.")
            : null,
        DateOrder = Chosen<DateOrder>(parsed.GetValue(dateOrder)),
        DecimalMark = Chosen<DecimalMark>(parsed.GetValue(decimalMark)),
        Encoding = parsed.GetValue(encoding) is { } name ? EncodingNamed(name) : null,
        Sheet = parsed.GetValue(sheet),
        TimeColumn = parsed.GetValue(timeColumn),
        FrequencyColumn = parsed.GetValue(frequencyColumn),
        Columns = ColumnChoices(parsed.GetValue(columns) ?? []),
        Unit = Chosen<FrequencyUnit>(parsed.GetValue(unit)),
        SkipBadRows = parsed.GetValue(skipBadRows),
    };

    private static Option<string?> Flag(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static Option<string?> Choice(string name, string description, params string[] values) =>
        new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(values);

    private static T? Chosen<T>(string? value)
        where T : struct, Enum => value is null ? null : Enum.Parse<T>(value.Replace("-", ""), ignoreCase: true);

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
}
