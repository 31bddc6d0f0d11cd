using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Messages;
using Microsoft.Data.Sqlite;

namespace FcrController.Journal.Storage;

/// <summary>A record as the columns of its two tables. Energy is kept to the watt-hour, as it is sent.</summary>
internal static class RecordRow
{
    /// <summary>This many of the columns are in the table <c>record</c>; the rest are in <c>record_more</c>.</summary>
    private const int FirstTableColumns = 25;

    private static readonly Column[] Columns =
    [
        new("time_ms", (ref r) => r.TimeUtcMs, (ref r, cell) => r.TimeUtcMs = cell),
        Number("deviation_mhz", (ref r) => ref r.DeviationMhz),
        Number("zero_mean_mhz", (ref r) => ref r.ZeroMeanMhz),
        Number("reaction_mhz", (ref r) => ref r.ReactionMhz),
        Flag("alert", (ref r) => ref r.Alert),
        Number("weight_ppm", (ref r) => ref r.WeightPpm),
        Number("volume_w", (ref r) => ref r.VolumeW),
        Number("requested_w", (ref r) => ref r.RequestedW),
        Number("setpoint_w", (ref r) => ref r.SetpointW),
        Number("measured_w", (ref r) => ref r.MeasuredW),
        Number("ch_dch_w", (ref r) => ref r.ChargeDischargeW),
        Energy("margin_wh", (ref r) => ref r.MarginJ),
        Flag("dp_fcr", (ref r) => ref r.DeliversFcr),
        Number("soc_ppm", (ref r) => ref r.SocPpm),
        new("mode", (ref r) => (long)r.Mode, (ref r, cell) => r.Mode = (OperatingMode)cell),
        new("band", (ref r) => (long)r.Band, (ref r, cell) => r.Band = (BandState)cell),
        new("test_phase", (ref r) => (long)r.TestPhase, (ref r, cell) => r.TestPhase = (TestPhase)cell),
        Energy("upward_wh", (ref r) => ref r.UpwardJ),
        Energy("downward_wh", (ref r) => ref r.DownwardJ),
        Number("outside_w", (ref r) => ref r.OutsideW),
        Number("trim_w", (ref r) => ref r.TrimW),
        Number("meter", (ref r) => ref r.MeterNumber),
        Flag("measured_is_substitute", (ref r) => ref r.MeasuredIsSubstitute),
        Flag("clock_trusted", (ref r) => ref r.ClockTrusted),
        Flag("in_service", (ref r) => ref r.InService),
        Number("available_w", (ref r) => ref r.AvailableW),
        Number("baseline_w", (ref r) => ref r.BaselineW),
    ];

    private static readonly (string Sql, Column[] Columns)[] Inserts =
        [InsertInto("record", Columns[..FirstTableColumns]), InsertInto("record_more", Columns[FirstTableColumns..])];

    private delegate ref T Field<T>(ref SiteRecord record);

    private delegate long Getter(ref SiteRecord record);

    private delegate void Setter(ref SiteRecord record, long cell);

    /// <summary>A journal that lacks one of these gets it when it is opened for writing.</summary>
    public static IEnumerable<string> MoreColumns => Columns[FirstTableColumns..].Select(column => column.Name);

    /// <summary>The start of a query whose rows <see cref="Read"/> takes. The first two columns are the id and the time.</summary>
    /// <param name="more">The columns of <c>record_more</c> to read. The others come back as unknown.</param>
    public static string Select(IReadOnlyCollection<string> more)
    {
        var names = Columns.Select((column, place) => place < FirstTableColumns || more.Contains(column.Name) ? column.Name : "NULL");
        return $"SELECT id, {string.Join(", ", names)} FROM record{(more.Count > 0 ? " LEFT JOIN record_more USING (id)" : "")}";
    }

    public static void Insert(Database database, long id, SiteRecord record)
    {
        foreach (var (sql, columns) in Inserts)
        {
            var cells = columns.Select(column => column.Get(ref record));
            database.Execute(sql, [id, .. cells.Select(cell => cell == Unknown.Wide ? null : (object)cell)]);
        }
    }

    public static RecordEntry Read(SqliteDataReader row)
    {
        var record = default(SiteRecord);
        for (var place = 0; place < Columns.Length; place++)
        {
            Columns[place].Set(ref record, row.Cell(place + 1));
        }

        return new RecordEntry(record) { Id = row.Cell(0) };
    }

    private static (string, Column[]) InsertInto(string table, Column[] columns) => (
        $"INSERT OR REPLACE INTO {table} (id, {string.Join(", ", columns.Select(column => column.Name))}) "
        + $"VALUES (?1, {string.Join(", ", columns.Select((_, place) => $"?{place + 2}"))})",
        columns);

    private static Column Number(string name, Field<int> field) =>
        new(name, (ref r) => Scaled.Widen(field(ref r)), (ref r, cell) => field(ref r) = cell == Unknown.Wide ? Unknown.Value : (int)cell);

    private static Column Flag(string name, Field<bool> field) =>
        new(name, (ref r) => field(ref r) ? 1 : 0, (ref r, cell) => field(ref r) = cell == 1);

    private static Column Energy(string name, Field<long> field) =>
        new(name, (ref r) => Scaled.WattHours(field(ref r)), (ref r, cell) => field(ref r) = cell == Unknown.Wide ? cell : 3600 * cell);

    private sealed record Column(string Name, Getter Get, Setter Set);
}
