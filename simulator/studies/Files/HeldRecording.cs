using FcrController.SiteFile;
using FcrController.Studies.Earnings;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Files;

/// <summary>A recording that was read once, with what follows from its frequency alone, for any number of runs on any thread.</summary>
internal sealed class HeldRecording : IDisposable
{
    private readonly SampleSpool spool = new();

    public HeldRecording(SiteDescription site, RecordingSource source)
    {
        try
        {
            Statistics = source.Stream(site, samples =>
            {
                spool.Add(samples);
                Variations.Add(samples);
                Coverage.Add(samples);
            });
        }
        catch
        {
            spool.Dispose();
            throw;
        }

        Variations.Finish();
        Coverage.Finish(Statistics);
    }

    public RecordingStatistics Statistics { get; }

    /// <summary>Each block is valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<Sample>> Blocks => spool.Blocks();

    public VariationList Variations { get; } = new();

    public Coverage Coverage { get; } = new();

    public void Dispose() => spool.Dispose();
}
