using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Obligations.Calendar;
using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

/// <summary>Rows that each give a price for one CCTU, under the provider's own headings or those of regelleistung.net.</summary>
internal static partial class BlockRows
{
    private const decimal MostEur = 1_000_000;

    private static readonly Column Day = Column.Day.OrElse("date from");
    private static readonly Column LastDay = Column.Time("date_to").Optional();
    private static readonly Column Block = Column.Number("cctu", "block", "bloc", "blok", "zeitscheibe").OrElse("product", "productname");
    private static readonly Column Country = Column.Text("country").Optional();
    private static readonly Column Service = Column.Text("type_of_reserves", "product type").Optional();

    private static readonly Column HourlyPrice =
        Price("hourly_price_eur", "h", "hour", "heure", "u", "uur", "stunde").ShownAs("price_eur_per_mw_h");

    private static readonly Column CctuPrice = Price("cctu_price_eur", "cctu", "4h", "block", "bloc", "blok")
        .OrElse([.. ((string[])["", "belgium", "be"]).Select(country => $"{country}settlementcapacitypriceeurmw")])
        .ShownAs("price_eur_per_mw_cctu");

    /// <summary>The rows that are about FCR in Belgium.</summary>
    public static IEnumerable<(TableReader Row, Cctu Cctu)> Blocks(this InputTables tables, string table, string path, params Column[] more)
    {
        foreach (var row in tables.Rows(table, path, [Day, Block, HourlyPrice, CctuPrice, .. more, LastDay, Country, Service]))
        {
            if (!row.Has(HourlyPrice) && !row.Has(CctuPrice))
            {
                throw row.Error(
                    "no column is headed price_eur_per_mw_h or price_eur_per_mw_cctu. The heading must tell which price it is.");
            }

            if (RowWords.Plain(row.Text(Service)) is "afrr" or "mfrr" or "srl" or "mrl")
            {
                tables.Warn(row, $"left out: this is {row.Text(Service)}, not FCR.");
            }
            else if (RowWords.Plain(row.Text(Country)) is not ("" or "be" or "bel" or "belgium" or "belgie" or "belgique" or "belgien"))
            {
                tables.Warn(row, $"left out: the country is {TableLayout.Quote(row.Text(Country))}, not Belgium.");
            }
            else
            {
                yield return (row, CctuOf(row));
            }
        }
    }

    /// <summary>Each row of the platform's export is a bid of its own, although it has no id.</summary>
    public static bool IsPlatforms(TableReader row) => row.Has(LastDay) && row.Has(Service);

    public static bool HasPrice(TableReader row) => !row.IsEmpty(HourlyPrice) || !row.IsEmpty(CctuPrice);

    public static CapacityPrice PriceOf(TableReader row)
    {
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
        var (day, number) = (row.Day(Day), NumberOf(row));
        if (!row.IsEmpty(LastDay) && row.Day(LastDay) != day)
        {
            throw row.Error($"the row runs from {Words.Day(day)} to {Words.Day(row.Day(LastDay))}. Give a row for each day.");
        }

        return !Cells.Years.Holds(day) ? throw row.Error($"{Words.Day(day)} is outside {Cells.Years}.")
            : number is < 1 or > Cctu.PerDay ? throw row.Error($"there is no CCTU {number}: they run from 1 (00:00 to 04:00) to 6.")
            : new Cctu(day, number);
    }

    private static int NumberOf(TableReader row)
    {
        if (BlockHours().Match(row.Text(Block)) is not { Success: true } hours)
        {
            return row.Text(Block).Any(char.IsLetter) ? throw NoCctu(row) : row.Int(Block);
        }

        var (from, to) = (Hour(hours.Groups["from"]), Hour(hours.Groups["to"]));
        return from % Terms.CctuHours == 0 && (from + Terms.CctuHours) % 24 == to % 24
            ? (from / Terms.CctuHours) + 1
            : throw NoCctu(row);
    }

    private static BadInputException NoCctu(TableReader row) =>
        row.Error($"{TableLayout.Quote(row.Text(Block))} is no CCTU. Write 1 to 6, or its four hours as in NEGPOS_08_12 or 08:00-12:00.");

    private static int Hour(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    /// <summary>NEGPOS_08_12, 08-12 or 08:00 - 12:00.</summary>
    [GeneratedRegex("^(NEGPOS_)?(?<from>[0-9]{1,2})(:00)? ?[-_–] ?(?<to>[0-9]{1,2})(:00)?$", RegexOptions.IgnoreCase)]
    private static partial Regex BlockHours();
}
