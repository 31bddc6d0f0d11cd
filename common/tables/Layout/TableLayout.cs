using FcrController.Tables.Cells;
using NodaTime;

namespace FcrController.Tables.Layout;

/// <summary>Where a column stands in a file.</summary>
/// <param name="DateCell">Where the date stands if <paramref name="Cell"/> holds only the time of day; else -1.</param>
internal sealed record Placement(Column Column, int Cell, int DateCell = -1);

/// <summary>A column that no one asked for.</summary>
internal sealed record OtherColumn(int Cell, string Title);

/// <summary>How a file is laid out.</summary>
/// <param name="Header">Null for a file without one.</param>
/// <param name="Body">The first rows of data.</param>
internal sealed record TableLayout(char Separator, TopRow? Header, IReadOnlyList<TopRow> Body, IReadOnlyList<Placement> Placements)
{
    /// <summary>The last line before the data.</summary>
    public long TitleEnd => Header?.Line ?? (Body[0].Line - 1);

    /// <summary>The most cells that a row may fill. A header that ends in a separator does not make room for one more.</summary>
    public int Width { get; } = Math.Max(
        Placements.Max(placement => Math.Max(placement.Cell, placement.DateCell)) + 1,
        Header?.Width ?? Body.CountBy(row => row.Width).MaxBy(widths => widths.Value).Key);

    public DateTimeZone? TitleZone { get; init; }

    public Heading HeadingOf(int cell) => Heading.Of(Header?[cell] ?? "");

    public string Title(Placement placement) =>
        placement.DateCell < 0 ? Title(placement.Cell) : $"{Title(placement.DateCell)} and {Title(placement.Cell)}";

    public string Title(int cell) => Header?[cell] is { Length: > 0 } heading ? Quote(heading) : $"column {cell + 1}";

    public IReadOnlyList<OtherColumn> OtherColumns() =>
    [
        .. Enumerable.Range(0, Header?.Width ?? 0)
            .Where(cell => !Placements.Any(place => place.Cell == cell || place.DateCell == cell))
            .Where(cell => Header![cell] != "" || Body.Any(row => row[cell] != ""))
            .Select(cell => new OtherColumn(cell, Header![cell] is { Length: > 0 } title ? title : $"column {cell + 1}")),
    ];

    /// <summary>A piece of the file, made safe and short enough for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 60 ? "..." : "")}'";

    /// <summary>The decimal mark that the numbers in the first rows prove, if they agree.</summary>
    public DecimalMark? ProvenDecimalMark() => Placements.Where(place => place.Column.Kind == ColumnKind.Number)
        .SelectMany(place => Body.Select(row => NumberText.MarkShownBy(row[place.Cell])))
        .OfType<DecimalMark>().Distinct().ToList() is [var only] ? only : null;
}
