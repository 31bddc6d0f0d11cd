using FcrController.Obligations.Files;

namespace FcrController.Market.Pools;

/// <summary>A site with a controller of its own: a Delivery Point, or a part of the Virtual Delivery Point that it names.</summary>
/// <param name="Mw">Its DP_FCR,cb, or its part of that of the Virtual Delivery Point.</param>
/// <param name="Meter">The frequency meter that it follows; empty when it has none.</param>
internal sealed record PoolSite(Origin Origin, string Name, decimal Mw, string Meter = "", string VirtualDeliveryPoint = "")
{
    public bool IsVirtual => VirtualDeliveryPoint.Length > 0;

    public string DeliveryPoint => IsVirtual ? VirtualDeliveryPoint : Name;
}

/// <summary>The provider's Delivery Points (Annex 4).</summary>
internal sealed class Pool(IReadOnlyList<PoolSite> sites, bool listsMeters = true)
{
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public IReadOnlyList<PoolSite> Sites => sites;

    public bool ListsMeters => listsMeters;

    public ILookup<string, PoolSite> DeliveryPoints { get; } = sites.ToLookup(site => site.DeliveryPoint, Names);

    public decimal Mw { get; } = sites.Sum(site => site.Mw);

    /// <summary>A bid that names no Delivery Point is on the whole pool.</summary>
    public IEnumerable<PoolSite> SitesOf(IReadOnlyList<string> deliveryPoints) =>
        deliveryPoints.Count == 0 ? sites : deliveryPoints.SelectMany(name => DeliveryPoints[name]);
}
