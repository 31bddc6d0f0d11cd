using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>The table of Transfers of Obligation.</summary>
internal static class TransferFile
{
    private static readonly Column Accepted =
        Column.Time("accepted", "accepted at", "accepté", "aanvaard", "geaccepteerd", "angenommen", "akzeptiert").Optional();

    private static readonly Column Status = Column.Text("status", "statut", "état").Optional();

    private static readonly Column Counterpart =
        Column.Text("counterpart", "counterpart bsp", "counterparty", "contrepartie", "tegenpartij", "gegenpartei").Optional();

    private static readonly string[] AcceptedWords =
        ["accepted", "accepté", "acceptée", "accepte", "aanvaard", "geaccepteerd", "angenommen", "akzeptiert"];

    public static IReadOnlyList<Transfer> Transfers(this InputTables tables, string path)
    {
        List<Transfer> transfers = [];
        Overlaps overlaps = new("transfer", "an id or a counterpart column");
        foreach (var (row, period) in tables.Periods(path, Accepted, Status, Counterpart))
        {
            var isAccepted = !row.Has(Status) || AcceptedWords.Contains(row.Text(Status), Cells.Names);
            transfers.Add(new Transfer(row.Origin(), period, row.Mw(Column.Mw, signed: true), row.TimeOrNull(Accepted), isAccepted));
            if (isAccepted)
            {
                overlaps.Add(row.Origin(), period, $"{row.Text(Cells.Id)} {row.Text(Counterpart)}".Trim());
            }
        }

        overlaps.Refuse();
        return transfers;
    }
}
