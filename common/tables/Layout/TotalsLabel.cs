using System.Text.RegularExpressions;

namespace FcrController.Tables.Layout;

/// <summary>What spreadsheets and people write before a sum, in the languages of Europe.</summary>
internal static partial class TotalsLabel
{
    private const string Sum =
        "totals?|totaal|totalen|totaux|totale|totalt|totaali|gesamt|ergebnis|summe|summa|somme|somma|soma|suma|sum|som|"
        + "razem|celkem|spolu|ukupno|skupaj|yhteensa|osszesen|ialt|итого|всего|σύνολο|toplam|合计|总计|合計|総計";

    private const string Qualifier = "grand|sub|sous|eind|algemeen|general|generale|geral|complessivo|zwischen|tussen|ins|overall|pool|"
        + "portfolio|of|all|sites|volume|mw|kw|общий|genel|koncowa";

    /// <summary>The text says "total" and nothing else. "Total Antwerp" does not.</summary>
    public static bool Is(string text) => Whole().IsMatch(Heading.Letters(text));

    public static bool IsPartOf(string text) => Part().IsMatch(Heading.Letters(text));

    [GeneratedRegex($"^({Qualifier}){{0,3}}({Sum}){{1,2}}({Qualifier}){{0,4}}$")]
    private static partial Regex Whole();

    [GeneratedRegex(Sum)]
    private static partial Regex Part();
}
