using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>The table of awards: the provider's own, or regelleistung.net's list of its bids.</summary>
internal static class AwardFile
{
    private static readonly Column Mw = Column.Number(
        "mw", [.. Column.Mw.Aliases, "awarded", "fcr awarded", "allocated capacity", "attribué", "toegekend", "zuschlag"]);

    public static IReadOnlyList<Award> Awards(this InputTables tables, string path)
    {
        List<Award> awards = [];
        Overlaps overlaps = new("award", "an id column");
        foreach (var (row, cctu) in tables.Blocks("awards", path, Mw, Cells.Id, RowWords.Status).Where(block => tables.Stands(block.Row)))
        {
            var mw = tables.Mw(row, Mw);

            // The platform lists bids that won nothing too, without a price.
            if (mw == 0 && !BlockRows.HasPrice(row))
            {
                continue;
            }

            awards.Add(new Award(row.Origin(), cctu, mw, BlockRows.PriceOf(row)));
            overlaps.Add(
                row.Origin(), cctu.Period, row.Text(Cells.Id) is "" && BlockRows.IsPlatforms(row) ? $"{row.Line}" : row.Text(Cells.Id));
        }

        overlaps.Refuse();
        return awards;
    }
}
