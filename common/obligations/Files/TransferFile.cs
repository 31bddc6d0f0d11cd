using FcrController.CommandLine;
using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

/// <summary>The table of Transfers of Obligation.</summary>
internal static class TransferFile
{
    public static readonly Column Direction = Column.Text("direction", "sens", "richting", "richtung").Optional();

    private static readonly Column Accepted =
        Column.Time("accepted", "accepted at", "accepté", "aanvaard", "geaccepteerd", "angenommen", "akzeptiert").Optional();

    private static readonly Column Counterpart =
        Column.Text("counterpart", "counterpart bsp", "counterparty", "contrepartie", "tegenpartij", "gegenpartei").Optional();

    public static IReadOnlyList<Transfer> Transfers(this InputTables tables, string path)
    {
        List<Transfer> transfers = [];
        Overlaps overlaps = new("transfer", "an id or a counterpart column");
        BadInputException? unclear = null;
        var hasSigns = false;
        foreach (var (row, period) in tables.Periods("transfers", path, Accepted, RowWords.Status, Counterpart, Direction))
        {
            var isAccepted = !row.Has(RowWords.Status) || RowWords.IsAccepted(RowWords.Plain(row.Text(RowWords.Status)));
            var mw = tables.Mw(row, Column.Mw, signed: true);
            hasSigns |= mw < 0;
            if (SignOf(row) is { } sign)
            {
                mw = Directed(row, mw, sign);
            }
            else if (row.Has(Direction) && mw > 0)
            {
                var cause = $"the direction {TableLayout.Quote(row.Text(Direction))} does not say what happens to the obligation";
                tables.Warn(row, $"{cause}, so the volume is taken over, as its sign says.");
                unclear ??= row.IsEmpty(Direction) ? null : row.Error($"{cause}. Write 'ceded' or 'taken over', or add --ignore-column.");
            }

            transfers.Add(new Transfer(row.Origin(), period, mw, row.TimeOrNull(Accepted), isAccepted));
            if (isAccepted)
            {
                overlaps.Add(row.Origin(), period, $"{row.Text(Cells.Id)} {row.Text(Counterpart)}".Trim());
            }
        }

        overlaps.Refuse();

        // Where no volume is negative, only the directions can tell which are ceded.
        return unclear is null || hasSigns ? transfers : throw unclear;
    }

    /// <summary>
    /// 0 for a word that only says that FCR goes both ways. Null for "sold" and "bought" too, since a provider who buys capacity from
    /// another cedes an obligation.
    /// </summary>
    private static int? SignOf(TableReader row) => RowWords.Plain(row.Text(Direction)) switch
    {
        "symmetric" or "symmetrical" or "both" or "updown" or "negpos" => 0,
        "out" or "outgoing" => -1,
        var word => RowWords.SignOf(word) is not 0 and var sign ? sign : null,
    };

    private static decimal Directed(TableReader row, decimal mw, int sign) => sign switch
    {
        < 0 => -Math.Abs(mw),
        > 0 when mw < 0 => throw row.Error($"the direction is {TableLayout.Quote(row.Text(Direction))}, but a negative volume is ceded."),
        _ => mw,
    };
}
