using FcrController.Core;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace FcrController.Journal.Storage;

/// <summary>An export reads a million cells a day, and the reader's own getters would call into SQLite three times for each.</summary>
internal static class Cells
{
    /// <summary>NULL is <see cref="Unknown.Wide"/>.</summary>
    public static long Cell(this SqliteDataReader row, int column) =>
        raw.sqlite3_column_int64(row.Handle, column) is var value && value == 0 && row.IsNull(column) ? Unknown.Wide : value;

    /// <summary>A blob, or text as UTF-8. It is valid until the reader moves on.</summary>
    public static ReadOnlySpan<byte> Bytes(this SqliteDataReader row, int column) => raw.sqlite3_column_blob(row.Handle, column);

    private static bool IsNull(this SqliteDataReader row, int column) => raw.sqlite3_column_type(row.Handle, column) == raw.SQLITE_NULL;
}
