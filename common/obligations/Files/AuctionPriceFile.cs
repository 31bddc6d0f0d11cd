using FcrController.Obligations.Calendar;
using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>The auctions' prices: a plain table, or regelleistung.net's result overview, of which the Belgian price is taken.</summary>
internal static class AuctionPriceFile
{
    private static readonly Column Tender = Column.Number("tender", "tender number").Optional();

    /// <summary>A block that has no price, or none for Belgium, is left out.</summary>
    public static Dictionary<Cctu, CapacityPrice> AuctionPrices(this InputTables tables, string table, string path)
    {
        Dictionary<Cctu, CapacityPrice> prices = [];
        foreach (var (row, cctu) in tables.Blocks(table, path, Tender).Where(block => BlockRows.HasPrice(block.Row)))
        {
            if (!row.IsEmpty(Tender) && row.Int(Tender) > 1)
            {
                tables.Warn(row, "left out: this is a second tender, and the price of the first counts.");
            }
            else if (!prices.TryAdd(cctu, BlockRows.PriceOf(row)))
            {
                throw row.Error($"this is a duplicate price for {cctu}.");
            }
        }

        return prices;
    }
}
