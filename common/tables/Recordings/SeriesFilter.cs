using FcrController.CommandLine;
using FcrController.Tables.Files;
using FcrController.Tables.Layout;

namespace FcrController.Tables.Recordings;

/// <summary>
/// Historians export many signals in one column headed "value", with another that names the signal of each row. This keeps the rows of
/// the frequency: a state of charge near 50 would pass for it.
/// </summary>
internal sealed class SeriesFilter
{
    private static readonly string[] Headings =
    [
        "tag", "tagname", "name", "entityid", "entity", "field", "sensor", "signal", "series", "channel", "variable", "metric", "topic",
        "point", "parameter", "item", "key", "naam", "nom", "kanal", "kanaal",
    ];

    private readonly int cell;
    private readonly bool isChosen;
    private byte[] nameBytes = [];

    private SeriesFilter(int cell, string name, bool isChosen) => (this.cell, Name, this.isChosen) = (cell, name, isChosen);

    public string Name { get; }

    /// <summary>Null for a file that names no series.</summary>
    public static SeriesFilter? For(TableLayout layout, int frequencyCell, string? chosen, string file)
    {
        if (chosen is null && !FrequencyColumnSearch.IsVague(layout.HeadingOf(frequencyCell)))
        {
            return null;
        }

        var rows = layout.Body.Where(row => TableTop.AnyStamp(row.TextOf(layout.Placements[0])).HasDate).ToList();
        var cells = Enumerable.Range(0, layout.Width)
            .Where(cell => !layout.Placements.Any(place => place.Cell == cell || place.DateCell == cell))
            .OrderByDescending(cell => Headings.Contains(layout.HeadingOf(cell).Stem)).ToList();
        foreach (var cell in cells)
        {
            if (rows.Find(row => chosen is null ? NamesFrequency(row[cell]) : row[cell] == chosen) is { } found)
            {
                return new SeriesFilter(cell, found[cell], chosen is not null);
            }
        }

        if (cells is [var first, ..] && Headings.Contains(layout.HeadingOf(first).Stem) && rows.Count > 0)
        {
            return new SeriesFilter(first, chosen ?? rows[0][first], chosen is not null);
        }

        return chosen is null ? null : throw BadInputException.In(file, $"no column holds the series {TableLayout.Quote(chosen)}.");
    }

    public bool Keeps(TopRow row) => row[cell] == Name;

    /// <summary>Refuses the file on meeting a series that could be the frequency as well as the one taken.</summary>
    public bool Keeps(TableRows rows)
    {
        var bytes = rows.Row[cell];
        if (!bytes.IsEmpty && bytes.SequenceEqual(nameBytes))
        {
            return true;
        }

        var name = RowScanner.Decode(bytes);
        if (name == Name)
        {
            nameBytes = bytes.ToArray();
            return true;
        }

        if (!isChosen && name != "" && (NamesFrequency(name) || !NamesFrequency(Name)))
        {
            throw rows.Error($"{rows.Layout.Title(cell)} names several series, and {TableLayout.Quote(Name)} or "
                + $"{TableLayout.Quote(name)} could be the frequency. Choose with --series NAME.");
        }

        return false;
    }

    private static bool NamesFrequency(string name) => name.Equals("f", StringComparison.OrdinalIgnoreCase)
        || name.Contains("freq", StringComparison.OrdinalIgnoreCase) || name.Contains("fréq", StringComparison.OrdinalIgnoreCase)
        || name.EndsWith("hz", StringComparison.OrdinalIgnoreCase);
}
