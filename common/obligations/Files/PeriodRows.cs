using FcrController.Obligations.Calendar;
using FcrController.Tables;
using Period = FcrController.Obligations.Calendar.Period;

namespace FcrController.Obligations.Files;

/// <summary>Rows that each cover whole quarter-hours.</summary>
internal static class PeriodRows
{
    public static IEnumerable<(TableReader Row, Period Period)> Periods(
        this InputTables tables, string table, string path, params Column[] more)
    {
        // Only the rows around it can place a local time in the repeated hour, or an end at 00:00 on the start's date.
        var inContext = new Lazy<Dictionary<Origin, Tables.Period>>(
            () => Tables.Period.ReadAll(path, tables.OptionsFor(table), [Cells.Id, .. more])
                .ToDictionary(period => new Origin(period.File, period.Line)));
        foreach (var row in tables.Rows(table, path, [Column.Start, Column.End, Column.Mw, Cells.Id, .. more]))
        {
            var (starts, ends) = (row.Candidates(Column.Start), row.Candidates(Column.End));
            var (start, end) = starts.EarlyMs != starts.LateMs || ends.EarlyMs != ends.LateMs || row.ShareDate(Column.Start, Column.End)
                ? (inContext.Value[row.Origin()].Start, inContext.Value[row.Origin()].End)
                : (row.Instant(Column.Start), row.Instant(Column.End));
            var period = new Period(OnGrid(row, start), OnGrid(row, end));
            yield return period.Length > 0 ? (row, period) : throw row.Error("the period does not end after it starts.");
        }
    }

    private static QuarterHour OnGrid(TableReader row, DateTimeOffset time) =>
        QuarterHour.Holding(row.InRange(time)) is var at && at.Start == time
            ? at
            : throw row.Error($"{Words.Time(time)} is not on a quarter-hour.");
}
