using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Messages;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace FcrController.Journal.Storage;

/// <summary>A record in the order of its table's columns. Energy is kept to the watt-hour, as it is sent.</summary>
internal static class RecordRow
{
    public static long[] Values(long id, SiteRecord record) =>
    [
        id, record.TimeUtcMs, Scaled.Widen(record.DeviationMhz), Scaled.Widen(record.ZeroMeanMhz), Scaled.Widen(record.ReactionMhz),
        record.Alert ? 1 : 0, Scaled.Widen(record.WeightPpm), Scaled.Widen(record.VolumeW), Scaled.Widen(record.RequestedW),
        Scaled.Widen(record.SetpointW), Scaled.Widen(record.MeasuredW), Scaled.Widen(record.ChargeDischargeW),
        Scaled.WattHours(record.MarginJ), record.DeliversFcr ? 1 : 0, Scaled.Widen(record.SocPpm),
        (long)record.Mode, (long)record.Band, (long)record.TestPhase, Scaled.WattHours(record.UpwardJ), Scaled.WattHours(record.DownwardJ),
        Scaled.Widen(record.OutsideW), Scaled.Widen(record.TrimW), record.MeterNumber,
        record.MeasuredIsSubstitute ? 1 : 0, record.ClockTrusted ? 1 : 0, record.InService ? 1 : 0,
    ];

    public static RecordEntry Read(SqliteDataReader row)
    {
        // An export reads a million cells a day, and the reader's getters would call into SQLite three times for each.
        var statement = row.Handle;
        var column = 0;
        long Plain() => raw.sqlite3_column_int64(statement, column++);
        long? Measured() => Plain() is var value && value == 0 && raw.sqlite3_column_type(statement, column - 1) == raw.SQLITE_NULL
            ? null
            : value;
        int Next() => (int?)Measured() ?? Unknown.Value;
        long NextJ() => 3600 * Measured() ?? Unknown.Wide;

        var id = Plain();
        var record = new SiteRecord
        {
            TimeUtcMs = Plain(),
            DeviationMhz = Next(),
            ZeroMeanMhz = Next(),
            ReactionMhz = Next(),
            Alert = Plain() == 1,
            WeightPpm = Next(),
            VolumeW = Next(),
            RequestedW = Next(),
            SetpointW = Next(),
            MeasuredW = Next(),
            ChargeDischargeW = Next(),
            MarginJ = NextJ(),
            DeliversFcr = Plain() == 1,
            SocPpm = Next(),
            Mode = (OperatingMode)Plain(),
            Band = (BandState)Plain(),
            TestPhase = (TestPhase)Plain(),
            UpwardJ = NextJ(),
            DownwardJ = NextJ(),
            OutsideW = Next(),
            TrimW = Next(),
            MeterNumber = Next(),
            MeasuredIsSubstitute = Plain() == 1,
            ClockTrusted = Plain() == 1,
            InService = Plain() == 1,
        };
        return new RecordEntry(record) { Id = id };
    }
}
