using FcrController.Broker;
using FcrController.Obligations;
using FcrController.Toml;

namespace FcrController.Pool.Settings;

/// <summary>Reads each [[site]], and holds them to the rules on sharing a frequency meter (Annex 3.C, design note 4.4).</summary>
internal static class SiteList
{
    private const int MostSites = 10_000;
    private const int LongestName = 60;
    private const int MostTotalW = 2_000_000_000;
    private const int MostPerMeterW = 1_500_000;

    private static readonly StringComparer SameName = StringComparer.OrdinalIgnoreCase;

    public static SiteEntry[] Read(TomlTable root, string poolTopic)
    {
        var tables = root.Tables("site", MostSites);
        if (tables.Count == 0)
        {
            throw root.Error("site", "a pool needs at least one [[site]], with name, topic and fcr_mw.");
        }

        var byName = new Dictionary<string, SiteEntry>(SameName);
        HashSet<string> topics = [poolTopic];
        HashSet<string> points = new(SameName);
        foreach (var (index, table) in tables.Index())
        {
            var site = ReadSite(table, index, points);
            if (!byName.TryAdd(site.Name, site))
            {
                throw table.Error("name", "an earlier site has the same name.");
            }

            if (!topics.Add(site.Topic))
            {
                throw table.Error("topic", "an earlier site, or the pool itself, has the same topic.");
            }
        }

        SiteEntry[] sites = [.. byName.Values.Select(site => site with { MeterSite = MeterSiteOf(site, tables, byName) })];
        CheckSizes(sites, tables);
        return sites.FirstOrDefault(site => points.Contains(site.Name)) is { } namesake
            ? throw tables[namesake.Index].Error("name", "a Virtual Delivery Point has the same name.")
            : sites;
    }

    /// <param name="points">The Virtual Delivery Points so far. Each keeps the spelling that it first had.</param>
    private static SiteEntry ReadSite(TomlTable table, int index, HashSet<string> points)
    {
        table.Allow("name", "topic", "fcr_mw", "virtual_delivery_point", "zone", "frequency_from");
        var name = Name(table, "name");
        var topic = MqttSettings.ReadTopic(table, MqttSettings.TopicFor(name));
        var point = table.Has("virtual_delivery_point") ? Name(table, "virtual_delivery_point") : null;
        if (point is not null && !points.Add(point))
        {
            points.TryGetValue(point, out point);
        }

        return point.AsSpan().ContainsAny('+', '#', '/')
            ? throw table.Error("virtual_delivery_point", "this name becomes part of a topic, so it cannot hold +, # or /.")
            : new SiteEntry(index, name, topic, (int)Math.Round(table.Number("fcr_mw", 0.001, 500) * 1e6))
            {
                VirtualDeliveryPoint = point,
                Zone = table.OptionalText("zone"),
            };
    }

    private static string Name(TomlTable table, string key) => table.Text(key) is { Length: <= LongestName } name
        ? name
        : throw table.Error(key, $"{key} has at most {LongestName} characters.");

    private static SiteEntry? MeterSiteOf(SiteEntry site, IReadOnlyList<TomlTable> tables, Dictionary<string, SiteEntry> byName)
    {
        if (tables[site.Index].OptionalText("frequency_from") is not { } name)
        {
            return null;
        }

        var source = byName.GetValueOrDefault(name);
        var fault = source switch
        {
            null => $"there is no site named '{name}'.",
            _ when tables[source.Index].Has("frequency_from") => $"'{name}' has no meter of its own to share.",
            _ when site.VirtualDeliveryPoint is null || site.VirtualDeliveryPoint != source.VirtualDeliveryPoint =>
                "a meter is shared only within a Virtual Delivery Point (Annex 3.C). Give both sites the same virtual_delivery_point.",
            _ when site.Zone is null || !SameName.Equals(site.Zone, source.Zone) =>
                "a meter is shared only within one electrical zone (design note 4.4). Both sites need a zone, and the same one.",
            _ => null,
        };
        return fault is null ? source : throw tables[site.Index].Error("frequency_from", fault);
    }

    private static void CheckSizes(SiteEntry[] sites, IReadOnlyList<TomlTable> tables)
    {
        foreach (var meter in sites.Where(site => site.MeterSite is not null).GroupBy(site => site.MeterSite!))
        {
            if (meter.Key.RatingW + TotalW(meter) is > MostPerMeterW and var totalW)
            {
                throw tables[meter.Last().Index].Error("frequency_from", $"{Words.Mw(totalW)} MW would follow the meter of "
                    + $"'{meter.Key.Name}'. The limit is {Words.Mw(MostPerMeterW)} MW for each meter (design note 4.4).");
            }
        }

        foreach (var point in sites.Where(site => site.VirtualDeliveryPoint is not null).GroupBy(site => site.VirtualDeliveryPoint))
        {
            if (TotalW(point) >= Terms.VirtualDeliveryPointBelowMw * 1_000_000)
            {
                throw tables[point.Last().Index].Error("virtual_delivery_point", $"'{point.Key}' has {Words.Mw(TotalW(point))} MW, and a "
                    + $"Virtual Delivery Point must stay under {Terms.VirtualDeliveryPointBelowMw} MW (Art. II.1).");
            }
        }

        if (TotalW(sites) > MostTotalW)
        {
            throw tables[^1].Error("fcr_mw", $"the sites together have more than the limit of {Words.Mw(MostTotalW)} MW.");
        }
    }

    private static long TotalW(IEnumerable<SiteEntry> sites) => sites.Sum(site => (long)site.RatingW);
}
