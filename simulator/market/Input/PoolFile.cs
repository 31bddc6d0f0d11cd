using FcrController.CommandLine;
using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Files;
using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Market.Input;

/// <summary>The list of Delivery Points, one site a row.</summary>
internal static class PoolFile
{
    /// <summary>What a bid may put between the names of its Delivery Points.</summary>
    public static readonly char[] NameSeparators = ['+', ';', '|'];

    private const int MostSites = 1000;
    private const int LongestName = 60;

    private static readonly Column Name = Column.Text(
        "name", "site", "delivery point", "delivery point name", "nom", "point de livraison", "naam", "leveringspunt", "lieferpunkt");

    private static readonly Column Mw = Column.Number("mw", [.. Column.Mw.Aliases, "dp fcr cb"]);

    private static readonly Column Meter = Column.Text(
        "frequency_meter", "meter", "local meter", "fréquencemètre", "compteur", "frequentiemeter",
        "frequenzmesser", "messgerät").Optional();

    private static readonly Column Virtual = Column.Text(
        "virtual_delivery_point", "virtual", "vdp", "point de livraison virtuel", "virtueel leveringspunt",
        "virtueller lieferpunkt").Optional();

    public static Pool Pool(this InputTables tables, string path)
    {
        List<PoolSite> sites = [];
        var listsMeters = false;
        var firstOfGroup = 0;
        foreach (var row in tables.Rows("delivery-points", path, Name, Mw, Meter, Virtual))
        {
            if (IsTotals(tables, row, sites, firstOfGroup))
            {
                firstOfGroup = sites.Count;
                continue;
            }

            var name = Checked(row, row.Text(Name) is { Length: > 0 } text ? text : throw row.Error("the name is empty."));
            var site = new PoolSite(
                row.Origin(), name, tables.Mw(row, Mw), NameOrOwn(row, Meter, name), Checked(row, NameOrOwn(row, Virtual, name)));
            if (!decimal.IsInteger(site.Mw * SiteSchedule.KwPerMw))
            {
                throw row.Error($"{Words.Mw(site.Mw)} is not a whole number of kW.");
            }

            if (sites.Find(other => Clash(site, other)) is { } clash)
            {
                throw row.Error($"this duplicates a name on line {clash.Origin.Line}. Each site and each Delivery Point needs its own.");
            }

            sites.Add(sites.Count < MostSites ? site : throw row.Error($"there are more than {MostSites} sites, which is the limit."));
            listsMeters |= row.Has(Meter);
        }

        return sites.Count > 0 ? new Pool(sites, listsMeters) : throw BadInputException.In(path, "it lists no Delivery Point.");
    }

    /// <summary>A row of totals shows by its label and by its volume. Sites may be called "Total Antwerp", and 1 + 1 may be 2.</summary>
    /// <param name="firstOfGroup">The first site after the last row of totals.</param>
    private static bool IsTotals(InputTables tables, TableReader row, List<PoolSite> sites, int firstOfGroup)
    {
        var label = row.Text(Name);
        decimal? mw = row.IsEmpty(Mw) ? null : Math.Round(row.Decimal(Mw), 9);
        var isSumOfAll = sites.Count > 1 && mw == sites.Sum(site => site.Mw);
        var isSum = isSumOfAll || (sites.Count - firstOfGroup > 1 && mw == sites.Skip(firstOfGroup).Sum(site => site.Mw));
        if (TotalsLabel.Is(label) || (isSum && (label == "" || TotalsLabel.IsPartOf(label))))
        {
            tables.Warn(row, $"{TableLayout.Quote(label)} is left out as a row of totals. If it is a site, give it another name.");
            return true;
        }

        if (isSumOfAll)
        {
            tables.Warn(row, $"{TableLayout.Quote(label)} is taken as a site, but is the sum of those above. If a total, delete it.");
        }

        return false;
    }

    private static bool Clash(PoolSite one, PoolSite other) => Pools.Pool.Names.Equals(one.Name, other.Name)
        || (one.IsVirtual != other.IsVirtual && Pools.Pool.Names.Equals(one.DeliveryPoint, other.DeliveryPoint));

    /// <summary>A yes in place of a name means that the site has, or is, one of its own.</summary>
    private static string NameOrOwn(TableReader row, Column column, string site) => row.Text(column).ToUpperInvariant() switch
    {
        "YES" or "TRUE" or "LOCAL" or "OUI" or "VRAI" or "JA" or "WAAR" or "WAHR" => site,
        "NO" or "FALSE" or "0" or "NON" or "FAUX" or "NEE" or "ONWAAR" or "NEIN" or "FALSCH" => "",
        _ => row.IsEmpty(column) ? "" : row.Text(column),
    };

    private static string Checked(TableReader row, string name) =>
        name.Length > LongestName || name.IndexOfAny(NameSeparators) >= 0 || name.Any(char.IsControl)
            ? throw row.Error($"a name has at most {LongestName} characters on one line, and none of {string.Join(' ', NameSeparators)}")
            : name;
}
