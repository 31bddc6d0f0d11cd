namespace FcrController.Tables.Layout;

/// <summary>
/// What people call the sheets of a month's workbook. Bids and transfers have the same columns, so only the name tells them apart.
/// </summary>
internal static class SheetNames
{
    private static readonly (string Table, string[] Starts)[] Tables =
    [
        ("awards", ["award", "attribution", "toekenning", "gunning", "zuschl"]),
        ("bids", ["bid", "energybid", "offre", "bieding", "gebot"]),
        ("transfers", ["transfer", "overdracht", "ubertragung"]),
        ("outages", ["outage", "forcedoutage", "panne", "indisponib", "uitval", "storing", "ausf"]),
        ("delivery-points", ["deliverypoint", "pool", "site", "pointsdelivraison", "leveringspunt", "lieferpunkt"]),
    ];

    public static bool IsOf(string sheet, string? table) => table is not null && TableOf(sheet) == table;

    public static bool IsOfAnother(string sheet, string? table) =>
        Array.Exists(Tables, known => known.Table == table) && TableOf(sheet) is { } other && other != table;

    private static string? TableOf(string sheet)
    {
        var name = Heading.Letters(sheet);
        return Array.Find(Tables, known => known.Starts.Any(start => name.StartsWith(start, StringComparison.Ordinal))).Table;
    }
}
