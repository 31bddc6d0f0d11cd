using FcrController.Obligations.Calendar;
using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>Cells that several of the market's tables have, and their limits.</summary>
internal static class Cells
{
    /// <summary>Above the 3,000 MW that all of Continental Europe buys.</summary>
    public const decimal MostMw = 5000;

    public static readonly Days Years = new(new DateOnly(2000, 1, 1), new DateOnly(2199, 12, 31));

    /// <summary>Tells apart rows that are meant to cover the same time.</summary>
    public static readonly Column Id = Column.Text(
        "id", "bid", "bid id", "reference", "référence", "offre", "referentie", "bod", "referenz", "gebot")
        .OrElse("bid reference", "energy bid reference", "fcr energy bid reference").Optional();

    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public static Origin Origin(this TableReader row) => new(row.File, row.Line);

    public static DateTimeOffset? TimeOrNull(this TableReader row, Column column) =>
        row.IsEmpty(column) ? null : row.InRange(row.Instant(column));

    public static DateTimeOffset InRange(this TableReader row, DateTimeOffset time) =>
        Years.Holds(DateOnly.FromDateTime(time.UtcDateTime)) ? time : throw row.Error($"{time.Year} is outside {Years}.");
}
