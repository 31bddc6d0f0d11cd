using FcrController.Tables;
using FcrController.Tables.Layout;

namespace FcrController.Obligations.Files;

/// <summary>The words by which a row says whether it counts and which way it goes, in English, French, Dutch and German.</summary>
internal static class RowWords
{
    public static readonly Column Status = Column.Text("status", "statut", "état")
        .OrElse("state", "toestand", "result", "bid status", "transfer status", "award status").Optional();

    private static readonly string[] Accepted = ["accepted", "accepte", "acceptee", "aanvaard", "geaccepteerd", "angenommen", "akzeptiert"];

    private static readonly string[] Standing =
    [
        .. Accepted, "awarded", "allocated", "selected", "won", "valid", "validated", "confirmed", "active", "ok", "yes", "true",
        "attribue", "attribuee", "retenu", "retenue", "valide", "oui", "toegekend", "gegund", "geldig", "ja", "bezuschlagt", "zuschlag",
        "gultig",
    ];

    private static readonly string[] Void =
    [
        "rejected", "refused", "declined", "cancelled", "canceled", "withdrawn", "deleted", "superseded", "replaced", "invalid", "rejete",
        "rejetee", "refuse", "refusee", "annule", "annulee", "retire", "retiree", "afgewezen", "geweigerd", "verworpen", "geannuleerd",
        "ingetrokken", "ongeldig", "abgelehnt", "storniert", "zuruckgezogen", "ungultig", "notawarded", "notaccepted", "notselected",
    ];

    private static readonly string[] Denials = ["no", "false", "lost", "draft", "expired", "nee", "nein", "non"];
    private static readonly string[] Negations = ["not", "non", "un", "in", "niet", "nicht", "kein"];

    private static readonly string[] Ceded =
        ["ceded", "cede", "ceding", "cedee", "cession", "givenaway", "transferredout", "afgestaan", "afstaan", "abgetreten", "abgabe"];

    private static readonly string[] TakenOver =
    [
        "takenover", "takeover", "taken", "received", "acquired", "transferredin", "in", "incoming", "repris", "reprise", "recu",
        "overgenomen", "ontvangen", "ubernommen", "ubernahme",
    ];

    /// <summary>A cell's letters and digits, in lower case and without accents. The other methods take that.</summary>
    public static string Plain(string cell) => Heading.Letters(cell);

    public static bool IsAccepted(string word) => Accepted.Contains(word);

    public static bool IsStanding(string word) => Standing.Contains(word);

    /// <summary>Says that the row is void, in whatever column it stands.</summary>
    public static bool IsVoid(string word) => Void.Contains(word);

    /// <summary>-1 for an obligation that is ceded, 1 for one taken over, 0 for any other word.</summary>
    public static int SignOf(string word) => Ceded.Contains(word) ? -1 : TakenOver.Contains(word) ? 1 : 0;

    /// <summary>Whether an award or a bid counts by its status. What is left out, or counted on a word we do not know, is told.</summary>
    public static bool Stands(this InputTables tables, TableReader row)
    {
        var (text, word) = (row.Text(Status), Plain(row.Text(Status)));
        if (!row.Has(Status) || IsStanding(word))
        {
            return true;
        }

        var isVoid = IsVoid(word) || Denials.Contains(word)
            || Negations.Any(negation => word.StartsWith(negation, StringComparison.Ordinal) && IsStanding(word[negation.Length..]));
        tables.Warn(row, isVoid
            ? $"left out, since the status is {TableLayout.Quote(text)}."
            : $"counted, although the status {TableLayout.Quote(text)} is not known. Write 'rejected' for a row that does not count.");
        return !isVoid;
    }
}
