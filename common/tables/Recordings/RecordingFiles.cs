using FcrController.CommandLine;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;

namespace FcrController.Tables.Recordings;

/// <summary>The files of a recording as one run of readings in UTC: the oldest file first, and each from its oldest end.</summary>
internal sealed class RecordingFiles : IDisposable
{
    private readonly TableOptions options;
    private readonly RecordingStatistics statistics;
    private readonly List<Part> parts = [];
    private readonly Dictionary<string, LocalClock> clocks = [];
    private ReversedFile? reversed;
    private int current;
    private long bytesBefore;

    /// <summary>Looks at the top of every file, so that a wrong one is refused before any work is done.</summary>
    public RecordingFiles(IEnumerable<string> paths, TableOptions options, RecordingStatistics statistics)
    {
        (this.options, this.statistics) = (options, statistics);
        var files = InputFile.Find(paths, statistics.FilesPassedOver);
        try
        {
            foreach (var file in files)
            {
                var opened = new RecordingFile(file, options, statistics);
                parts.Add(new Part(file, opened.StartsAboutMs, opened.Statement) { Open = opened });
                if (files.Count > 1 && !file.IsPipe)
                {
                    parts[^1].Close();
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        parts = [.. parts.OrderBy(part => part.StartsAboutMs)];
        BytesTotal = files.Exists(file => file.IsPipe) ? 0 : files.Sum(file => file.Bytes);
        statistics.Files = parts.Count;
        statistics.Statement = string.Join("; ", parts.Select(part => part.Statement).Distinct());
    }

    public long BytesTotal { get; }

    public long BytesDone { get; private set; }

    public bool HasPipe => BytesTotal == 0;

    public string NameOf(int file) => parts[file].File.Name;

    /// <summary>Fills the span, unless the last file ends first.</summary>
    public int Read(Span<Reading> into, CancellationToken stop)
    {
        var count = 0;
        while (count < into.Length && current < parts.Count)
        {
            var part = parts[current];
            var file = part.Open ??= new RecordingFile(part.File, options, statistics);
            if (file.IsNewestFirst && reversed is null)
            {
                reversed = new ReversedFile();
                reversed.Take(file, current, stop);
            }

            var read = reversed?.Read(into[count..]) ?? file.Read(into[count..], current);
            ToUtc(into.Slice(count, read), file);
            count += read;
            BytesDone = bytesBefore + (long)(file.BytesRead * (reversed?.ShareGiven ?? 1));
            if (count < into.Length)
            {
                BytesDone = bytesBefore += Math.Max(part.File.Bytes, part.File.IsPipe ? file.BytesRead : 0);
                part.Close();
                reversed?.Dispose();
                (reversed, current) = (null, current + 1);
            }
        }

        statistics.RepeatedHoursSeenOnce = clocks.Values.Sum(clock => clock.HoursSeenOnce);
        return count;
    }

    public void Dispose()
    {
        parts.ForEach(part => part.Close());
        reversed?.Dispose();
    }

    private void ToUtc(Span<Reading> readings, RecordingFile file)
    {
        // One clock for all files, since the repeated hour may lie across two of them.
        if (!clocks.TryGetValue(file.Zone.Id, out var clock))
        {
            clocks[file.Zone.Id] = clock = new LocalClock(file.Zone);
            clock.Preview(readings.ToArray().Where(reading => reading.IsLocal).Select(reading => reading.Ms));
        }

        foreach (ref var reading in readings)
        {
            if (reading.IsLocal)
            {
                var utcMs = clock.ToUtc(reading.Ms);
                reading.Ms = utcMs != LocalClock.Skipped
                    ? utcMs
                    : throw BadInputException.At(file.Name, reading.Line, clock.SkippedCause(reading.Ms));
            }
        }
    }

    private sealed record Part(InputFile File, long StartsAboutMs, string Statement)
    {
        public RecordingFile? Open { get; set; }

        public void Close()
        {
            Open?.Dispose();
            Open = null;
        }
    }
}
