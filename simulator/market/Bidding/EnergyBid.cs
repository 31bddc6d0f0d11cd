using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Market.Bidding;

/// <summary>An FCR Energy Bid (Annex 10.A). It is on the whole pool unless it names Delivery Points.</summary>
internal sealed record EnergyBid(Origin Origin, Period Period, decimal Mw, DateTimeOffset? SubmittedAt = null)
{
    public IReadOnlyList<string> DeliveryPoints { get; init; } = [];

    /// <summary>Art. II.10.1: 15:00 on the day before it starts.</summary>
    public DateTimeOffset DueAt => QuarterHour.At(Days.DayOf(Period.First.Start).AddDays(-1), Terms.BidsDue).Start;

    public static bool IsGateClosed(QuarterHour at, DateTimeOffset? now) => now > at.Start - Terms.BidGateClosure;
}
