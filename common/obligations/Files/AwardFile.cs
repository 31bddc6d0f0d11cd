using FcrController.Obligations.Calendar;
using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>Tables by day and CCTU: the awards, and the auctions' average prices.</summary>
internal static class AwardFile
{
    private const decimal MostEur = 1_000_000;

    private static readonly Column Block = Column.Number("cctu", "block", "bloc", "blok", "zeitscheibe");
    private static readonly Column Mw = Column.Number(
        "mw", [.. Column.Mw.Aliases, "awarded", "fcr awarded", "attribué", "toegekend", "zuschlag"]);

    private static readonly Column HourlyPrice = Price("hourly_price_eur", "h", "hour", "heure", "u", "uur", "stunde");
    private static readonly Column CctuPrice = Price("cctu_price_eur", "cctu", "4h", "block", "bloc", "blok");

    public static IReadOnlyList<Award> Awards(this InputTables tables, string path)
    {
        List<Award> awards = [];
        Overlaps overlaps = new("award", "an id column");
        foreach (var row in tables.Rows(path, Column.Day, Block, Mw, HourlyPrice, CctuPrice, Cells.Id))
        {
            awards.Add(new Award(row.Origin(), CctuOf(row), row.Mw(Mw), PriceOf(row)));
            overlaps.Add(row.Origin(), awards[^1].Cctu.Period, row.Text(Cells.Id));
        }

        overlaps.Refuse();
        return awards;
    }

    public static Dictionary<Cctu, CapacityPrice> AuctionPrices(this InputTables tables, string path)
    {
        Dictionary<Cctu, CapacityPrice> prices = [];
        foreach (var row in tables.Rows(path, Column.Day, Block, HourlyPrice, CctuPrice))
        {
            if (!prices.TryAdd(CctuOf(row), PriceOf(row)))
            {
                throw row.Error($"this is a duplicate price for {CctuOf(row)}.");
            }
        }

        return prices;
    }

    /// <summary>
    /// The two prices differ fourfold, so a heading must spell out its unit. The reader lets a heading drop the unit of an alias; in an
    /// alias written as one word it finds none to drop.
    /// </summary>
    private static Column Price(string name, params string[] spans) => Column.Number(
        name,
        [
            .. from word in (string[])["price", "prix", "prijs", "preis", ""]
               from currency in (string[])["eur", "ineur", "eneur", ""]
               from per in (string[])["per", "par", "pro", ""]
               from then in (string[])[per, ""]
               from span in spans
               where word != "" || currency != ""
               select $"{word}{currency}{per}mw{then}{span}",
        ]).Optional();

    private static Cctu CctuOf(TableReader row)
    {
        var (day, number) = (row.Day(Column.Day), row.Int(Block));
        return !Cells.Years.Holds(day) ? throw row.Error($"{Words.Day(day)} is outside {Cells.Years}.")
            : number is < 1 or > Cctu.PerDay ? throw row.Error($"there is no CCTU {number}: they run from 1 (00:00 to 04:00) to 6.")
            : new Cctu(day, number);
    }

    private static CapacityPrice PriceOf(TableReader row)
    {
        if (!row.Has(HourlyPrice) && !row.Has(CctuPrice))
        {
            throw row.Error("no column is headed price_eur_per_mw_h or price_eur_per_mw_cctu. The heading must tell which price it is.");
        }

        if (!row.IsEmpty(HourlyPrice) && !row.IsEmpty(CctuPrice))
        {
            throw row.Error("there is a price per hour and a price per CCTU. Keep the one that Elia pays.");
        }

        var isPerCctu = !row.Has(HourlyPrice) || !row.IsEmpty(CctuPrice);
        return Math.Round(row.Decimal(isPerCctu ? CctuPrice : HourlyPrice), 9) switch
        {
            < 0 and var eur => throw row.Error($"the price is negative: {Words.Plain(eur)}."),
            > MostEur => throw row.Error($"the price is above the limit of {MostEur} EUR."),
            var eur => new CapacityPrice(eur, isPerCctu),
        };
    }
}
