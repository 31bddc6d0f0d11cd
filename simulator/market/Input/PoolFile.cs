using FcrController.CommandLine;
using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Files;
using FcrController.Tables;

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
        foreach (var row in tables.Rows(path, Name, Mw, Meter, Virtual))
        {
            var name = Checked(row, row.Text(Name) is { Length: > 0 } text ? text : throw row.Error("the name is empty."));
            var site = new PoolSite(
                row.Origin(), name, row.Mw(Mw), NameOrOwn(row, Meter, name), Checked(row, NameOrOwn(row, Virtual, name)));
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
