using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

/// <summary>The table of Transfers of Obligation.</summary>
internal static class TransferFile
{
    private static readonly Column Accepted =
        Column.Time("accepted", "accepted at", "accepté", "aanvaard", "geaccepteerd", "angenommen", "akzeptiert").Optional();

    private static readonly Column Counterpart =
        Column.Text("counterpart", "counterpart bsp", "counterparty", "contrepartie", "tegenpartij", "gegenpartei").Optional();

    private static readonly Column Direction = Column.Text("direction", "sens", "richting", "richtung").Optional();

    /// <summary>In a column of directions these leave the sign as it is: FCR goes both ways.</summary>
    private static readonly string[] NoDirection = ["", "symmetric", "symmetrical", "both", "updown", "negpos"];

    public static IReadOnlyList<Transfer> Transfers(this InputTables tables, string path)
    {
        List<Transfer> transfers = [];
        Overlaps overlaps = new("transfer", "an id or a counterpart column");
        foreach (var (row, period) in tables.Periods("transfers", path, Accepted, RowWords.Status, Counterpart, Direction))
        {
            var isAccepted = !row.Has(RowWords.Status) || RowWords.IsAccepted(RowWords.Plain(row.Text(RowWords.Status)));
            var mw = Directed(row, tables.Mw(row, Column.Mw, signed: true));
            if (mw > 0 && row.Has(Direction) && row.IsEmpty(Direction))
            {
                tables.Warn(row, "the direction is empty, so the volume is taken over, as its sign says.");
            }

            transfers.Add(new Transfer(row.Origin(), period, mw, row.TimeOrNull(Accepted), isAccepted));
            if (isAccepted)
            {
                overlaps.Add(row.Origin(), period, $"{row.Text(Cells.Id)} {row.Text(Counterpart)}".Trim());
            }
        }

        overlaps.Refuse();
        return transfers;
    }

    /// <summary>"Sold" and "bought" are refused: who buys capacity from another provider cedes an obligation.</summary>
    private static decimal Directed(TableReader row, decimal mw)
    {
        var word = RowWords.Plain(row.Text(Direction));
        var sign = word is "out" or "outgoing" ? -1 : RowWords.SignOf(word);
        var direction = TableLayout.Quote(row.Text(Direction));
        return sign switch
        {
            < 0 => -Math.Abs(mw),
            > 0 when mw < 0 => throw row.Error($"the direction is {direction}, but a negative volume is one that is ceded."),
            0 when !NoDirection.Contains(word) => throw row.Error(
                $"the direction {direction} does not say what happens to the obligation. Write 'ceded' or 'taken over'; "
                + "or, if the volumes have their signs, pass over the column with --ignore-column."),
            _ => mw,
        };
    }
}
