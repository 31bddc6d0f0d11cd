using FcrController.Market.Output;
using FcrController.Obligations;
using FcrController.Obligations.Files;
using FcrController.Reports;

namespace FcrController.Market.Settlement;

/// <summary>A settlement as a report, a workbook and JSON.</summary>
internal sealed class SettlementOutput(MonthlySettlement settlement, InputTables tables)
{
    private readonly SettlementListings listings = new(settlement);
    private readonly IReadOnlyList<string> warnings = [.. tables.Warnings, .. SettlementWarnings.Of(settlement)];

    public Report ToReport()
    {
        var headline = $"Remuneration {Show.Euros(settlement.RemunerationEur)}, penalties {Show.Euros(settlement.PenaltiesEur)}"
            + (settlement.PenaltiesEur < settlement.PenaltiesBeforeCapEur ? " (capped)" : "");
        var report = new Report(
            $"FCR settlement for {settlement.Month}", new Verdict(VerdictKind.Neutral, headline, Headlines.Of(warnings)))
        {
            Subtitle = "Grouped as in Annex 15 of Elia's BSP Contract FCR, which calls penalties incentives. Times are Brussels time. "
                + settlement.Input.Rules.Statement,
        };
        report.Figures([.. listings.Totals.Select(total => new Figure(total.Name, Show.Euros(total.Eur), total.Annex)), .. Deadline()]);
        report.Note("Each heading is rounded to the cent once, so its lines as shown may add up to a few cents more or less. "
            + $"A dispute must reach Elia within {Terms.DisputeDays} days of its report (Art. II.17.2).");
        foreach (var heading in listings.Headings)
        {
            AddSection(report, $"{heading.Name}: {Show.Euros(heading.Eur)}", heading.Listings);
        }

        AddSection(report, "Prices and volumes behind the penalties", listings.Windows);
        AddSection(report, "The year's availability tests", [listings.TestCounts]);
        report.Section("How the tables were read").List([.. tables.Statements, .. tables.IgnoredByFile]);
        return Headlines.AreCut(warnings) ? report.Section("All warnings").List(warnings) : report;
    }

    public string ToSummary() =>
        string.Join(Environment.NewLine, [ToReport().ToSummary(), settlement.Input.Rules.Statement, .. tables.IgnoredByFile]);

    public IEnumerable<Sheet> ToSheets() =>
    [
        new Sheet(
            $"Settlement {settlement.Month}",
            ["Heading of Annex 15, or the total that follows", "Amount (EUR)", "Rule"],
            listings.Totals.Select(total => new object?[] { total.Name, total.Eur, total.Annex })),
        .. listings.Headings.SelectMany(heading => heading.Listings).Concat(listings.Windows).Select(listing => listing.ToSheet()),
        new Sheet("Warnings", ["Warning"], warnings.Select(warning => new object?[] { warning })),
        listings.TestCounts.ToSheet(),
        new Sheet(
            "Basis",
            ["Rules, and how the tables were read"],
            tables.Statements.Prepend(settlement.Input.Rules.Statement).Concat(tables.IgnoredByFile)
                .Select(line => new object?[] { line })),
    ];

    public object ToJson() => new
    {
        settlement.Month,
        settlement.RemunerationEur,
        settlement.MadeAvailableEur,
        settlement.MissingMwEur,
        settlement.MissingTimeEur,
        settlement.ActivationEur,
        settlement.PenaltiesBeforeCapEur,
        settlement.PenaltiesEur,
        settlement.NetEur,
        FcrMaxCutMw = settlement.FcrMaxCuts.Sum(cut => cut.CutMw),
        FcrMaxMw = settlement.FcrMaxCuts is [.., var last] ? last.AfterMw : settlement.Input.FcrMaxMw,
        FailedActivations = settlement.Suspension.Failures.Count,
        Suspension = settlement.Suspension.IsDue ? "due" : settlement.Suspension.IsOneAway ? "warning" : "none",
        settlement.DisputeBy,
        MadeAvailable = settlement.MadeAvailable.Select(one => new
        {
            one.Cctu.Day,
            Cctu = one.Cctu.Number,
            one.NonCompliantCctus,
            one.MwNotMadeAvailable,
            CpWaEurPerMwH = Short(one.PriceEurPerMwHour),
            Eur = Short(one.Eur),
        }),
        CapacityTests = settlement.MissingMw.Select(one => new
        {
            one.Test.Start,
            one.Test.Passed,
            one.Alpha,
            one.Test.MissingMw,
            CpWaEurPerMwH = Short(one.Window.PriceEurPerMwHour),
            one.Window.Cctus,
            Eur = Short(one.Eur),
            one.Counts,
        }),
        EnergyTests = settlement.MissingTime.Select(one => new
        {
            one.Test.Start,
            one.Test.Passed,
            one.Alpha,
            one.Test.MissingTimeSeconds,
            one.Test.FailedEnergyFactor,
            CpWaEurPerMwH = Short(one.Window.PriceEurPerMwHour),
            CvAMw = Short(one.Window.AverageMw),
            one.Window.Cctus,
            Eur = Short(one.Eur),
        }),
        Variations = settlement.Activations.Select(one => new
        {
            one.Variation.Start,
            one.Variation.Peak,
            one.Variation.FailureFactor,
            Eur = Short(one.Eur),
        }),
        RejectedTransfers = settlement.Check.Obligation.RejectedTransfers.ToJson(),
        RejectedBids = settlement.Check.Rejections.ToJson(),
        Warnings = warnings,
        Rules = settlement.Input.Rules.Name,
        TestCounts = settlement.TestCounts.Select(one => new { one.Kind, From = one.Window.First, Tests = one.Starts.Count, one.Limit }),
        IgnoredColumns = tables.Ignored,
    };

    private static decimal Short(decimal value) => Math.Round(value, 6, MidpointRounding.AwayFromZero);

    private static void AddSection(Report report, string title, IReadOnlyList<Listing> tables)
    {
        report.Section(title);
        if (!tables.Any(table => table.Rows.Any()))
        {
            report.Paragraph("The input holds nothing for this heading.");
        }

        foreach (var table in tables)
        {
            table.AddTo(report);
        }
    }

    private IEnumerable<Figure> Deadline() =>
        settlement.DisputeBy is { } day ? [new Figure("Last day to dispute", Words.Day(day), "Art. II.17.2")] : [];
}
