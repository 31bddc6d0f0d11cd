using FcrController.CommandLine;
using FcrController.Judge.Measurements;
using FcrController.Tables;

namespace FcrController.Judge.Commands;

/// <summary>A Delivery Point's measurements in a file.</summary>
internal sealed class TraceFile(string path, string name, TableOptions options)
{
    /// <summary>More than any Delivery Point carries: a larger number is a fault code, or in another unit.</summary>
    private const double HighestMw = 100_000;

    private const int SmallestStreamedBytes = 4096;
    private const int StraightAfterMs = 60_000;

    /// <summary>Repeats among these may mean that the stamps lost their seconds, which reading the whole file reports.</summary>
    private const int RowsThatSetTheRate = 200;

    private static readonly Column Measured = Column.Number("dp_measured_mw");
    private static readonly Column ChDch = Column.Number("dp_ch_dch_mw").Optional();
    private static readonly Column Weight = Column.Number("weight").Optional();
    private static readonly Column Volume = Column.Number("fcr_volume_mw").Optional();
    private static readonly Column Baseline = Column.Number("baseline_mw").Optional();
    private static readonly Column Margin = Column.Number("dp_av_margin_mwh").Optional();
    private static readonly Column[] Values = [Column.FrequencyHz, Measured, ChDch, Weight, Volume, Baseline, Margin];

    private MeasuredTrace? sorted;
    private bool notedRepeat;

    /// <summary>
    /// Streams the file, so that a year takes little memory. A pipe has no length and cannot be read twice, so it is held.
    /// </summary>
    /// <exception cref="NeedsSortingException">While it is read, when the times do not simply rise.</exception>
    public MeasuredTrace Stream(TextWriter notes) => new FileInfo(path) is { Exists: true, Length: < SmallestStreamedBytes }
        ? Sort(notes)
        : MeasuredTrace.Of(name, Measurements(HasAnyValue(ChDch), HasAnyValue(Weight), notes));

    /// <summary>Holds the file in memory, to put its rows in order and to settle the hour that comes twice.</summary>
    public MeasuredTrace Sort(TextWriter notes) => sorted ??= ReadWhole(notes);

    /// <summary>The test that an export names in its first row.</summary>
    public NamedTest ReadTest()
    {
        using var table = TableReader.Open(path, options, [Column.TimeUtc, .. Values, .. NamedTest.Columns]);
        return table.Read() && NamedTest.Read(table) is { } test
            ? test
            : throw BadInputException.In(path, "names no test. Export it with: fcrd export --test last");
    }

    private MeasuredTrace ReadWhole(TextWriter notes)
    {
        var series = TimeSeries.Read(path, options, Column.TimeUtc, Values);
        foreach (var note in series.Notes)
        {
            notes.WriteLine($"note: {path}: {note}");
        }

        double[]? InUse(Column column) => series.Values(column) is { } values && !values.All(double.IsNaN) ? values : null;
        double[] frequency = series.Values(Column.FrequencyHz)!, measured = series.Values(Measured)!;
        double[]? chDch = InUse(ChDch), weight = InUse(Weight), volume = InUse(Volume), baseline = InUse(Baseline), margin = InUse(Margin);
        Measurement At(long ms, int row) =>
            new(DateTimeOffset.FromUnixTimeMilliseconds(ms), frequency[row], measured[row], chDch?[row] ?? 0, weight?[row] ?? 0)
            {
                VolumeMw = volume?[row] ?? double.NaN,
                BaselineMw = baseline?[row] ?? double.NaN,
                MarginMwh = margin?[row] ?? double.NaN,
            };
        return MeasuredTrace.Of(name, series.UnixMs.Select((ms, row) => Checked(At(ms, row), path, series.Lines[row])));
    }

    private static Measurement Checked(Measurement row, string file, long line) => row switch
    {
        { Weight: < 0 or > 1 } => throw BadInputException.At(file, line, $"weight must be from 0 to 1, not {row.Weight}."),
        { VolumeMw: < 0 or > JudgeOptions.HighestMw } =>
            throw BadInputException.At(file, line, $"fcr_volume_mw must be from 0 to {JudgeOptions.HighestMw}, not {row.VolumeMw}."),
        { MeasuredMw: < -HighestMw or > HighestMw } or { ChDchMw: < -HighestMw or > HighestMw } =>
            throw BadInputException.At(file, line, $"a power beyond {HighestMw} MW is no measurement. Leave a missing value empty."),
        _ => row,
    };

    private IEnumerable<Measurement> Measurements(bool hasChDch, bool hasWeight, TextWriter notes)
    {
        using var table = Open();
        long? previousMs = null;
        for (long rows = 0; table.Read(); rows++)
        {
            var ms = Following(previousMs, table.Candidates(Column.TimeUtc));
            if (ms == previousMs && rows > RowsThatSetTheRate)
            {
                NoteRepeat(notes, table.Line);
                continue;
            }

            previousMs = ms <= previousMs ? throw new NeedsSortingException() : ms;
            var row = new Measurement(
                DateTimeOffset.FromUnixTimeMilliseconds(ms),
                table.DoubleOrNull(Column.FrequencyHz),
                table.DoubleOrNull(Measured),
                hasChDch ? table.DoubleOrNull(ChDch) : 0,
                hasWeight ? table.DoubleOrNull(Weight) : 0)
            {
                VolumeMw = table.DoubleOrNull(Volume) ?? double.NaN,
                BaselineMw = table.DoubleOrNull(Baseline) ?? double.NaN,
                MarginMwh = table.DoubleOrNull(Margin) ?? double.NaN,
            };
            yield return Checked(row, table.File, table.Line);
        }
    }

    /// <summary>In the hour that comes twice, a stamp is the one of its two instants that comes straight after the row before.</summary>
    private static long Following(long? previousMs, (long EarlyMs, long LateMs) stamp) =>
        stamp.EarlyMs == stamp.LateMs || stamp.EarlyMs - previousMs is >= 0 and <= StraightAfterMs ? stamp.EarlyMs
        : stamp.LateMs - previousMs is >= 0 and <= StraightAfterMs ? stamp.LateMs
        : throw new NeedsSortingException();

    private void NoteRepeat(TextWriter notes, long line)
    {
        if (!notedRepeat)
        {
            notedRepeat = true;
            notes.WriteLine($"note: {path}: Repeated stamps, skipped, first at line {line}.");
        }
    }

    /// <summary>An optional column that is empty from top to bottom counts as not there.</summary>
    private bool HasAnyValue(Column column)
    {
        using var table = Open();
        while (table.Has(column) && table.Read())
        {
            if (!table.IsEmpty(column))
            {
                return true;
            }
        }

        return false;
    }

    private TableReader Open() => TableReader.Open(path, options, [Column.TimeUtc, .. Values]);
}

internal sealed class NeedsSortingException() : Exception("The trace's times do not simply rise.");
