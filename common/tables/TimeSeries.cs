using FcrController.CommandLine;

namespace FcrController.Tables;

/// <summary>A table of numbers against time, such as a trace, held in memory: oldest first, and each time once.</summary>
internal sealed class TimeSeries
{
    private readonly Dictionary<string, double[]> values;

    private TimeSeries(long[] unixMs, long[] lines, Dictionary<string, double[]> values, string statement, List<string> notes) =>
        (UnixMs, Lines, this.values, Statement, Notes) = (unixMs, lines, values, statement, notes);

    public long[] UnixMs { get; }

    /// <summary>The line that each row came from.</summary>
    public long[] Lines { get; }

    /// <summary>Says which columns, units and time zone were taken.</summary>
    public string Statement { get; }

    /// <summary>Sentences on rows that were repeated or out of order; none for a clean file.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Rows out of order are put in their place. Of rows with the same time, the first is kept.</summary>
    public static TimeSeries Read(string path, TableOptions options, Column time, params Column[] columns)
    {
        using var table = TableReader.Open(path, options, [time, .. columns]);
        var repeatedHour = new RepeatedHour();
        List<long> times = [], lines = [];
        var cells = Array.ConvertAll(columns, _ => new List<double>());
        var present = Array.ConvertAll(columns, table.Has);
        while (table.Read())
        {
            times.Add(repeatedHour.Read(table, time, times.Count));
            lines.Add(table.Line);
            CheckSize(table, times.Count);
            for (var index = 0; index < columns.Length; index++)
            {
                present[index] |= table.Has(columns[index]);
                cells[index].Add(table.DoubleOrNull(columns[index]) ?? double.NaN);
            }
        }

        if (StampOrder.LostTheirSeconds(times))
        {
            throw BadInputException.At(table.File, lines[0], StampOrder.LostSecondsCause);
        }

        repeatedHour.Settle(times);
        List<string> notes = [];
        var order = Order(times, lines, notes);
        var values = Enumerable.Range(0, columns.Length).Where(index => present[index])
            .ToDictionary(index => columns[index].Name, index => Array.ConvertAll(order, row => cells[index][row]));
        return new TimeSeries(Array.ConvertAll(order, row => times[row]), Array.ConvertAll(order, row => lines[row]), values,
            table.Statement, notes);
    }

    public static void CheckSize(TableReader table, int rows)
    {
        if (rows > InputLimits.RowsInMemory)
        {
            throw table.Error($"there are more than {InputLimits.RowsInMemory} rows, which is the limit.");
        }
    }

    /// <summary>NaN where a value is missing; null if the file has no such column.</summary>
    public double[]? Values(Column column) => values.GetValueOrDefault(column.Name);

    private static int[] Order(List<long> times, List<long> lines, List<string> notes)
    {
        void Note(List<int> rows, string what)
        {
            if (rows.Count > 0)
            {
                notes.Add($"{what}: {rows.Count}, first at line {lines[rows.Min()]}.");
            }
        }

        var direction = StampOrder.IsNewestFirst(times) ? -1 : 1;
        var all = Enumerable.Range(0, times.Count);
        Note([.. all.Skip(1).Where(row => (times[row] - times[row - 1]) * direction < 0)], "Stamps out of order, put in their place");
        List<int> kept = [], repeats = [];
        foreach (var row in all.OrderBy(row => times[row]))
        {
            (kept.Count > 0 && times[kept[^1]] == times[row] ? repeats : kept).Add(row);
        }

        Note(repeats, "Repeated stamps, skipped");
        return [.. kept];
    }
}
