using FcrController.Market.Output;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;

namespace FcrController.Market.Settlement;

/// <summary>A line of the invoice (Annex 15) with the tables behind it.</summary>
internal sealed record InvoiceHeading(string Name, string Annex, decimal Eur, params IReadOnlyList<Listing> Listings);

/// <summary>Every figure of a settlement with its inputs and its annex, so that a provider can dispute a line.</summary>
internal sealed class SettlementListings(MonthlySettlement settlement)
{
    public IReadOnlyList<InvoiceHeading> Headings =>
    [
        new("Remuneration for FCR Awarded", "Art. II.15", settlement.RemunerationEur, Awards()),
        new(
            "FCR Made Available control incentives",
            "Annex 14.A",
            settlement.MadeAvailableEur,
            MadeAvailable(),
            Shortfalls(),
            Outages(),
            Transfers(),
            settlement.Check.Obligation.RejectedTransfers
                .ToListing("Rejected transfers", "Annex 9.B: these leave the obligation as it is."),
            settlement.Check.Rejections.ToListing("Rejected bids", "Annex 10.B: these make nothing available.")),
        new("Capacity Availability control incentives", "Annex 14.B", settlement.MissingMwEur, MissingMw(), Cuts()),
        new("Energy Availability control incentives", "Annex 14.C", settlement.MissingTimeEur, MissingTime()),
        new("Activation control incentives", "Annex 14.E", settlement.ActivationEur, Activations(), FailedActivations()),
    ];

    public IReadOnlyList<(string Name, decimal Eur, string Annex)> Totals =>
    [
        .. Headings.Select(heading => (heading.Name, heading.Eur, heading.Annex)),
        ("Penalties before the cap", settlement.PenaltiesBeforeCapEur, "Art. II.16.9"),
        ("Penalties, at most the remuneration", settlement.PenaltiesEur, "Annex 14.F"),
        ("Remuneration less penalties", settlement.NetEur, ""),
    ];

    public IReadOnlyList<Listing> Windows =>
    [
        new(
            "30-day windows",
            "Annex 14.A to 14.C: CP_WA = Σ (MW × price) ÷ Σ MW, and CV_A = Σ MW ÷ #CCTU, over the awards of Day D-29 to Day D.",
            ["Day D", "Day D-29", "#CCTU", "Σ MW", "Σ (MW × price) (EUR/h)", "CP_WA (EUR/MW/h)", "CV_A (MW)"],
            settlement.Windows.Select(one => Row(
                one.Days.Last, one.Days.First, one.Cctus, one.SumMw, one.SumEurPerHour, one.PriceEurPerMwHour, one.AverageMw))),
        new(
            "Earlier awards",
            "Annex 14.A to 14.C: awarded before the month, and inside one of these windows.",
            ["Day", "CCTU", "MW", "Price (EUR/MW/h)", "Source"],
            from window in settlement.Windows.Take(1)
            from award in settlement.Input.Awards
            where award.Cctu.Day >= window.Days.First && award.Cctu.Day < settlement.Input.Month.First
            orderby award.Cctu.Day, award.Cctu.Number
            select Row(award.Cctu.Day, award.Cctu.Number, award.Mw, award.Price.EurPerMwHour, award.Origin)),
    ];

    public Listing TestCounts => new(
        "Number of tests",
        "Annex 12.C: Elia may hold only so many tests in twelve months. Only the results that were given are counted.",
        ["Kind", "From", "To", "Tests", "Limit", "Because"],
        settlement.TestCounts.Select(one => Row(one.Kind, one.Window.First, one.Window.Last, one.Starts.Count, one.Limit, one.Reason)));

    private static object?[] Row(params object?[] cells) => cells;

    private Listing Awards() => new(
        "Awards",
        "Art. II.15.2: price × MW × hours, or price × MW for a price per CCTU.",
        ["Day", "CCTU", "Hours", "MW", "Price", "Unit", "Amount (EUR)", "Source"],
        settlement.Awards.Select(one =>
            Row(one.Cctu.Day, one.Cctu.Number, one.Cctu.Hours, one.Mw, one.Price.Eur, one.Price.Unit, one.RemunerationEur, one.Origin)));

    private Listing MadeAvailable() => new(
        "Made Available",
        "Annex 14.A: non-compliant CCTUs of Day D-29 to Day D × MW not made available × CP_WA.",
        ["Day", "CCTU", "Non-compliant CCTUs", "MW not made available", "CP_WA (EUR/MW/h)", "CP_WA from", "Amount (EUR)"],
        settlement.MadeAvailable.Select(one => Row(
            one.Cctu.Day,
            one.Cctu.Number,
            one.NonCompliantCctus,
            one.MwNotMadeAvailable,
            one.PriceEurPerMwHour,
            one.Window.IsEmpty ? "the auction's average" : $"awards of {one.Window.Days}",
            one.Eur)));

