using FcrController.Obligations;
using FcrController.Obligations.Files;

namespace FcrController.Market.Pools;

internal sealed record MeteringFault(Origin Origin, string DeliveryPoint, Fault Fault)
{
    public override string ToString() => $"{Origin}: '{DeliveryPoint}' {Fault.Reason} ({Fault.Rule}).";
}

/// <summary>Annex 3.C: a local frequency meter per Delivery Point, or one per Virtual Delivery Point under 1.5 MW.</summary>
internal static class MeteringRules
{
    public static IEnumerable<MeteringFault> Check(Pool pool)
    {
        var users = pool.Sites.Where(site => site.Meter.Length > 0).ToLookup(site => site.Meter, Pool.Names);
        return from point in pool.DeliveryPoints
               from fault in FaultsOf(point, users, pool.ListsMeters)
               select new MeteringFault(point.First().Origin, point.Key, fault);
    }

    private static IEnumerable<Fault> FaultsOf(IGrouping<string, PoolSite> point, ILookup<string, PoolSite> users, bool listsMeters)
    {
        var mw = point.Sum(site => site.Mw);
        if (point.First().IsVirtual && mw >= Terms.VirtualDeliveryPointBelowMw)
        {
            yield return new Fault(
                "virtual_too_large",
                $"has {Words.Mw(mw)}, and a Virtual Delivery Point must stay under {Words.Mw(Terms.VirtualDeliveryPointBelowMw)}",
                "Art. II.1");
        }

        if (listsMeters && point.All(site => site.Meter.Length == 0))
        {
            yield return new Fault("no_meter", "has no frequency meter", "Annex 3.C");
        }

        var sharer = point.SelectMany(site => users[site.Meter]).FirstOrDefault(site => !Pool.Names.Equals(site.DeliveryPoint, point.Key));
        if (sharer is not null)
        {
            yield return new Fault(
                "shared_meter", $"shares frequency meter '{sharer.Meter}' with '{sharer.DeliveryPoint}'; each needs its own", "Annex 3.C");
        }
    }
}
