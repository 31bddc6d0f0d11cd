using FcrController.CommandLine;
using FcrController.Market.Bidding;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>Quarter-hours in a row, within one CCTU, in which less was made available than owed.</summary>
internal sealed record Shortfall(Cctu Cctu, Period Period, decimal ObligationMw, decimal MadeAvailableMw, decimal ExcusedMw)
{
    public decimal PenalisedMw => ObligationMw - MadeAvailableMw - ExcusedMw;

    /// <summary>The sum over its quarter-hours, divided by four (Annex 14.A).</summary>
    public decimal MwNotMadeAvailable => PenalisedMw * Period.Length / QuarterHour.PerHour;

    public static IReadOnlyList<Shortfall> Find(BidCheck check, IEnumerable<ForcedOutage> outages)
    {
        var period = check.Obligation.Period;
        var outagesAt = outages.SelectMany(outage => outage.Excused.Within(period).QuarterHours, (outage, at) => (outage, at))
            .ToLookup(pair => pair.at, pair => pair.outage);
        var volumes = from at in period.QuarterHours
                      let shortMw = check.ShortfallMw(at)
                      where shortMw > 0
                      let excusedMw = Math.Min(shortMw, outagesAt[at].Sum(outage => outage.ExcusableMw(check, at)))
                      select (at, new Shortfall(
                          Cctu.Holding(at.Start), default, check.Obligation.Mw(at), check.MadeAvailableMw(at), excusedMw));
        return [.. Period.Runs(volumes).Select(run => run.Value with { Period = run.Period })];
    }
}

/// <summary>Annex 14.A, for one CCTU.</summary>
internal sealed record MadeAvailablePenalty(
    Cctu Cctu, int NonCompliantCctus, decimal MwNotMadeAvailable, AwardWindow Window, decimal PriceEurPerMwHour)
{
    public decimal Eur => NonCompliantCctus * MwNotMadeAvailable * PriceEurPerMwHour;

    public static IReadOnlyList<MadeAvailablePenalty> For(SettlementInput input, IReadOnlyList<Shortfall> shortfalls)
    {
        var nonCompliant = shortfalls.Where(shortfall => shortfall.PenalisedMw > 0).GroupBy(shortfall => shortfall.Cctu).ToList();
        return
        [
            .. from cctu in nonCompliant
               where input.Month.Holds(cctu.Key.Day)
               let window = AwardWindow.Ending(cctu.Key.Day, input.Awards)
               select new MadeAvailablePenalty(
                   cctu.Key,
                   nonCompliant.Count(other => window.Days.Holds(other.Key.Day)),
                   cctu.Sum(shortfall => shortfall.MwNotMadeAvailable),
                   window,
                   window.IsEmpty ? AuctionPrice(input, cctu.Key) : window.PriceEurPerMwHour),
        ];
    }

    private static decimal AuctionPrice(SettlementInput input, Cctu cctu) => input.AuctionPrices.TryGetValue(cctu, out var price)
        ? price.EurPerMwHour
        : throw new BadInputException(
            $"{cctu} falls short and nothing was awarded in the {Terms.WindowDays} days up to it, so Annex 14.A takes the average price "
            + "of its auction. Give that with --auction-prices, in columns day,cctu,price_eur_per_mw_h.");
}
