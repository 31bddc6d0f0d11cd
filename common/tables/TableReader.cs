using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;
using FcrController.Tables.Layout;

namespace FcrController.Tables;

/// <summary>
/// Streams the rows of a file, an archive or a folder and gives their cells by column. A cell that is not what is asked for raises a
/// <see cref="BadInputException"/> that names the file, the line and the cause.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private static readonly string[] MissingWords = ["nan", "na", "n/a", "#n/a", "null", "none", "-"];

    private readonly Queue<InputFile> files;
    private readonly TableOptions options;
    private readonly Column[] columns;
    private readonly List<string> statements = [];
    private TableRows rows;
    private Field[] fields = [];
    private DecimalMark? provenMark;

    private TableReader(string path, TableOptions options, Column[] columns)
    {
        (files, this.options, this.columns) = (new(InputFile.Find([path], [])), options, columns);
        rows = OpenNext();
    }

    public string File => rows.Name;

    public long Line => rows.Row.Line;

    /// <summary>Says which columns, units and time zone were taken.</summary>
    public string Statement => string.Join("; ", statements.Distinct());

    /// <summary>The columns of the file being read that have a heading and were not asked for.</summary>
    public IReadOnlyList<OtherColumn> OtherColumns { get; private set; } = [];

    public static TableReader Open(string path, TableOptions options, params Column[] columns) => new(path, options, columns);

    public bool Read()
    {
        while (!rows.Next())
        {
            if (files.Count == 0)
            {
                return false;
            }

            rows.Dispose();
            rows = OpenNext();
        }

        return rows.IsTooWide ? throw Error(rows.TooWideCause)
            : rows.Row.IsCutOff ? throw Error("the row is cut off by NUL bytes.")
            : true;
    }

    /// <summary>Whether the file has this column.</summary>
    public bool Has(Column column) => Find(column) is not null;

    /// <summary>Whether the column's heading gives another unit than the one wanted, so that its values are converted.</summary>
    public bool IsConverted(Column column) => Find(column) is { Factor: not 1 };

    /// <summary>Whether the value is missing: no such column, an empty cell, or a word such as NaN or N/A.</summary>
    public bool IsEmpty(Column column) =>
        Find(column) is not { } field || rows.Row[field.Place.Cell] is var cell
        && (cell.IsEmpty || (cell.Length <= 4 && !StampText.IsDigit(cell[^1]) && MissingWords.Contains(Text(column).ToLowerInvariant())));

    public string Text(Column column) => Find(column) is { } field ? rows.TextOf(field.Place) : "";

    public string Text(OtherColumn column) => RowScanner.Decode(rows.Row[column.Cell]);

    public decimal Decimal(Column column)
    {
        var field = Get(column);
        var cell = rows.Row[field.Place.Cell];
        var written = cell.Contains((byte)',') ? DecimalMark.Comma : DecimalMark.Point;
        var mark = MarkFor(field, written);
        if (NumberText.TryPlain(cell, out var digits, out var decimals) && (decimals != 3 || mark == written))
        {
            var size = Math.Abs(digits);
            return new decimal((int)size, (int)(size >> 32), 0, digits < 0, (byte)decimals) * field.Factor;
        }

        var text = Text(column);
        if (NumberText.TryParse(text, mark, out var value, field.Heading.Unit))
        {
            return Math.Abs(value) < 1e18m ? value * field.Factor : throw CellError(column, "is too large.");
        }

        throw CellError(column, NumberText.TryParse(text, DecimalMark.Point, out _, field.Heading.Unit)
            ? "may have a decimal mark or a thousands mark. Add --decimal point or --decimal comma."
            : "is not a number.");
    }

    public double Double(Column column) => (double)Decimal(column);

    public double? DoubleOrNull(Column column) => IsEmpty(column) ? null : Double(column);

    public int Int(Column column) => Decimal(column) is var value && decimal.IsInteger(value) && Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw CellError(column, "is not a whole number.");

    /// <summary>
    /// A local time in the hour that comes twice is refused; <see cref="TimeSeries"/> and <see cref="Period"/> go by the order.
    /// </summary>
    public DateTimeOffset Instant(Column column)
    {
        var (earlyMs, lateMs) = Candidates(column);
        return earlyMs == lateMs ? DateTimeOffset.FromUnixTimeMilliseconds(earlyMs) : throw Error(RepeatedCause(column));
    }

    /// <summary>A date, or the midnight that starts it. A later time is refused, since it may belong to another day in Brussels.</summary>
    public DateOnly Day(Column column)
    {
        var stamp = Get(column).Stamps.Read(rows.Row);
        var time =
            stamp.HasDate ? DateTime.UnixEpoch.AddMilliseconds(stamp.Ms) : throw CellError(column, "is not a date such as 2026-03-01.");
        if (time.TimeOfDay != default)
        {
            time = BrusselsTime.ToLocal(Instant(column)).DateTime;
        }

        return time.TimeOfDay == default ? DateOnly.FromDateTime(time) : throw CellError(column, "is a time within a day, not a date.");
    }

    /// <summary>The Unix times that the cell may stand for, which differ only for a local time in the hour that comes twice.</summary>
    public (long EarlyMs, long LateMs) Candidates(Column column, int daysLater = 0)
    {
        var field = Get(column);
        var stamp = field.Stamps.Read(rows.Row);
        var ms = stamp.HasDate ? stamp.Ms + (daysLater * Stamp.MsPerDay) : throw Error(rows.NotATimeCause(field.Place));
        var candidates = stamp.Kind == StampKind.Instant ? (ms - stamp.OffsetMs, ms - stamp.OffsetMs) : field.Clock.Candidates(ms);
        return candidates.Item1 == LocalClock.Skipped ? throw Error(field.Clock.SkippedCause(ms)) : candidates;
    }

    /// <summary>
    /// As <see cref="Candidates"/>, for the end of a period. Where both times share a date, an end at 00:00 closes that day.
    /// </summary>
    public (long EarlyMs, long LateMs) EndCandidates(Column start, Column end) =>
        Candidates(end, daysLater: ShareDate(start, end) && IsMidnight(end) && Candidates(end).LateMs <= Candidates(start).EarlyMs ? 1 : 0);

    public bool IsInSkippedHour(Column column) => Get(column) is var field
        && field.Stamps.Read(rows.Row) is { Kind: StampKind.Local } stamp && field.Clock.Candidates(stamp.Ms).Item1 == LocalClock.Skipped;

    public string RepeatedCause(Column column) => Get(column).Clock.RepeatedCause(Get(column).Stamps.Read(rows.Row).Ms);

    /// <summary>Whether two columns of times of day take their date from the same column.</summary>
    public bool ShareDate(Column one, Column other) => Get(one).Place.DateCell is >= 0 and var cell && cell == Get(other).Place.DateCell;

    public BadInputException Error(string cause) => rows.Error(cause);

    public void Dispose() => rows.Dispose();

    /// <summary>How to read a number such as 1.234, which is valid either way; null if nothing settles it.</summary>
    private DecimalMark? MarkFor(Field field, DecimalMark written)
    {
        if (rows.Row.IsNumberCell(field.Place.Cell))
        {
            return DecimalMark.Point;
        }

        var customary = rows.Layout.Separator == ';' ? DecimalMark.Comma : DecimalMark.Point;
        return options.DecimalMark ?? (field.Heading.StaysBelowThousand
            ? (provenMark ?? written) == written ? written : null
            : provenMark ?? (written == customary ? written : null));
    }

    private BadInputException CellError(Column column, string cause) => Error(Text(column) is { Length: > 0 } text
        ? $"{TableLayout.Quote(text)} in {rows.Layout.Title(Get(column).Place)} {cause}"
        : $"{rows.Layout.Title(Get(column).Place)} is empty.");

    private bool IsMidnight(Column column) => Get(column).Stamps.Read(rows.Row).Ms % Stamp.MsPerDay == 0;

    private Field Get(Column column) => Find(column) ?? throw Error($"there is no column {column.ShownName}.");

    private Field? Find(Column column)
    {
        foreach (var field in fields)
        {
            if (field.Place.Column.Name == column.Name)
            {
                return field;
            }
        }

        return null;
    }

    private TableRows OpenNext()
    {
        var next = new TableRows(files.Dequeue(), options, columns);
        if (next.Layout.Placements.FirstOrDefault(place => MeasuresSomethingElse(next.Layout, place)) is { } wrong)
        {
            next.Dispose();
            throw BadInputException.At(next.Name, next.Layout.TitleEnd, $"{next.Layout.Title(wrong)} cannot be {wrong.Column.ShownName}: "
                + $"its unit is not one of {Heading.QuantityOf(wrong.Column.Heading.Unit)}.");
        }

        fields = [.. next.Layout.Placements.Select(place => FieldAt(next, place))];
        OtherColumns = next.Layout.OtherColumns();
        provenMark = next.Layout.ProvenDecimalMark();
        statements.Add(next.Statement(place => Get(place.Column) is { Factor: not 1 } field ? $"times {field.Factor:0.######}" : null));
        return next;
    }

    /// <summary>A price is often headed "per MW", so its unit proves nothing.</summary>
    private static bool MeasuresSomethingElse(TableLayout layout, Placement place) =>
        place.Column.Heading.Unit is { } wanted and not "eur" && layout.HeadingOf(place.Cell).FactorTo(wanted) is null;

    private static Field FieldAt(TableRows rows, Placement place)
    {
        var heading = rows.Layout.HeadingOf(place.Cell);
        var wanted = place.Column.Heading.Unit;
        return new Field(
            place,
            heading with { Unit = heading.UnitFor(wanted) ?? wanted },
            heading.FactorTo(wanted) ?? 1,
            rows.StampsOf(place),
            new LocalClock(rows.ZoneOf(place)));
    }

    private sealed record Field(Placement Place, Heading Heading, decimal Factor, StampReader Stamps, LocalClock Clock);
}
