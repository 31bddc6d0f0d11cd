using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Tables;

namespace FcrController.Studies.Earnings;

/// <summary>One table's prices by quarter-hour.</summary>
/// <param name="Flag">The option that gave it.</param>
internal sealed record PriceTable(string Flag, string Path, IReadOnlyDictionary<QuarterHour, double> Eur);

/// <summary>What a run is valued with. A table that the user did not give is null.</summary>
/// <param name="Fcr">Per MW and quarter-hour.</param>
/// <param name="Energy">Per MWh, as is <paramref name="Imbalance"/>.</param>
internal sealed record Prices(PriceTable? Fcr, PriceTable? Energy, PriceTable? Imbalance, InputTables Tables)
{
    public IEnumerable<PriceTable> Given => new[] { Fcr, Energy, Imbalance }.OfType<PriceTable>();

    /// <summary>The first quarter-hour from which every table has begun.</summary>
    public DateTimeOffset Start => Given.Max(table => table.Eur.Keys.Min(at => at.Start));
}

/// <summary>What the user wants to know beyond the energy: euros if there are prices, and years.</summary>
internal sealed record Outlook(Prices? Prices, double TemperatureC);

/// <summary>The three price tables and --temperature.</summary>
internal sealed class OutlookFlags
{
    private const double UsualTemperatureC = 25;

    private readonly Option<string?> fcr = Table("--fcr-prices", "The auctions' prices: regelleistung.net's result overview, or a table.");
    private readonly Option<string?> energy =
        Table("--energy-prices", "Prices for the traded blocks, such as day-ahead: start, eur_per_mwh.");
    private readonly Option<string?> imbalance = Table("--imbalance-prices", "Prices for all other energy: start, eur_per_mwh.");
    private readonly Option<double?> temperature = Options.Number("--temperature", "Of the cells, for their ageing. Default: 25.", -10, 60);

    public OutlookFlags(Command command)
    {
        temperature.HelpName = "CELSIUS";
        Array.ForEach<Option>([fcr, energy, imbalance, temperature], command.Options.Add);
    }

    public IEnumerable<string> Paths(ParseResult parsed) => new[] { fcr, energy, imbalance }.Select(parsed.GetValue).OfType<string>();

    /// <summary>Null if none of the flags is given.</summary>
    public Outlook? Read(ParseResult parsed, TableOptions options)
    {
        var tables = InputTables.BesideRecording(options);
        PriceTable? Read(Option<string?> option, Func<string, string, Dictionary<QuarterHour, double>> read) =>
            parsed.GetValue(option) is { } path
                ? new(option.Name, path, read(option.Name.TrimStart('-'), StudyOptions.InputPath(path)))
                : null;

        var prices = new Prices(
            Read(fcr, (table, path) => ByQuarterHour(tables.AuctionPrices(table, path), path)),
            Read(energy, tables.EnergyPrices),
            Read(imbalance, tables.EnergyPrices),
            tables);
        return prices.Given.Any() || parsed.GetValue(temperature) is not null
            ? new Outlook(prices.Given.Any() ? prices : null, parsed.GetValue(temperature) ?? UsualTemperatureC)
            : null;
    }

    private static Option<string?> Table(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    /// <summary>A price per CCTU is paid once, also for the CCTU of 3 or 5 hours in which the clock changes.</summary>
    private static Dictionary<QuarterHour, double> ByQuarterHour(Dictionary<Cctu, CapacityPrice> prices, string path)
    {
        var quarterHours = from price in prices
                           let period = price.Key.Period
                           let eur = (double)price.Value.Eur / (price.Value.IsPerCctu ? period.Length : QuarterHour.PerHour)
                           from at in period.QuarterHours
                           select (at, eur);
        return prices.Count > 0 ? quarterHours.ToDictionary() : throw BadInputException.In(path, "it holds no price for Belgium.");
    }
}
