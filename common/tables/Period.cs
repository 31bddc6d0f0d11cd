using FcrController.CommandLine;

namespace FcrController.Tables;

/// <summary>A row of a start,end,mw table: a bid, a transfer or a part of a schedule.</summary>
internal sealed record Period(DateTimeOffset Start, DateTimeOffset End, decimal Mw, string File, long Line)
{
    /// <summary>Oldest first. Each ends after it starts; whether they may overlap or be negative is for the caller to say.</summary>
    /// <param name="others">Further columns that the caller knows, so that a flag may name them.</param>
    public static IReadOnlyList<Period> ReadAll(string path, TableOptions options, params Column[] others)
    {
        using var table = TableReader.Open(path, options, [Column.Start, Column.End, Column.Mw, .. others]);
        var repeatedHour = new RepeatedHour();
        List<long> starts = [];
        List<(long EarlyMs, long LateMs, string? Doubt, decimal Mw, string File, long Line)> rows = [];
        while (table.Read())
        {
            starts.Add(repeatedHour.Read(table, Column.Start, starts.Count));
            var (earlyMs, lateMs) = table.EndCandidates(Column.Start, Column.End);
            var doubt = earlyMs == lateMs ? null : table.RepeatedCause(Column.End);
            rows.Add((earlyMs, lateMs, doubt, table.Decimal(Column.Mw), table.File, table.Line));
            TimeSeries.CheckSize(table, rows.Count);
        }

        repeatedHour.Settle(starts);
        var allStarts = starts.ToHashSet();
        return [.. rows.Select((row, index) =>
        {
            // An end in the repeated hour is the first that follows the start, if the next period starts there or no other is possible.
            var endMs = row.EarlyMs > starts[index] ? row.EarlyMs : row.LateMs;
            if (endMs != row.LateMs && !allStarts.Contains(endMs))
            {
                endMs = allStarts.Contains(row.LateMs) ? row.LateMs : throw BadInputException.At(row.File, row.Line, row.Doubt!);
            }

            return endMs > starts[index]
                ? new Period(At(starts[index]), At(endMs), row.Mw, row.File, row.Line)
                : throw BadInputException.At(row.File, row.Line, "the period does not end after it starts.");
        }).OrderBy(period => period.Start)];
    }

    public BadInputException Error(string cause) => BadInputException.At(File, Line, cause);

    private static DateTimeOffset At(long unixMs) => DateTimeOffset.FromUnixTimeMilliseconds(unixMs);
}
