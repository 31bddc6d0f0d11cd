using FcrController.Obligations;

namespace FcrController.Market.Output;

/// <summary>Rejected transfers and bids, as both commands show them.</summary>
internal static class RejectionOutput
{
    public static Listing ToListing(this IEnumerable<Rejection> rejections, string name, string rule) => new(
        name,
        rule,
        ["From", "To", "MW", "Reason", "Under", "Source"],
        rejections.Select(one => new object?[] { one.Period.First, one.Period.End, one.Mw, one.Fault.Reason, one.Fault.Rule, one.Origin }));

    public static IEnumerable<object> ToJson(this IEnumerable<Rejection> rejections) => rejections.Select(one => new
    {
        one.Origin.Line,
        Start = one.Period.First.Start,
        End = one.Period.End.Start,
        one.Mw,
        one.Fault.Code,
        one.Fault.Reason,
        one.Fault.Rule,
    });
}
