using System.Text.RegularExpressions;
using FcrController.Tables.Cells;
using NodaTime;

namespace FcrController.Tables.Layout;

/// <summary>A column's heading taken apart: "Fréquence (en Hz)" has the stem "frequence" and the unit "hz".</summary>
/// <param name="Whole">All its letters and digits.</param>
internal sealed partial record Heading(string Whole, string Stem, string? Unit, DateTimeZone? Zone)
{
    private const string Accented = "àâäáçéèêëîïíôöóùûüúδ∆";
    private const string Unaccented = "aaaaceeeeiiiooouuuudd";

    private static readonly Dictionary<string, (string Quantity, decimal Size)> Units = new()
    {
        ["w"] = ("power", 1e-6m),
        ["kw"] = ("power", 1e-3m),
        ["mw"] = ("power", 1),
        ["gw"] = ("power", 1e3m),
        ["kwh"] = ("energy", 1e-3m),
        ["mwh"] = ("energy", 1),
        ["mhz"] = ("frequency", 1e-3m),
        ["hz"] = ("frequency", 1),
        ["percent"] = ("share", 1),
        ["eur"] = ("money", 1),
    };

    private static readonly string[] Fillers =
        ["in", "en", "local", "locale", "lokaal", "lokale", "lokal", "cet", "cest", "mez", "mesz", "brussels", "s", "ms", "iso", "8601"];

    /// <summary>Whether the quantity stays below a thousand at any site, so that 1.250 cannot mean 1250.</summary>
    public bool StaysBelowThousand => Unit is "mw" or "hz" or "percent";

    public static Heading Of(string text)
    {
        var zoneText = ZonePattern().Match(text);
        var zone = zoneText.Success ? ZoneNames.Find(zoneText.Value) : null;
        var words = Words(zone is null ? text : text.Remove(zoneText.Index, zoneText.Length));
        string? unit = null;
        if (words.FindIndex(word => word is "eur" or "euro") is >= 0 and var price && IsPerMwHour(words.Skip(price + 1)))
        {
            unit = "eur";
            words.RemoveRange(price, words.Count - price);
        }

        while (words.Count > 0 && (Fillers.Contains(words[^1]) || (unit is null && Units.ContainsKey(words[^1]))))
        {
            unit ??= Units.ContainsKey(words[^1]) ? words[^1] : null;
            words.RemoveAt(words.Count - 1);
        }

        return new Heading(string.Concat(Words(text)), string.Concat(words.SkipWhile(Fillers.Contains)), unit, zone);
    }

    /// <summary>What turns a value under this heading into the unit wanted; null if it measures something else.</summary>
    public decimal? FactorTo(string? wanted) =>
        Unit is null || wanted is null ? 1
        : Units[Unit].Quantity == Units[wanted].Quantity ? Units[Unit].Size / Units[wanted].Size
        : null;

    /// <summary>A price per MW alone may be for a whole block of hours, so it is not taken unasked.</summary>
    private static bool IsPerMwHour(IEnumerable<string> words) =>
        string.Concat(words.Where(word => word is not ("per" or "par" or "pro"))) is "" or "mwh" or "mwu" or "mwuur" or "mwhour";

    private static List<string> Words(string text)
    {
        var lower = text.ToLowerInvariant().Replace("%", " percent ").Replace("€", " eur ");
        var plain = string.Concat(lower
            .Where(letter => letter is < '\u0300' or > '\u036F')
            .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at] : char.IsLetterOrDigit(letter) ? letter : ' '));
        return [.. plain.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    [GeneratedRegex("(?i:utc|gmt)( ?[+-][0-9:]+)?(?![a-z])|(Europe|America|Asia|Africa)/[A-Za-z_]+")]
    private static partial Regex ZonePattern();
}