    private Listing Shortfalls() => new(
        "Shortfalls",
        "Annex 14.A: (obligation − made available − excused) × quarter-hours ÷ 4. One before the month only raises the count.",
        ["From", "CCTU", "Quarter-hours", "Obligation (MW)", "Made available (MW)", "Excused (MW)", "MW not made available"],
        settlement.Shortfalls.Select(one => Row(
            one.Period.First, one.Cctu.Number, one.Period.Length, one.ObligationMw, one.MadeAvailableMw, one.ExcusedMw,
            one.MwNotMadeAvailable)));

    private Listing Outages() => new(
        "Forced outages",
        "Art. II.16.8: excused for 4 h from the notification.",
        ["Notified", "Excused from", "Excused to", "MW lost", "Source"],
        settlement.Input.Outages.Where(one => one.Excused.Within(settlement.Check.Obligation.Period).Length > 0)
            .Select(one => Row(
                one.NotifiedAt,
                one.Excused.First,
                one.Excused.End,
                one.LostMw ?? (object)(one.RemainingMw is { } mw ? $"all but {Words.Plain(mw)}" : "all"),
                one.Origin)));

    private Listing Transfers() => new(
        "Transfers",
        "Art. II.9.5: taken over (+) or ceded (−). They change the obligation, not the remuneration.",
        ["From", "To", "MW", "Source"],
        settlement.Check.Obligation.Transfers.Select(one => Row(one.Period.First, one.Period.End, one.Mw, one.Origin)));

    private Listing MissingMw() => new(
        "Capacity tests",
        "Annex 14.B: α × Missing MW × CP_WA × #CCTU × 4 h. Only the month's highest counts (Art. II.16.3).",
        ["Start", "Result", "α", "Missing MW", "CP_WA (EUR/MW/h)", "#CCTU", "Amount (EUR)", "Counts", "Source"],
        settlement.MissingMw.Select(one => Row(
            one.Test.Start,
            Result(one.Test.Passed, one.FailedBefore?.Start),
            one.Alpha,
            one.Test.MissingMw,
            one.Window.PriceEurPerMwHour,
            one.Window.Cctus,
            one.Eur,
            one.Counts,
            Path.GetFileName(one.Test.File))));

    private Listing Cuts() => new(
        "Cut in FCR_max",
        "Annex 14.D: after two failed capacity tests in a row, FCR_max falls by the smaller Missing MW.",
        ["First test", "Missing MW, first", "Second test", "Missing MW, second", "Cut (MW)", "FCR_max before (MW)", "FCR_max after (MW)"],
        settlement.FcrMaxCuts.Select(one =>
            Row(one.First.Start, one.First.MissingMw, one.Second.Start, one.Second.MissingMw, one.CutMw, one.BeforeMw, one.AfterMw)));

    private Listing MissingTime() => new(
        "Energy tests",
        "Annex 14.C: α × Missing Time ÷ 1500 s × CP_WA × CV_A × #CCTU × 4 h.",
        [
            "Start", "Result", "Failed Energy Factor", "α", "Missing Time (s)", "CP_WA (EUR/MW/h)", "CV_A (MW)",
            "#CCTU", "Amount (EUR)", "Source",
        ],
        settlement.MissingTime.Select(one => Row(
            one.Test.Start,
            Result(one.Test.Passed, one.FailedBefore?.Start),
            one.Test.FailedEnergyFactor,
            one.Alpha,
            one.Test.MissingTimeSeconds,
            one.Window.PriceEurPerMwHour,
            one.Window.AverageMw,
            one.Window.Cctus,
            one.Eur,
            Path.GetFileName(one.Test.File))));

    private Listing Activations() => new(
        "Frequency Variations",
        "Annex 14.E: 0.2 × failure factor × the month's remuneration, for each variation that Elia named.",
        ["Start", "Peak", "Requested (MW)", "Supplied (MW)", "Failure factor", "Remuneration (EUR)", "Amount (EUR)", "Source"],
        settlement.Activations.Select(one => Row(
            one.Variation.Start,
            one.Variation.Peak,
            one.Variation.RequestedMw,
            one.Variation.SuppliedMw,
            one.Variation.FailureFactor,
            one.RemunerationEur,
            one.Eur,
            Path.GetFileName(one.Variation.File))));

    private Listing FailedActivations() => new(
        "Towards suspension",
        $"Art. II.16.7: three failed activations from {settlement.Suspension.Days} bring a suspension.",
        ["Start", "Failure factor", "Source"],
        settlement.Suspension.Failures.Select(one => Row(one.Start, one.FailureFactor, Path.GetFileName(one.File))));

    private static string Result(bool passed, DateTimeOffset? failedBefore) =>
        passed ? "passed" : failedBefore is { } start ? $"failed, as on {Words.Day(Days.DayOf(start))}" : "failed";
}
