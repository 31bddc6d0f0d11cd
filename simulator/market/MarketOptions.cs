using System.CommandLine;
using System.Globalization;
using FcrController.CommandLine;
using FcrController.Market.Bidding;
using FcrController.Market.Input;
using FcrController.Market.Pools;
using FcrController.Obligations;
using FcrController.Obligations.Files;
using FcrController.Tables;

namespace FcrController.Market;

/// <summary>The options that `bids` and `settle` share, and the reading of the files that they name.</summary>
internal sealed class MarketOptions
{
    private readonly Option<string?> awards =
        Table("--awards", "Auction awards: day, cctu, mw, and price_eur_per_mw_h or price_eur_per_mw_cctu.", required: true);

    private readonly Option<string?> transfers = Table("--transfers", "Transfers of Obligation: start, end, mw (negative when ceded).");
    private readonly Option<string?> pool = Table("--delivery-points", "The pool: name, mw (DP_FCR,cb), frequency_meter.");
    private readonly Option<double?> fcrMax = Options.Number("--fcr-max", "The provider's FCR_max.", 0, (double)Cells.MostMw);

    private readonly Option<string?> rules = new Option<string?>("--rules")
    {
        Description = "Whose rules on bids to follow, where Elia's design note differs from the contract text. Default: contract.",
    }.AcceptOnlyFromAmong(BidRules.Contract.Name, BidRules.DesignNote.Name);

    public MarketOptions(Command command, Option<string?> bids)
    {
        fcrMax.HelpName = "MW";
        foreach (var option in (Option[])[awards, bids, transfers, pool, fcrMax, rules])
        {
            command.Options.Add(option);
        }
    }

    public static Option<string?> Table(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "CSV", Required = required };

    /// <summary>Adds the flags that say how the command's tables are to be read. Call it after adding those tables.</summary>
    public static TableFlags TableFlagsOf(Command command) =>
        new(command, withFrequency: false, tables: [.. TablesOf(command).Select(option => option.Name.TrimStart('-'))]);

    public static Option<DateOnly?> Day(string name, string description) => Date(name, description, "yyyy-MM-dd");

    /// <summary>Its value is the month's first day.</summary>
    public static Option<DateOnly?> Month(string name, string description) => Date(name, description, "yyyy-MM");

    /// <summary>A slip in an output's name must not destroy the provider's own file.</summary>
    public static void RefuseToOverwriteInput(ParseResult parsed, string path)
    {
        if (TablesOf(parsed.CommandResult.Command).FirstOrDefault(option => parsed.GetValue(option) is { } input
            && string.Equals(Path.GetFullPath(input), Path.GetFullPath(path), StringComparison.OrdinalIgnoreCase)) is { } clash)
        {
            throw BadInputException.In(path, $"this is the file given as {clash.Name}, and would be overwritten. Write elsewhere.");
        }
    }

    public IReadOnlyList<Award> Awards(ParseResult parsed, InputTables tables) => tables.Awards(parsed.GetValue(awards)!);

    public IReadOnlyList<Transfer> Transfers(ParseResult parsed, InputTables tables) =>
        parsed.GetValue(transfers) is { } path ? tables.Transfers(path) : [];

    public Pool? Pool(ParseResult parsed, InputTables tables) => parsed.GetValue(pool) is { } path ? tables.Pool(path) : null;

    public BidRules Rules(ParseResult parsed) =>
        parsed.GetValue(rules) == BidRules.DesignNote.Name ? BidRules.DesignNote : BidRules.Contract;

    public decimal? FcrMaxMw(ParseResult parsed) => (decimal?)parsed.GetValue(fcrMax);

    private static IEnumerable<Option<string?>> TablesOf(Command command) =>
        command.Options.OfType<Option<string?>>().Where(option => option.HelpName == "CSV");

    private static Option<DateOnly?> Date(string name, string description, string format) => new(name)
    {
        Description = description,
        HelpName = format.ToUpperInvariant(),
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (DateOnly.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
                && Cells.Years.Holds(day))
            {
                return day;
            }

            result.AddError($"{name} takes {format.ToUpperInvariant()}, from {Cells.Years}, not '{text}'.");
            return null;
        },
    };
}
