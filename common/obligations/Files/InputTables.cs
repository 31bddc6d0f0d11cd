using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

internal sealed record IgnoredColumn(string File, string Heading);

/// <summary>Opens the tables that money depends on, and remembers how each was read and what was left out, for the report.</summary>
internal sealed class InputTables
{
    /// <summary>Ten years of quarter-hours, and some more.</summary>
    private const int MostRows = 400_000;

    /// <summary>Belgium needs about 100 MW of FCR, and may export about as much.</summary>
    private const decimal LargestLikelyMw = 300;

    private readonly TableOptions options;
    private readonly SharedChoices? shared;
    private readonly List<string> statements = [];
    private readonly List<IgnoredColumn> ignored = [];
    private readonly OrderedDictionary<(string File, string Text), (long FirstLine, int Rows)> warnings = [];

    private InputTables(TableOptions options, SharedChoices? shared) => (this.options, this.shared) = (options, shared);

    public IReadOnlyList<string> Statements => statements;

    public IReadOnlyList<IgnoredColumn> Ignored => ignored;

    /// <summary>A line for each file that has columns which were not read.</summary>
    public IEnumerable<string> IgnoredByFile => ignored.GroupBy(column => column.File, column => TableLayout.Quote(column.Heading))
        .Select(file => $"{Path.GetFileName(file.Key)}: columns not read: {string.Join(", ", file)}.");

    public IEnumerable<string> Warnings => warnings.Select(warning =>
        $"{new Origin(warning.Key.File, warning.Value.FirstLine)}{(warning.Value.Rows > 1 ? $" and {warning.Value.Rows - 1} more" : "")}: "
        + warning.Key.Text);

    /// <summary>For a command that reads only these tables: a flag that names no table counts wherever it fits.</summary>
    public static InputTables OfCommand(TableOptions options) => new(options, new SharedChoices(options));

    /// <summary>For tables beside a recording: only the flags that name one count for it.</summary>
    public static InputTables BesideRecording(TableOptions options) => new(options, null);

    /// <param name="table">The option that gives the table, without its dashes.</param>
    public TableOptions OptionsFor(string table) => shared is null ? options.ForTableApart(table) : options.ForOneOfSeveral(table, shared);

    /// <summary>The reader, placed on each row in turn.</summary>
    public IEnumerable<TableReader> Rows(string table, string path, params Column[] columns)
    {
        using var reader = TableReader.Open(path, OptionsFor(table), columns);
        var watch = new OtherColumnWatch(table, columns, OptionsFor(table).IgnoredColumns);
        for (var count = 1; reader.Read(); count++)
        {
            if (count > MostRows)
            {
                throw reader.Error($"there are more than {MostRows} rows, which is the limit.");
            }

            foreach (var doubt in watch.Doubts(reader))
            {
                warnings.TryAdd((reader.File, doubt), (reader.Line, 1));
            }

            yield return reader;
        }

        ignored.AddRange(watch.Seen.Except(ignored));
        statements.Add($"{path}: {reader.Statement}.");
    }

    /// <summary>Rows of one file with the same warning are told as one.</summary>
    public void Warn(TableReader row, string text) =>
        warnings[(row.File, text)] =
            warnings.TryGetValue((row.File, text), out var earlier) ? (earlier.FirstLine, earlier.Rows + 1) : (row.Line, 1);

    public decimal Mw(TableReader row, Column column, bool signed = false)
    {
        // A spreadsheet's binary noise, as in 1.2000000000000002, must not break the 0.1 MW step.
        var mw = Math.Round(row.Decimal(column), 9);
        if (mw < 0 && !signed)
        {
            throw row.Error($"the volume is negative: {Words.Mw(mw)}.");
        }

        if (Math.Abs(mw) > Cells.MostMw)
        {
            throw row.Error($"{Words.Mw(mw)} is above the limit of {Words.Mw(Cells.MostMw)}. Is it in kW?");
        }

        if (Math.Abs(mw) > LargestLikelyMw)
        {
            Warn(row, $"the volume is above {Words.Mw(LargestLikelyMw)}, more than all of Belgium sells. If it is in kW, head it (kW).");
        }

        return mw;
    }

    /// <summary>Call once every table has been read.</summary>
    public void RefuseUnusedFlags() => shared?.RefuseUnused();
}
