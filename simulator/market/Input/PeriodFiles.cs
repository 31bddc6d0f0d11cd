using FcrController.Market.Bidding;
using FcrController.Market.Pools;
using FcrController.Market.Settlement;
using FcrController.Obligations.Files;
using FcrController.Tables;

namespace FcrController.Market.Input;

/// <summary>Tables by time: bids and forced outages.</summary>
internal static class PeriodFiles
{
    private static readonly Column Submitted =
        Column.Time("submitted", "submitted at", "soumis", "ingediend", "eingereicht", "abgegeben").Optional();

    private static readonly Column DeliveryPoints = Column.Text(
        "delivery_points", "delivery point", "points de livraison", "point de livraison", "leveringspunten",
        "leveringspunt", "lieferpunkte").Optional();

    private static readonly Column Notified =
        Column.Time(
            "notified", "notified at", "notification", "notifié", "gemeld", "melding", "gemeldet", "start", "début", "begin", "beginn");

    public static IReadOnlyList<EnergyBid> Bids(this InputTables tables, string path)
    {
        List<EnergyBid> bids = [];
        Overlaps overlaps = new("bid", "an id or a delivery_points column");
        foreach (var (row, period) in tables.Periods(path, Submitted, DeliveryPoints))
        {
            var names = row.Text(DeliveryPoints)
                .Split(PoolFile.NameSeparators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            bids.Add(new EnergyBid(row.Origin(), period, row.Mw(Column.Mw), row.TimeOrNull(Submitted))
            {
                DeliveryPoints = [.. names.Distinct(Pool.Names)],
            });
            overlaps.Add(row.Origin(), period, row.Text(Cells.Id), names);
        }

        overlaps.Refuse();
        return bids;
    }

    public static IReadOnlyList<ForcedOutage> Outages(this InputTables tables, string path)
    {
        List<ForcedOutage> outages = [];
        Overlaps overlaps = new("outage", "an id column");
        foreach (var row in tables.Rows(path, Notified, Column.End.Optional(), Column.Mw.Optional(), Cells.Id))
        {
            // Only a blank excuses the whole shortfall; a failed formula's #N/A must not.
            decimal? lostMw = row.Text(Column.Mw).Length == 0 ? null : row.Mw(Column.Mw);
            var outage = new ForcedOutage(row.Origin(), row.InRange(row.Instant(Notified)), row.TimeOrNull(Column.End), lostMw);
            outages.Add(outage.EndedAt <= outage.NotifiedAt ? throw row.Error("the outage does not end after it is notified.") : outage);

            // An outage that is notified again while it lasts earns no second excuse.
            overlaps.Add(row.Origin(), outage.Duration, row.Text(Cells.Id));
        }

        overlaps.Refuse();
        return outages;
    }
}
