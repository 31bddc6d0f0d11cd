using FcrController.CommandLine;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Studies.Simulation;
using FcrController.Tables;

namespace FcrController.Studies.Earnings;

/// <summary>A table of prices per MWh against time: a plain one, or an export of ENTSO-E, Elia or Elexys.</summary>
internal static class EnergyPriceFile
{
    /// <summary>Ten times the highest imbalance price that the European platforms allow today.</summary>
    private const decimal MostEurPerMwh = 150_000;

    private const int MostQuarterHours = 30 * 366 * 96;

    private static readonly Column Start = Column.Time("start", [.. Column.Start.Aliases, "time", "mtu", .. Column.TimeUtc.Aliases]);
    private static readonly Column End = Column.End.Optional();

    private static readonly Column Price = Column.Number(
        "price_eur", "prix", "prijs", "preis", "eur_per_mwh", "day-ahead price", "energy price", "imbalance price", "spot price", "belpex")
        .OrElse("eur", "positive imbalance price").ShownAs("eur_per_mwh");

    /// <summary>A quarter-hour for which the table gives no price is not in the result.</summary>
    public static Dictionary<QuarterHour, double> EnergyPrices(this InputTables tables, string table, string path)
    {
        var rows = ReadRows(tables, table, path);
        Dictionary<QuarterHour, double> prices = [];
        for (var index = 0; index < rows.Count; index++)
        {
            if (rows[index] is not { EurPerMwh: { } price } row)
            {
                continue;
            }

            var period = new Obligations.Calendar.Period(OnGrid(row, row.StartMs), OnGrid(row, row.EndMs ?? ImpliedEndMs(rows, index)));
            if (period.Length == 0 || prices.Count + period.Length > MostQuarterHours)
            {
                throw row.Origin.Refuse(
                    period.Length == 0 ? "the period does not end after it starts." : "the prices span more than 30 years.");
            }

            foreach (var at in period.QuarterHours)
            {
                if (!prices.TryAdd(at, price) && prices[at] != price)
                {
                    throw row.Origin.Refuse($"this is a second, different price for {at}.");
                }
            }
        }

        return prices.Count > 0 ? prices : throw BadInputException.In(path, "it holds no price.");
    }

    /// <summary>Oldest first.</summary>
    private static List<PriceRow> ReadRows(InputTables tables, string table, string path)
    {
        var repeatedHour = new RepeatedHour();
        List<long> starts = [];
        List<(Origin Origin, (long EarlyMs, long LateMs)? End, double? EurPerMwh)> rows = [];
        foreach (var row in tables.Rows(table, path, Start, End, Price))
        {
            // Some exports keep a row without a price for the hour that the clock skips.
            if (row.IsEmpty(Price) && row.IsInSkippedHour(Start))
            {
                continue;
            }

            starts.Add(repeatedHour.Read(row, Start, starts.Count));
            var price = row.IsEmpty(Price) ? (decimal?)null : row.Decimal(Price);
            rows.Add(price is not (< -MostEurPerMwh or > MostEurPerMwh)
                ? (row.Origin(), row.IsEmpty(End) ? null : row.EndCandidates(Start, End), (double?)price)
                : throw row.Error($"the price is beyond the limit of {MostEurPerMwh} EUR/MWh."));
        }

        repeatedHour.Settle(starts);
        return
        [
            .. starts.Zip(rows, (startMs, row) =>
                new PriceRow(row.Origin, startMs, row.End?.EarlyMs > startMs ? row.End?.EarlyMs : row.End?.LateMs, row.EurPerMwh))
                .OrderBy(row => row.StartMs),
        ];
    }

    /// <summary>
    /// A price holds for an hour where the nearest row is whole hours away, and else for a quarter-hour. It bridges no gap.
    /// </summary>
    private static long ImpliedEndMs(List<PriceRow> rows, int index)
    {
        var startMs = rows[index].StartMs;
        var nearestMs = rows[Math.Max(index - 2, 0)..Math.Min(index + 3, rows.Count)]
            .Select(row => Math.Abs(row.StartMs - startMs)).Where(ms => ms > 0).DefaultIfEmpty().Min();
        var isHourly = nearestMs > 0 && nearestMs % Times.HourMs == 0 && startMs % Times.HourMs == 0;
        return startMs + (isHourly ? Times.HourMs : Core.Contract.QuarterHourMs);
    }

    private static QuarterHour OnGrid(PriceRow row, long unixMs) => unixMs % Core.Contract.QuarterHourMs == 0
        ? QuarterHour.Holding(Times.At(unixMs))
        : throw row.Origin.Refuse($"{Obligations.Words.Time(Times.At(unixMs))} is not on a quarter-hour.");

    private sealed record PriceRow(Origin Origin, long StartMs, long? EndMs, double? EurPerMwh);
}
