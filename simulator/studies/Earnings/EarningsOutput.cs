using System.Globalization;
using FcrController.Reports;

namespace FcrController.Studies.Earnings;

/// <summary>A run's euros as sentences, a report, a table for the terminal and JSON.</summary>
internal sealed class EarningsOutput(Valuation valuation, ActivationTally activations, long recordingStepMs)
{
    private const int PeriodsNamed = 3;
    private const int PeriodsListed = 200;

    private static readonly string[] Headers = ["Month", "FCR revenue", "Blocks", "Imbalance", "Penalties", "Net", "Prices"];

    private MonthEarnings Total => valuation.Total;

    public string Headline => Total.NetEur is { } net
        ? $"The battery earns {Euros(net)} net, of {Euros(Total.FcrRevenueEur)} revenue"
            + (Total.PricesComplete ? "." : ", where there are prices.")
        : $"The battery's energy costs {Euros((Total.BlockCostEur ?? 0) + (Total.ImbalanceCostEur ?? 0))}. "
            + "Add --fcr-prices for its revenue.";

    public IEnumerable<string> Warnings => [.. valuation.Missing.Select(Describe), .. valuation.Prices.Tables.Warnings, .. Doubts()];

    /// <summary>What the net leaves out because the user gave no prices for it.</summary>
    public IEnumerable<string> Omissions
    {
        get
        {
            if (valuation.Prices.Energy is null)
            {
                yield return $"Without --energy-prices the blocks are not valued: {Net(position => position.BlocksMwh)}.";
            }

            if (valuation.Prices.Imbalance is null)
            {
                yield return $"Without --imbalance-prices all other energy is not valued: {Net(position => position.OtherMwh)}.";
            }
        }
    }

    public static string Euros(double? eur) => eur is { } known ? Show.Euros((decimal)known) : Show.Unknown;

    public object ToJson() => ResultJson.Merge(Total, new
    {
        activations.Variations,
        FailedVariations = activations.Failed,
        Months = valuation.Months.Select(one => ResultJson.Merge(new { Month = Name(one.Month, "yyyy-MM") }, one.Earnings)),
        MissingPrices = valuation.Missing.SelectMany(
            missing => missing.Periods,
            (missing, period) => new { Table = missing.Table.Flag[2..], period.First.Start, End = period.End.Start }),
        PricesTaken = valuation.Prices.Tables.Statements,
        IgnoredColumns = valuation.Prices.Tables.Ignored,
    });

    public IEnumerable<string> ToLines() => [.. Show.Columns([Headers, .. Rows().Select(row => row.Cells)]), "", .. HowPricesWereRead()];

    public void Describe(Report report)
    {
        report.Section("Earnings").Figures(
            new("FCR revenue", Euros(Total.FcrRevenueEur), "Art. II.15"),
            new("Blocks bought, less blocks sold", Euros(Total.BlockCostEur)),
            new("Cost of imbalance", Euros(Total.ImbalanceCostEur)),
            new("Expected activation penalties", Euros(Total.ActivationPenaltyEur), "14.E"),
            new("Net", Euros(Total.NetEur)))
            .Plot(Plot()).Table(Headers, Rows())
            .Note($"The judge failed {activations.Failed} of {Show.Count(activations.Variations, "Frequency Variation")}. The penalties "
                + "are the average if Elia checks six a month at random."
                + (Total.WorstActivationPenaltyEur is { } worst ? $" If it picked the six worst they would be {Euros(worst)}." : ""))
            .Note("The volume is taken as awarded in every block at the price given. Failed availability tests, outages, grid tariffs, "
                + "taxes, trading fees and the cost of the battery are not counted.")
            .List(HowPricesWereRead());
        var gaps = valuation.Missing
            .SelectMany(missing => missing.Periods, (missing, period) => $"{missing.Table.Flag}: {period}").ToList();
        if (gaps.Count > 0)
        {
            report.Section(gaps.Count > PeriodsListed ? $"Without a price: the first {PeriodsListed} of {gaps.Count}" : "Without a price")
                .List(gaps.Take(PeriodsListed));
        }
    }

    private static string Name(DateOnly month, string format) => month.ToString(format, CultureInfo.InvariantCulture);

    private static TableRow Row(string name, MonthEarnings one) => new(
        [
            name, Euros(one.FcrRevenueEur), Euros(-one.BlockCostEur), Euros(-one.ImbalanceCostEur), Euros(-one.ActivationPenaltyEur),
            Euros(one.NetEur), one.PricesComplete ? "complete" : "incomplete",
        ],
        Marked: !one.PricesComplete);

    private static string Describe(MissingPrices missing) =>
        $"{Path.GetFileName(missing.Table.Path)} ({missing.Table.Flag}) has no price from "
        + string.Join(", from ", missing.Periods.Take(PeriodsNamed))
        + (missing.Periods.Count > PeriodsNamed ? $" and in {Show.Count(missing.Periods.Count - PeriodsNamed, "more period")}" : "")
        + $". Those {Show.Duration(TimeSpan.FromMinutes(15 * missing.Periods.Sum(period => period.Length)))} are left out of its amount.";

    private IEnumerable<string> Doubts()
    {
        if (valuation.Prices.Fcr is not null && recordingStepMs > Core.Contract.TimeStepMs)
        {
            yield return "The recording's rows are more than 2 s apart, so its Frequency Variations, and the penalties, are only a guess.";
        }

        foreach (var table in new[] { valuation.Prices.Energy, valuation.Prices.Imbalance }.OfType<PriceTable>())
        {
            if (table.Eur.Values.Max(Math.Abs) is > 0 and < 1)
            {
                yield return $"Every price in {Path.GetFileName(table.Path)} is under 1 EUR/MWh. "
                    + "If they are per kWh, head the column (EUR/kWh).";
            }
        }
    }

    private string Net(Func<Position, double> mwh) => valuation.Positions.Sum(mwh) is var sum && sum >= 0
        ? $"on balance {Show.Mwh(sum)} taken from the grid"
        : $"on balance {Show.Mwh(-sum)} given to the grid";

    private IEnumerable<TableRow> Rows() =>
        [.. valuation.Months.Select(one => Row(Name(one.Month, "yyyy-MM"), one.Earnings)), Row("All", Total)];

    private IEnumerable<string> HowPricesWereRead() => [.. valuation.Prices.Tables.Statements, .. valuation.Prices.Tables.IgnoredByFile];

    private BarPlot Plot()
    {
        var plot = new BarPlot("Euros by month", "EUR", [.. valuation.Months.Select(one => Name(one.Month, "MMM yyyy"))], "Net");
        (string Name, PlotColour Colour, Func<MonthEarnings, double?> Eur)[] parts =
        [
            ("FCR revenue", PlotColour.Blue, month => month.FcrRevenueEur),
            ("Blocks", PlotColour.Orange, month => -month.BlockCostEur),
            ("Imbalance", PlotColour.Purple, month => -month.ImbalanceCostEur),
            ("Expected penalties", PlotColour.Red, month => -month.ActivationPenaltyEur),
        ];
        foreach (var (name, colour, eur) in parts.Where(part => part.Eur(Total) is not null))
        {
            plot.Part(name, colour, valuation.Months.Select(one => eur(one.Earnings) ?? 0));
        }

        return plot;
    }
}
