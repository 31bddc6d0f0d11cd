using System.Text.RegularExpressions;
using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

/// <summary>
/// Looks at the columns of a money table that are not read. One whose cells show that it changes the result is refused, and one whose
/// heading suggests so brings a warning.
/// </summary>
/// <param name="setAside">The headings given to --ignore-column.</param>
internal sealed partial class OtherColumnWatch(string table, IReadOnlyList<Column> columns, IReadOnlyList<string> setAside)
{
    private const int LongestTellingCell = 30;

    /// <summary>Cells that only confirm what is assumed.</summary>
    private static readonly string[] Confirming = ["", "mw", "eur", "eurmwh", "fcr", "symmetric", "symmetrical", "cet", "europebrussels"];

    private readonly bool hasVolumes = columns.Any(column => column.Heading.Unit == "mw");
    private IReadOnlyList<OtherColumn>? ofThisFile;
    private List<(OtherColumn Column, bool SeemsToMatter)> watched = [];

    public List<IgnoredColumn> Seen { get; } = [];

    public static bool NamesVolume(string title) =>
        Heading.Of(title) is var heading && (Heading.QuantityOf(heading.UnitFor("mw")) == "power" || VolumeWords().IsMatch(heading.Whole));

    /// <summary>The columns of this row's file that are neither read nor set aside.</summary>
    public static IEnumerable<OtherColumn> Unexplained(TableReader row, IReadOnlyList<string> setAside) => row.OtherColumns.Where(column =>
        !setAside.Any(heading => heading == $"{column.Cell + 1}" || Heading.Letters(heading) == Heading.Letters(column.Title)));

    public IEnumerable<string> Doubts(TableReader row)
    {
        if (!ReferenceEquals(ofThisFile, row.OtherColumns))
        {
            ofThisFile = row.OtherColumns;
            watched = [.. Unexplained(row, setAside).Select(column => (column, SeemsToMatter(column.Title)))];
            Seen.AddRange(row.OtherColumns.Select(column => new IgnoredColumn(row.File, column.Title)));
        }

        foreach (var (column, seemsToMatter) in watched)
        {
            var text = row.Text(column);
            var word = text.Length <= LongestTellingCell ? RowWords.Plain(text) : text;
            if (Contradicts(word, row))
            {
                throw row.Error($"{TableLayout.Quote(text)} in {TableLayout.Quote(column.Title)} looks as if it changes what this row "
                    + $"means, and that column is not read. {Remedy(column)}");
            }

            if (seemsToMatter && !Confirming.Contains(word) && !RowWords.IsStanding(word))
            {
                yield return $"the column {TableLayout.Quote(column.Title)} is not read, and looks as if it matters. {Remedy(column)}";
            }
        }
    }

    [GeneratedRegex("volume|capacit|power|puissance|vermogen|leistung|quantit|menge|lost|remaining")]
    private static partial Regex VolumeWords();

    [GeneratedRegex("price|prix|prijs|preis|eur$|eur(per|mw)")]
    private static partial Regex PriceWords();

    [GeneratedRegex("stat[eu]|etat|toestand|result|outcome|direction|richt(i|u)ng|^sens$|^sign$|^side$|^type$|^unit|eenheid|einheit|"
        + "currency|timezone|tijdzone|zeitzone|fuseau|^tz$|cancel|annul|reject|refus|accept|award|valid|activ|actief|delet|version|"
        + "ceded|^sold$|^bought$|factor|^share")]
    private static partial Regex DecidingWords();

    /// <summary>Whether a cell says something else of its row than the columns that are read.</summary>
    private bool Contradicts(string word, TableReader row) => word switch
    {
        "kw" or "eurkwh" or "ctkwh" => !columns.Any(row.IsConverted),
        "gbp" or "chf" or "usd" => true,
        "afrr" or "mfrr" => table != "delivery-points",
        _ when RowWords.SignOf(word) < 0 => table == "transfers" && !row.Has(TransferFile.Direction) && row.Decimal(Column.Mw) > 0,
        _ => RowWords.IsVoid(word) && !row.Has(RowWords.Status),
    };

    private bool SeemsToMatter(string title)
    {
        // The auction platform lists what was offered beside what was awarded.
        var words = Heading.Letters(title);
        return DecidingWords().IsMatch(words)
            || (hasVolumes && !words.StartsWith("offered", StringComparison.Ordinal)
                && (NamesVolume(title) || (table == "awards" && PriceWords().IsMatch(words))));
    }

    private string Remedy(OtherColumn column) =>
        $"Take it with --column {table}:NAME=HEADING, where NAME is one of {string.Join(", ", columns.Select(one => one.ShownName))}; "
        + $"or add --ignore-column {TableLayout.Quote(column.Title)}.";
}
