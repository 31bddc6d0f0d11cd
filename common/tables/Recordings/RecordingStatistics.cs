using FcrController.CommandLine;
using static System.FormattableString;

namespace FcrController.Tables.Recordings;

/// <summary>How often something happened in a recording, and where it did first.</summary>
internal sealed class RowTally(string name)
{
    private const int PlacesKept = 3;

    public string Name => name;

    public long Count { get; private set; }

    public List<(string File, long Line)> First { get; } = [];

    public void Add(string file, long line, int rows = 1)
    {
        Count += rows;
        if (First.Count < PlacesKept)
        {
            First.Add((file, line));
        }
    }

    public string Describe(bool withFiles) =>
        $"{name}: {Count} ({string.Join(", ", First.Select(place => withFiles ? $"{place.File} line {place.Line}" : $"line {place.Line}"))}"
        + (Count > First.Count ? ", ...)" : ")");
}

/// <summary>What a recording held. It is complete once the last batch has been read.</summary>
internal sealed class RecordingStatistics
{
    /// <summary>Says which columns, unit and time zone were taken. Known from the start.</summary>
    public string Statement { get; set; } = "";

    public int Files { get; set; }

    public List<string> FilesPassedOver { get; } = [];

    /// <summary>Real readings; the marks of a lost meter are not counted.</summary>
    public long Samples { get; set; }

    public long StartMs { get; set; }

    public long EndMs { get; set; }

    /// <summary>The usual time between rows; 0 for a single row.</summary>
    public long StepMs { get; set; }

    public int MinDeviationMhz { get; set; } = int.MaxValue;

    public int MaxDeviationMhz { get; set; } = int.MinValue;

    public double MinHz => (50_000.0 + MinDeviationMhz) / 1000;

    public double MaxHz => (50_000.0 + MaxDeviationMhz) / 1000;

    public RowTally FailedReadings { get; } = new("Failed readings");

    public RowTally Repeats { get; } = new("Repeated stamps");

    public RowTally OutOfOrder { get; } = new("Stamps out of order");

    public RowTally Overlap { get; } = new("Rows that overlap an earlier file");

    public RowTally Torn { get; } = new("Torn lines");

    public RowTally Unreadable { get; } = new("Unreadable rows");

    public RowTally OtherSeries { get; } = new("Rows of other series");

    public IReadOnlyList<RowTally> Skipped => [FailedReadings, Repeats, OutOfOrder, Overlap, Torn, Unreadable, OtherSeries];

    public long RowsSkipped => Skipped.Sum(tally => tally.Count);

    /// <summary>Rows that come more than one and a half steps after the one before.</summary>
    public RowTally Gaps { get; } = new("Gaps");

    public long LongestGapMs { get; set; }

    public long MeterLosses { get; set; }

    public long MeterLostMs { get; set; }

    public int RepeatedHoursSeenOnce { get; set; }

    /// <summary>The first readings of a file were written with one decimal at most.</summary>
    public bool HasFewDecimals { get; set; }

    public ReadingGrain Grain { get; } = new();

    /// <summary>A line for each thing that the user should know.</summary>
    public IEnumerable<string> Describe()
    {
        yield return $"Taken: {Statement}.";
        yield return Invariant($"{Samples} samples at a step of {StepMs / 1000.0} s from {Utc(StartMs)} to {Utc(EndMs)}, ")
            + Invariant($"{MinHz:0.000} to {MaxHz:0.000} Hz.");
        foreach (var warning in Warnings())
        {
            yield return warning;
        }
    }

    /// <summary>The lines of <see cref="Describe"/> that a clean recording does not have.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var tally in Skipped.Where(tally => tally.Count > 0))
        {
            yield return $"{tally.Describe(Files > 1)}, skipped.";
        }

        if (Gaps.Count > 0)
        {
            yield return Invariant($"{Gaps.Describe(Files > 1)}, the longest {LongestGapMs / 1000.0} s.");
        }

        if (MeterLosses > 0)
        {
            yield return Invariant($"Meter lost: {MeterLosses} {(MeterLosses == 1 ? "time" : "times")}, {MeterLostMs / 1000.0} s in all.");
        }

        if (Grain.CoarseMhz(HasFewDecimals) is { } grainMhz)
        {
            yield return Invariant($"The readings are rounded to {grainMhz / 1000.0} Hz, which is coarser than the 10 mHz deadband. ")
                + "Energy, cycles and activations come out wrong: export the frequency with three decimals.";
        }

        if (RepeatedHoursSeenOnce > 0)
        {
            yield return "The hour that comes twice in autumn is there only once, and was taken as its first pass. "
                + "If the stamps are not local time, add --time-zone.";
        }

        if (FilesPassedOver.Count > 0)
        {
            yield return $"Files passed over, being empty or no tables: {FilesPassedOver.Count} "
                + $"({string.Join(", ", FilesPassedOver.Take(3))}).";
        }
    }

    private static string Utc(long ms) => BrusselsTime.FormatUtc(DateTimeOffset.FromUnixTimeMilliseconds(ms));
}
