using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Market.Bidding;

/// <summary>An FCR Energy Bid (Annex 10.A). It is on the whole pool unless it names Delivery Points.</summary>
internal sealed record EnergyBid(Origin Origin, Period Period, decimal Mw, DateTimeOffset? SubmittedAt = null)
{
    public IReadOnlyList<string> DeliveryPoints { get; init; } = [];

    public string Id { get; init; } = "";

    public DateTimeOffset DueAt => BidRules.DueFor(Period.First);
}
