namespace FcrController.Toml;

internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>A known word that starts with the typed one goes first, since a unit or an ending is what people leave off.</summary>
    public static string Nearest(string typed, IEnumerable<string> known)
    {
        var word = typed[..Math.Min(typed.Length, LongestCompared)].ToLowerInvariant();
        return known.MinBy(candidate => (!candidate.StartsWith(word, StringComparison.Ordinal), EditDistance(word, candidate))) ?? "";
    }

    private static int EditDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i <= to.Length; i++)
            {
                (diagonal, row[i]) = (row[i], Math.Min(Math.Min(row[i], row[i - 1]) + 1, diagonal + (letter == to[i - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
