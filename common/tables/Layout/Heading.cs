using System.Text.RegularExpressions;
using FcrController.Tables.Cells;
using NodaTime;

namespace FcrController.Tables.Layout;

/// <summary>A column's heading taken apart: "Fréquence (en Hz)" has the stem "frequence" and the unit "hz".</summary>
/// <param name="Whole">All its letters and digits.</param>
internal sealed partial record Heading(string Whole, string Stem, string? Unit, DateTimeZone? Zone)
{
    private const string Accented = "àâäáçéèêëîïíńôöóùûüúδ∆";
    private const string Unaccented = "aaaaceeeeiiinooouuuudd";

    private static readonly Dictionary<string, (string Quantity, decimal Size)> Units = new()
    {
        ["w"] = ("power", 1e-6m),
        ["kw"] = ("power", 1e-3m),
        ["mw"] = ("power", 1),
        ["gw"] = ("power", 1e3m),
        ["kva"] = ("apparent power", 1e-3m),
        ["mva"] = ("apparent power", 1),
        ["kvar"] = ("reactive power", 1e-3m),
        ["mvar"] = ("reactive power", 1),
        ["kwh"] = ("energy", 1e-3m),
        ["mwh"] = ("energy", 1),
        ["mhz"] = ("frequency", 1e-3m),
        ["hz"] = ("frequency", 1),
        ["percent"] = ("share", 1),
        ["eur"] = ("money", 1),
        ["eur/kwh"] = ("money", 1e3m),
        ["ct/kwh"] = ("money", 10),
    };

    private static readonly string[] LocalWords =
        ["local", "locale", "lokaal", "lokale", "lokal", "cet", "cest", "mez", "mesz", "brussels"];
    private static readonly string[] Fillers = ["in", "en", .. LocalWords, "s", "ms", "iso", "8601"];

    /// <summary>Whether the quantity stays below a thousand at any site, so that 1.250 cannot mean 1250.</summary>
    public bool StaysBelowThousand => Unit is "mw" or "hz" or "percent";

    /// <summary>It says that its times are local, so a zone that another heading states is not for it.</summary>
    public bool SaysLocal { get; private init; }

    /// <summary>Units that stand before the end, as in P_kW_avg. They convert a column, but never decide which column it is.</summary>
    private string[] InnerUnits { get; init; } = [];

    public static Heading Of(string text)
    {
        var (zone, rest) = ZoneNames.TakeFrom(text);
        var words = Words(CentsPattern().Replace(rest, " eur ct "));
        var saysLocal = words.Exists(LocalWords.Contains);
        string? unit = null;
        var price = words.FindIndex(word => word is "eur" or "euro");
        if (price >= 0 && PriceUnit(words.Skip(price + 1)) is { } priceUnit)
        {
            unit = priceUnit;
            words.RemoveRange(price, words.Count - price);
        }

        // The MW of "EUR/MW" is no unit of the column.
        while (words.Count > 0 && (Fillers.Contains(words[^1]) || (unit is null && price < 0 && Units.ContainsKey(words[^1]))))
        {
            unit ??= Units.ContainsKey(words[^1]) ? words[^1] : null;
            words.RemoveAt(words.Count - 1);
        }

        return new Heading(Letters(text), string.Concat(words.SkipWhile(Fillers.Contains)), unit, zone)
        {
            SaysLocal = saysLocal,
            InnerUnits = unit is null && price < 0
                ? [.. InnerUnitPattern().Matches(text).Select(found => Symbol(found.Value)).Distinct()] : [],
        };
    }

    /// <summary>The <see cref="Whole"/> of a text, without the cost of looking for a zone and a unit.</summary>
    public static string Letters(string text) => string.Concat(Words(text));

    public static string? QuantityOf(string? unit) => unit is null ? null : Units[unit].Quantity;

    /// <summary>The unit that the heading states for a column that is wanted in another, wherever in the heading it stands.</summary>
    public string? UnitFor(string? wanted) =>
        Unit ?? (Array.FindAll(InnerUnits, unit => QuantityOf(unit) == QuantityOf(wanted)) is [var only] ? only : null);

    /// <summary>What turns a value under this heading into the unit wanted; null if it measures something else.</summary>
    public decimal? FactorTo(string? wanted) =>
        UnitFor(wanted) is not { } unit || wanted is null ? 1
        : Units[unit].Quantity == Units[wanted].Quantity ? Units[unit].Size / Units[wanted].Size
        : null;

    /// <summary>A price per MW alone may be for a whole block of hours, so it is not taken unasked.</summary>
    private static string? PriceUnit(IEnumerable<string> words) =>
        string.Concat(words.Where(word => word is not ("per" or "par" or "pro"))) switch
        {
            "" or "mwh" or "mwu" or "mwuur" or "mwhour" => "eur",
            "kwh" => "eur/kwh",
            "ctkwh" => "ct/kwh",
            _ => null,
        };

    private static string Symbol(string unit) =>
        unit.ToLowerInvariant().Replace("kilo", "k").Replace("mega", "m").Replace("watts", "w").Replace("watt", "w");

    private static List<string> Words(string text)
    {
        var lower = text.ToLowerInvariant().Replace("%", " percent ").Replace("€", " eur ");
        var plain = string.Concat(lower
            .Where(letter => letter is < '\u0300' or > '\u036F')
            .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at] : char.IsLetterOrDigit(letter) ? letter : ' '));
        return [.. plain.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    [GeneratedRegex("(?i:(kilo|mega)?watts?|[kmg]w|[km]wh|m?hz)(?![a-z])|(?<![A-Za-z])[Ww](?![A-Za-z])|(?<=[a-z])W(?![a-z])")]
    private static partial Regex InnerUnitPattern();

    [GeneratedRegex(@"(c€|€ ?ct?|(euro? ?)?(cents?|ct))(?=[ _]?(/|per|par|pro)?[ _]?kwh)", RegexOptions.IgnoreCase)]
    private static partial Regex CentsPattern();
}
