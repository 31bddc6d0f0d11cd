using FcrController.Core;
using FcrController.Site;
using FcrController.Site.Alarms;

namespace FcrController.Pool.Sites;

/// <summary>What a site has said of itself lately.</summary>
internal sealed class SiteEvidence
{
    /// <summary>Three records in a row have failed to come.</summary>
    public const int SilentAfterMs = (3 * Contract.TimeStepMs) + 1_000;

    /// <summary>Three records span more than the 3 s that a site takes to raise power_short.</summary>
    public const int RecordsKept = 3;

    private static readonly string PowerShort = AlarmCatalog.Name(AlarmKind.PowerShort);
    private static readonly string PowerNotFollowing = AlarmCatalog.Name(AlarmKind.PowerNotFollowing);

    /// <summary>The newest first.</summary>
    private readonly List<SiteRecord> records = new(RecordsKept + 1);
    private long goneUtcMs = long.MinValue;
    private long volumeSinceUtcMs;

    public SiteRecord? Latest => records.Count > 0 ? records[0] : null;

    public IReadOnlyList<string> Alarms { get; private set; } = [];

    public string? MeterTopic { get; private set; }

    /// <summary>The smaller of its two energy margins when it last knew them. A site goes on for a while without.</summary>
    public long? MarginJ { get; private set; }

    /// <summary>The volume that it has delivered in each of its last three records.</summary>
    public int SteadyW { get; private set; }

    /// <summary>The site gives less than its volume, and does not say how much less: release 0.1.0 has no available_mw.</summary>
    public bool FallsShort => Latest?.AvailableW == Unknown.Value && (Alarms.Contains(PowerShort) || Alarms.Contains(PowerNotFollowing));

    /// <summary>For how long, by its own records, it has had the volume that it has now.</summary>
    public long VolumeAgeMs => records.Count > 0 ? records[0].TimeUtcMs - volumeSinceUtcMs : 0;

    public bool IsHeard(long nowUtcMs) =>
        records.Count > 0 && records[0].TimeUtcMs > goneUtcMs && Math.Abs(nowUtcMs - records[0].TimeUtcMs) < SilentAfterMs;

    public SiteRecord? RecordAt(long timeUtcMs)
    {
        foreach (var record in records)
        {
            if (record.TimeUtcMs == timeUtcMs)
            {
                return record;
            }
        }

        return null;
    }

    /// <summary>A record from the site's backlog says nothing about the present, and is ignored.</summary>
    public void Take(SiteRecord record, long nowUtcMs)
    {
        if (records.Count > 0 && records[0].TimeUtcMs > nowUtcMs + SilentAfterMs)
        {
            // The pool's clock has been set back.
            records.Clear();
            goneUtcMs = long.MinValue;
        }

        if (records.Count > 0 && record.TimeUtcMs <= records[0].TimeUtcMs)
        {
            return;
        }

        if (record.VolumeW != Latest?.VolumeW)
        {
            volumeSinceUtcMs = record.TimeUtcMs;
        }

        if (record.UpwardJ != Unknown.Wide && record.DownwardJ != Unknown.Wide)
        {
            MarginJ = Math.Min(record.UpwardJ, record.DownwardJ);
        }

        records.Insert(0, record);
        if (records.Count > RecordsKept)
        {
            records.RemoveAt(RecordsKept);
        }

        SteadyW = records.Min(kept => kept.DeliversFcr ? kept.VolumeW : 0);
    }

    /// <summary>A site that has gone is silent at once, and until it says otherwise or sends a new record.</summary>
    public void Take(StatusReport status)
    {
        if (status.Online)
        {
            goneUtcMs = long.MinValue;
            Alarms = status.Alarms;
            MeterTopic = status.MeterTopic;
        }
        else
        {
            goneUtcMs = Latest?.TimeUtcMs ?? long.MinValue;
        }
    }
}
