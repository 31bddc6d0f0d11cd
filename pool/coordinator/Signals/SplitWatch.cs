using FcrController.Core;
using FcrController.Pool.Sites;

namespace FcrController.Pool.Signals;

/// <summary>The observation function of Annex 2.E: compares the sites' frequencies in each Time Step. It moves no volume.</summary>
internal sealed class SplitWatch(IReadOnlyList<PoolSite> sites)
{
    /// <summary>Two meters may be 20 mHz apart, and in a fast event one sample may be a second older than the other.</summary>
    private const int SuspectSpreadMhz = 50;
    private const int SuspectSteps = 3;

    /// <summary>No disturbance of a whole grid explains this, and an island may black out before a second look.</summary>
    private const int CertainSpreadMhz = 200;
    private const int AgreeingStepsToEnd = 30;

    private int suspectSteps;
    private int agreeingSteps;

    /// <summary>Between the highest and the lowest frequency; null if fewer than two sites have one.</summary>
    public int? SpreadMhz { get; private set; }

    /// <summary>What showed the split; null while there is none.</summary>
    public string? Finding { get; private set; }

    public void Compare(long stepUtcMs)
    {
        var readings = sites.Select(site => (site.Entry.Name, Mhz: site.Evidence.RecordAt(stepUtcMs)?.DeviationMhz ?? Unknown.Value))
            .Where(reading => reading.Mhz != Unknown.Value).ToList();
        if (readings.Count < 2)
        {
            SpreadMhz = null;
            return;
        }

        var (lowest, highest) = (readings.MinBy(reading => reading.Mhz), readings.MaxBy(reading => reading.Mhz));
        SpreadMhz = highest.Mhz - lowest.Mhz;
        (suspectSteps, agreeingSteps) = SpreadMhz > SuspectSpreadMhz ? (suspectSteps + 1, 0) : (0, agreeingSteps + 1);
        if (suspectSteps >= SuspectSteps || SpreadMhz > CertainSpreadMhz)
        {
            Finding ??= FormattableString.Invariant(
                $"{lowest.Name} measured {Hertz(lowest.Mhz):0.000} Hz while {highest.Name} measured {Hertz(highest.Mhz):0.000} Hz");
        }
        else if (agreeingSteps >= AgreeingStepsToEnd)
        {
            Finding = null;
        }
    }

    private static double Hertz(int deviationMhz) => (Contract.NominalMhz + deviationMhz) / 1_000.0;
}
