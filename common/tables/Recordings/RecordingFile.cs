using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;
using FcrController.Tables.Layout;
using NodaTime;

namespace FcrController.Tables.Recordings;

/// <summary>Reads one file of a recording from top to bottom, and tells a logger's torn lines from a file that is wrong.</summary>
internal sealed partial class RecordingFile : IDisposable
{
    private const string SkipHint = " To skip such rows, add --skip-bad-rows.";
    private const int FewestRowsToJudgeDecimals = 20;

    private readonly TableRows rows;
    private readonly RecordingStatistics statistics;
    private readonly bool skipBadRows;
    private readonly Placement time;
    private readonly int frequencyCell;
    private readonly StampReader stamps;
    private readonly FrequencyText frequency;
    private readonly TornLines tornLines;
    private readonly LookAlikeRows? lookAlikes;
    private readonly SeriesFilter? series;
    private long readings;
    private long torn;
    private long firstTornLine;

    public RecordingFile(InputFile file, TableOptions options, RecordingStatistics statistics)
    {
        (this.statistics, skipBadRows) = (statistics, options.SkipBadRows);
        rows = new TableRows(file, options, [Column.TimeUtc, Column.FrequencyHz], top =>
            FrequencyColumnSearch.ByContent(top, options, file.Name));
        try
        {
            var layout = rows.Layout;
            (time, frequencyCell) = (layout.Placements[0], layout.Placements[1].Cell);
            if (layout.Body.Count == 0)
            {
                throw BadInputException.At(Name, layout.TitleEnd, "no rows follow the header.");
            }

            series = SeriesFilter.For(layout, frequencyCell, options.Series, Name);
            if (series is not null && layout.Body.Any(series.Keeps))
            {
                layout = layout with { Body = [.. layout.Body.Where(series.Keeps)] };
            }

            // The rows of a series that starts further down cannot show their unit here.
            var isUnseen = series is not null && !series.Keeps(layout.Body[0]);
            var unit = options.Unit ?? (isUnseen ? FrequencyUnit.Hz : FrequencyColumnSearch.UnitOf(layout, frequencyCell, Name));
            (stamps, frequency, tornLines) = (rows.StampsOf(time), new FrequencyText(unit), new TornLines(rows, time, frequencyCell));

            // To the fast lane, "meter1" and "meter2" look alike.
            lookAlikes = series?.Name.Any(char.IsAsciiDigit) == true ? null : new(rows.Row, stamps, time, frequencyCell, frequency);
            statistics.HasFewDecimals |= unit == FrequencyUnit.Hz && layout.Body.Count >= FewestRowsToJudgeDecimals
                && layout.Body.All(row => !TwoDecimals().IsMatch(row[frequencyCell]));
            Zone = rows.ZoneOf(time);
            (StartsAboutMs, IsNewestFirst) = Survey(layout);
            Statement = rows.Statement(_ => Describe(unit))
                + (series is null ? "" : $", series {TableLayout.Quote(series.Name)}") + (IsNewestFirst ? ", newest first" : "");
            rows.OnStrayText = SkipOrRefuse;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public string Name => rows.Name;

    public string Statement { get; }

    public DateTimeZone Zone { get; }

    public bool IsNewestFirst { get; }

    /// <summary>A time near the top of the file, by which files are put in order.</summary>
    public long StartsAboutMs { get; }

    public long BytesRead => rows.BytesRead;

    /// <summary>Fills the span, unless the file ends first.</summary>
    public int Read(Span<Reading> into, int fileIndex)
    {
        var row = rows.Row;
        var count = 0;
        while (count < into.Length && rows.Next())
        {
            var stamp = stamps.Read(row);
            var isUsual = stamp.HasDate && row.Count == tornLines.UsualCount && !row.IsCutOff && !row.LacksLineEnd && !rows.IsTooWide;
            if ((isUsual || IsUsable(stamp)) && (series is null || IsOf(series)))
            {
                var deviationMhz = frequency.DeviationMhz(row[frequencyCell]);
                into[count++] =
                    new Reading(stamp.Ms - stamp.OffsetMs, deviationMhz, (uint)row.Line, fileIndex, stamp.Kind != StampKind.Instant);
                count += isUsual && lookAlikes is not null ? lookAlikes.Read(into[count - 1], into[count..]) : 0;
            }
        }

        readings += count;
        if (count < into.Length && torn > 10 && torn * 10 > readings && !skipBadRows)
        {
            throw BadInputException.At(Name, firstTornLine,
                $"this row and {torn - 1} more are cut short or run together, too many for accidents.{SkipHint}");
        }

        return count;
    }

    public void Dispose() => rows.Dispose();

    private static string Describe(FrequencyUnit unit) => unit switch
    {
        FrequencyUnit.Hz => "in Hz",
        FrequencyUnit.Mhz => "in mHz",
        FrequencyUnit.DeviationHz => "as a deviation in Hz",
        _ => "as a deviation in mHz",
    };

    [GeneratedRegex("[.,][0-9][0-9]")]
    private static partial Regex TwoDecimals();

    private bool IsOf(SeriesFilter wanted)
    {
        var isKept = wanted.Keeps(rows);
        if (!isKept)
        {
            statistics.OtherSeries.Add(Name, rows.Row.Line);
        }

        return isKept;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsUsable(Stamp stamp)
    {
        if (tornLines.IsTorn(stamp))
        {
            if (torn++ == 0)
            {
                firstTornLine = rows.Row.Line;
            }

            statistics.Torn.Add(Name, rows.Row.Line);
            return false;
        }

        if (stamp.HasDate && !rows.IsTooWide)
        {
            return true;
        }

        SkipOrRefuse(rows.Row.Line, rows.IsTooWide ? rows.TooWideCause : rows.NotATimeCause(time), 1);
        return false;
    }

    private void SkipOrRefuse(long line, string cause, int count)
    {
        if (!skipBadRows)
        {
            throw BadInputException.At(Name, line, cause + SkipHint);
        }

        statistics.Unreadable.Add(Name, line, count);
    }

    private (long StartsAboutMs, bool IsNewestFirst) Survey(TableLayout layout)
    {
        var top = layout.Body.Select(row => StampText.Parse(row.TextOf(time), rows.DateOrder)).Where(stamp => stamp.HasDate).ToList();
        var times = top.ConvertAll(stamp => stamp.Ms - stamp.OffsetMs);
        if (StampOrder.LostTheirSeconds(times))
        {
            throw BadInputException.At(Name, layout.Body[0].Line, StampOrder.LostSecondsCause);
        }

        // The middle one of the first few, since the very first may be wild.
        var start = top.Take(5).OrderBy(stamp => stamp.Ms - stamp.OffsetMs).ElementAtOrDefault((Math.Min(top.Count, 5) - 1) / 2);
        var offsetMs =
            start.Kind == StampKind.Instant ? start.OffsetMs : Zone.GetUtcOffset(Instant.FromUnixTimeMilliseconds(start.Ms)).Milliseconds;
        return (start.Ms - offsetMs, StampOrder.IsNewestFirst(times));
    }
}
