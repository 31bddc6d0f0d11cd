using System.Text.RegularExpressions;
using FcrController.CommandLine;

namespace FcrController.Toml;

/// <summary>
/// Refuses a text whose parsing would cost far more than its size. The parser recurses into brackets, where a stack overflow cannot be
/// caught, and every table keeps its whole path.
/// </summary>
internal static partial class TomlLimits
{
    private const int DeepestNesting = 8;
    private const int MostKeyParts = 8;
    private const int LongestKey = 200;

    public static void Check(string text, string file)
    {
        int line = 1, depth = 0, dots = 0, keyStart = 0;
        var isInValue = false;
        foreach (var token in Token().EnumerateMatches(text))
        {
            line += text.AsSpan(token.Index, token.Length).Count('\n');
            var mark = text[token.Index];
            if ((mark == '=' || (mark == ']' && !isInValue)) && text.AsSpan(keyStart..token.Index).Trim().Length > LongestKey)
            {
                throw BadInputException.At(file, line, $"a key is longer than the limit of {LongestKey} characters.");
            }

            switch (mark)
            {
                case '[' or '{':
                    depth++;
                    break;
                case ']' or '}':
                    depth = Math.Max(depth - 1, 0);
                    break;
                case '.':
                    dots++;
                    break;
                case '=' or ',' or '\n':
                    (dots, keyStart) = (0, token.Index + 1);
                    isInValue = mark == '=' || (isInValue && depth > 0);
                    break;
            }

            if (depth > DeepestNesting)
            {
                throw BadInputException.At(file, line, $"brackets are nested deeper than the limit of {DeepestNesting}.");
            }

            if (dots >= MostKeyParts)
            {
                throw BadInputException.At(file, line, $"a key has more than the limit of {MostKeyParts} parts between its dots.");
            }
        }
    }

    /// <summary>Each of TOML's four kinds of string, closed or not; a comment; or one of the marks that give a file its shape.</summary>
    [GeneratedRegex(""""
        """(?>\\.|[^"\\]+|"(?!""))*"{0,5} | '''(?>[^']+|'(?!''))*'{0,5} | "(?>\\[^\n]|[^"\\\n]+)*"? | '[^'\n]*'? | \#[^\n]* | [][{}.=,\n]
        """", RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Token();
}
