using FcrController.SiteFile;
using FcrController.Studies.Earnings;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Files;

/// <summary>A recording that was read once, with what follows from its frequency alone, for any number of runs on any thread.</summary>
internal sealed class HeldRecording : IDisposable
{
    private readonly SampleSpool spool = new();
    private readonly Lazy<VariationList> variations;
    private readonly Lazy<Coverage> coverage;

    public HeldRecording(SiteDescription site, RecordingSource source)
    {
        try
        {
            Statistics = source.Stream(site, spool.Add);
        }
        catch
        {
            spool.Dispose();
            throw;
        }

        variations = new(() => new VariationList(Blocks));
        coverage = new(() => new Coverage(Blocks, Statistics));
    }

    public RecordingStatistics Statistics { get; }

    /// <summary>Each block is valid until the next is asked for.</summary>
    public IEnumerable<ArraySegment<Sample>> Blocks => spool.Blocks();

    public VariationList Variations => variations.Value;

    public Coverage Coverage => coverage.Value;

    public void Dispose() => spool.Dispose();
}
