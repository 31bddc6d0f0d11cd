using System.Globalization;

namespace FcrController.Reports;

/// <summary>How values read in reports and summaries. A value that is not known is a dash.</summary>
internal static class Show
{
    public const string Unknown = "–";

    public static string Number(double? value, int decimals)
    {
        if (value is not { } known || !double.IsFinite(known))
        {
            return Unknown;
        }

        // Adding zero turns a negative zero into a plain one.
        return (Math.Round(known, decimals, MidpointRounding.AwayFromZero) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    public static string Quantity(double? value, int decimals, string unit) =>
        value is { } known && double.IsFinite(known) ? $"{Number(known, decimals)} {unit}" : Unknown;

    public static string Mw(double? value) => Quantity(value, 3, "MW");

    public static string Mwh(double? value) => Quantity(value, 3, "MWh");

    public static string Euros(decimal value) => value.ToString("#,0.00 '€'", CultureInfo.InvariantCulture);

    /// <param name="percent">From 0 to 100, not a fraction.</param>
    public static string Percent(double? percent, int decimals = 1) => Quantity(percent, decimals, "%");

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss.FFF 'UTC'", CultureInfo.InvariantCulture);

    /// <summary>The two largest units that apply, such as "25 min 30 s" or "3 d 4 h".</summary>
    public static string Duration(TimeSpan span) => span switch
    {
        { Ticks: < 0 } => "-" + Duration(-span),
        { TotalSeconds: < 60 } => span.TotalSeconds.ToString("0.### 's'", CultureInfo.InvariantCulture),
        { TotalMinutes: < 60 } => Pair(span.Minutes, "min", span.Seconds, "s"),
        { TotalHours: < 48 } => Pair((int)span.TotalHours, "h", span.Minutes, "min"),
        _ => Pair(span.Days, "d", span.Hours, "h"),
    };

    /// <summary>A count with its noun, for nouns whose plural adds an s.</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A table for a terminal, with every column aligned to the right.</summary>
    public static IEnumerable<string> Columns(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2).ToList();
        return rows.Select(row => string.Concat(row.Select((cell, column) => cell.PadLeft(widths[column]))));
    }

    private static string Pair(int large, string largeUnit, int small, string smallUnit) =>
        small == 0 ? $"{large} {largeUnit}" : $"{large} {largeUnit} {small} {smallUnit}";
}
