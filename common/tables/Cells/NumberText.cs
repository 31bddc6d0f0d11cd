using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace FcrController.Tables.Cells;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static partial class NumberText
{
    /// <summary>The short way for a plain number, such as -12.345 or 50,015: its digits, and how many stand after the mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryPlain(ReadOnlySpan<byte> text, out long digits, out int decimals)
    {
        long number = 0;
        var start = text is [(byte)'-', ..] ? 1 : 0;
        var mark = -1;
        (digits, decimals) = (0, 0);
        for (var at = start; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                number = (number * 10) + digit;
            }
            else if (mark < 0 && text[at] is (byte)'.' or (byte)',')
            {
                mark = at;
            }
            else
            {
                return false;
            }
        }

        (digits, decimals) = (start == 1 ? -number : number, mark < 0 ? 0 : text.Length - mark - 1);
        return text.Length - start - (mark < 0 ? 0 : 1) is >= 1 and <= 18;
    }

    /// <summary>Reads any number, with signs of all kinds, grouped thousands or an exponent.</summary>
    /// <param name="mark">Decides only a number like 1.234, which is valid with either mark; if null, such a number is refused.</param>
    /// <param name="unit">The unit that may stand beside the number.</param>
    public static bool TryParse(string text, DecimalMark? mark, out decimal value, string? unit = null)
    {
        text = Bare(text, unit);
        var asPoint = TryWith(text, PointPattern(), ",", out var pointValue);
        var asComma = TryWith(text, CommaPattern(), ".", out var commaValue);
        value = asPoint && (!asComma || mark == DecimalMark.Point) ? pointValue : commaValue;
        return asPoint != asComma || (asPoint && (pointValue == commaValue || mark is not null));
    }

    /// <summary>For a quantity that never reaches a thousand, a lone mark is the decimal mark.</summary>
    public static DecimalMark LoneMark(string text) => text.Contains(',') ? DecimalMark.Comma : DecimalMark.Point;

    public static bool IsNumber(string text) => TryParse(text, DecimalMark.Point, out _);

    /// <summary>The decimal mark that this text proves, if it is a number in only one way.</summary>
    public static DecimalMark? MarkShownBy(string text) => (PointPattern().IsMatch(text), CommaPattern().IsMatch(text)) switch
    {
        (true, false) => DecimalMark.Point,
        (false, true) => DecimalMark.Comma,
        _ => null,
    };

    private static string Bare(string text, string? unit)
    {
        text = text.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\u2019', '\'');
        text = text.TrimStart('\'');
        text = unit switch
        {
            null => text,
            "percent" => text.TrimEnd('%'),
            "eur" or "eur/kwh" => text.Replace("EUR", "").Trim(' ', '€').Replace("-€", "-"),
            _ => text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? text[..^unit.Length] : text,
        };
        return text.Trim();
    }

    private static bool TryWith(string text, Regex pattern, string groupMark, out decimal value)
    {
        value = 0;
        return pattern.IsMatch(text) && decimal.TryParse(
            text.Replace(groupMark, "").Replace(" ", "").Replace("'", "").Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value);
    }

    [GeneratedRegex(@"^[+-]?([1-9][0-9]{0,2}([, '][0-9]{3})+(\.[0-9]*)?|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?)$")]
    private static partial Regex PointPattern();

    [GeneratedRegex(@"^[+-]?([1-9][0-9]{0,2}([. '][0-9]{3})+(,[0-9]*)?|([0-9]+,?[0-9]*|,[0-9]+)([eE][+-]?[0-9]{1,3})?)$")]
    private static partial Regex CommaPattern();
}
