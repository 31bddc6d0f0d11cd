using System.Runtime.CompilerServices;
using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;
using NodaTime;

namespace FcrController.Tables.Layout;

/// <summary>An open file whose layout is known, giving its rows of data.</summary>
internal sealed class TableRows : IDisposable
{
    private readonly InputFile file;
    private readonly FileText text;
    private readonly TableOptions options;
    private readonly RowFilter filter;
    private readonly int width;
    private readonly string? sheet;
    private readonly string? dateStatement;

    /// <param name="guess">Finds the layout by the content where no header names the columns.</param>
    public TableRows(InputFile file, TableOptions options, IReadOnlyList<Column> columns, Func<TableTop, TableLayout?>? guess = null)
    {
        (this.file, this.options) = (file, options);
        options.RefuseUnknownColumns(columns);
        text = new FileText(file, options);
        try
        {
            var search = new LayoutSearch(Name, options, columns, guess);
            if (text.Workbook is { } workbook)
            {
                sheet = search.SheetOf(workbook);
                workbook.Select(sheet);
            }

            Row = new RowScanner(text.Stream, Name);
            Layout = search.In(Row, IsWorkbook);
            options.Shared?.NoteTable(columns, columns.Where(IsPlacedBySharedChoice), sheet);
            Row.Separator = (byte)Layout.Separator;
            DateOrder = options.DateOrder ?? DateOrder.DayFirst;
            if (DateOrderSearch.FirstOpenDate(Layout) is { } date)
            {
                DateOrder = options.DateOrder ?? ProvenDateOrder() ?? DateOrderSearch.ByCustom(Layout, Name, date);
                dateStatement = DateOrder == DateOrder.DayFirst ? "dates day first" : "dates month first";
            }
        }
        catch
        {
            text.Dispose();
            throw;
        }

        width = Layout.Width;
        OnStrayText = (line, cause, _) => throw BadInputException.At(Name, line, cause);
        filter =
            new RowFilter(Row, Layout, (line, prose, rows) => OnStrayText(line, $"{TableLayout.Quote(prose)} is not a row of data.", rows));
    }

    public string Name => file.Name;

    public RowScanner Row { get; }

    public TableLayout Layout { get; }

    public DateOrder DateOrder { get; }

    public long BytesRead => text.BytesRead;

    public bool IsWorkbook => text.Workbook is not null;

    /// <summary>Given the line, the cause and the row count of prose between rows of data. By default it refuses the file.</summary>
    public Action<long, string, int> OnStrayText { get; set; }

    /// <summary>The row fills more cells than the header has, so its values may stand in the wrong columns.</summary>
    public bool IsTooWide => Row.Count > width && !IsWorkbook && !Row.IsEmptyFrom(width);

    public string TooWideCause => $"the row has more than the {width} cells expected."
        + (Layout.Separator == ',' ? " If its numbers have decimal commas, save the file with semicolons between the cells." : "");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        while (Row.Next())
        {
            if (filter.IsData())
            {
                return true;
            }
        }

        return false;
    }

    public StampReader StampsOf(Placement place) => new(place.Cell, place.DateCell, DateOrder);

    public DateTimeZone ZoneOf(Placement place) =>
        options.TimeZone ?? StatedZone(place) ?? Layout.TitleZone ?? ZoneOfOtherHeadings(place) ?? BrusselsTime.Zone;

    public string TextOf(Placement place) => $"{RowScanner.Decode(Row[place.DateCell])} {RowScanner.Decode(Row[place.Cell])}".Trim();

    public string NotATimeCause(Placement place) => TextOf(place) is not { Length: > 0 } written
        ? $"{Layout.Title(place)} is empty."
        : $"{TableLayout.Quote(written)} in {Layout.Title(place)} is not a date and time such as 2026-03-01T14:00:00+01:00."
            + (TableTop.AnyStamp(written).HasDate ? " Check the order of day and month, which --date-order sets." : "");

    /// <summary>Says which columns, units and time zone were taken.</summary>
    public string Statement(Func<Placement, string?> unitOf)
    {
        string ZoneText(Placement place) => Layout.Body.Take(5).Any(row => TableTop.AnyStamp(row.TextOf(place)).Kind == StampKind.Instant)
            ? "in UTC or with its own offset"
            : $"as {ZoneOf(place).Id} time";

        var places = Layout.Placements.Select(place =>
            $"{place.Column.ShownName} from {Layout.Title(place)} "
            + (place.Column.Kind == ColumnKind.Time ? ZoneText(place) : unitOf(place)));
        string?[] parts = [sheet is null ? null : $"sheet {TableLayout.Quote(sheet)}", .. places, dateStatement];
        return string.Join(", ", parts.OfType<string>().Select(part => part.TrimEnd()));
    }

    public BadInputException Error(string cause) => BadInputException.At(Name, Row.Line, cause);

    public void Dispose() => text.Dispose();

    private DateTimeZone? StatedZone(Placement place) => Layout.HeadingOf(place.Cell).Zone ?? Layout.HeadingOf(place.DateCell).Zone;

    /// <summary>
    /// In "Start (UTC), End" the zone is meant for both. One that is stated only for a side column, such as "Submitted (UTC)", is not.
    /// </summary>
    private DateTimeZone? ZoneOfOtherHeadings(Placement place)
    {
        var main = Layout.Placements
            .Where(other => other.Column is { Kind: ColumnKind.Time } time && (time.Required || time.Name == "end"));
        return !Layout.HeadingOf(place.Cell).SaysLocal && main.Select(StatedZone).OfType<DateTimeZone>().Distinct().ToList() is [var only]
            ? only
            : null;
    }

    private bool IsPlacedBySharedChoice(Column column) =>
        options.Shared?.ChoiceFor(column) is { } choice && Layout.Header is { } header
        && HeaderSearch.Chosen(column, choice, header) is not null;

    private DateOrder? ProvenDateOrder()
    {
        using var again = file.IsPipe ? null : new FileText(file, options);
        again?.Workbook?.Select(sheet!);
        var stream = again?.Stream ?? new MemoryStream(Row.Ahead.ToArray());
        return DateOrderSearch.Proven(Layout, new RowScanner(stream, Name) { Separator = Row.Separator });
    }
}
