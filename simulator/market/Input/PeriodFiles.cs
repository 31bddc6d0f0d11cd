using FcrController.Market.Bidding;
using FcrController.Market.Pools;
using FcrController.Market.Settlement;
using FcrController.Obligations.Files;
using FcrController.Tables;
using FcrController.Tables.Layout;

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

    private static readonly Column LostMw = Column.Number(
        "mw",
        [
            .. Column.Mw.Aliases, "lost", "mw lost", "kw lost", "lost volume", "volume lost", "impacted volume", "unavailable",
            "unavailable volume", "perdu", "volume perdu", "verloren", "verloren vermogen", "ausfall", "ausfallleistung",
        ]).Optional();

    private static readonly Column RemainingMw = Column.Number(
        "remaining_mw", "updated volume after fo", "updated volume", "remaining volume", "mw remaining", "restant", "resterend").Optional();

    public static IReadOnlyList<EnergyBid> Bids(this InputTables tables, string path)
    {
        List<EnergyBid> bids = [];
        Overlaps overlaps = new("bid", "an id or a delivery_points column");
        foreach (var (row, period) in tables.Periods("bids", path, Submitted, DeliveryPoints, RowWords.Status))
        {
            if (!tables.Stands(row))
            {
                continue;
            }

            var names = row.Text(DeliveryPoints)
                .Split(PoolFile.NameSeparators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            bids.Add(new EnergyBid(row.Origin(), period, tables.Mw(row, Column.Mw), row.TimeOrNull(Submitted))
            {
                DeliveryPoints = [.. names.Distinct(Pool.Names)],
                Id = row.Text(Cells.Id),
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
        var setAside = tables.OptionsFor("outages").IgnoredColumns;
        foreach (var row in tables.Rows("outages", path, Notified, Column.End.Optional(), LostMw, RemainingMw, Cells.Id))
        {
            if (!row.Has(LostMw) && !row.Has(RemainingMw)
                && OtherColumnWatch.Unexplained(row, setAside)
                    .FirstOrDefault(other => OtherColumnWatch.NamesVolume(other.Title)) is { } volume)
            {
                throw row.Error($"{TableLayout.Quote(volume.Title)} looks like a volume, and without one an outage excuses any shortfall. "
                    + "Add --column outages:mw=HEADING for what was lost, or --column outages:remaining_mw=HEADING for what is left.");
            }

            // Only a blank excuses the whole shortfall; a failed formula's #N/A must not.
            decimal? MwOrNull(Column column) => row.Text(column).Length == 0 ? null : tables.Mw(row, column);
            var outage = new ForcedOutage(row.Origin(), row.InRange(row.Instant(Notified)), row.TimeOrNull(Column.End), MwOrNull(LostMw))
            {
                RemainingMw = MwOrNull(RemainingMw),
                Id = row.Text(Cells.Id),
            };
            if (outage is { LostMw: null, RemainingMw: null } && (row.Has(LostMw) || row.Has(RemainingMw)))
            {
                tables.Warn(row, "the volume is empty, so this outage excuses any shortfall.");
            }

            outages.Add(outage.EndedAt <= outage.NotifiedAt ? throw row.Error("the outage does not end after it is notified.") : outage);

            // An outage that is notified again while it lasts earns no second excuse.
            overlaps.Add(row.Origin(), outage.Duration, row.Text(Cells.Id));
        }

        overlaps.Refuse();
        return outages;
    }
}
