using System.Globalization;
using FcrController.Obligations;
using FcrController.Obligations.Calendar;
using FcrController.Reports;

namespace FcrController.Market.Output;

/// <summary>A table of figures with their inputs, the same in the report and in the workbook.</summary>
/// <param name="Name">Also the sheet's name, so at most 31 characters.</param>
/// <param name="Rule">The annex and its formula.</param>
internal sealed record Listing(string Name, string Rule, IReadOnlyList<string> Headers, IEnumerable<object?[]> Rows)
{
    public void AddTo(Report report)
    {
        var rows = Rows.Select(row => (IReadOnlyList<string>)[.. row.Select((cell, column) => Text(cell, Headers[column]))]).ToList();
        if (rows.Count > 0)
        {
            report.Paragraph($"{Name}. {Rule}").Table(Headers, rows);
        }
    }

    public Sheet ToSheet() =>
        new(Name, [.. Headers, "Rule"], Rows.Select(row => (IReadOnlyList<object?>)[.. row.Select(NumberOrText), Rule]));

    private static object? NumberOrText(object? cell) => cell is null or decimal or int ? cell : Text(cell, "");

    private static string Text(object? cell, string header) => cell switch
    {
        null => "",
        decimal eur when header.EndsWith("(EUR)", StringComparison.Ordinal) => eur.ToString("#,0.00", CultureInfo.InvariantCulture),
        decimal number => Words.Plain(number),
        bool flag => flag ? "yes" : "no",
        DateOnly day => Words.Day(day),
        DateTimeOffset time => Words.Time(time).Replace('T', ' '),
        QuarterHour at => Text(at.Start, header),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
