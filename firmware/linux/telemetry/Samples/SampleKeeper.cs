using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Journal.Samples;
using FcrController.Site;
using FcrController.Site.Ports;

namespace FcrController.Telemetry.Samples;

/// <summary>Holds the last samples back, and has them journaled once they turn out to lie around a variation, a test or a fault.</summary>
internal sealed class SampleKeeper(Action<SampleEntry> keep)
{
    /// <summary>The contract's Frequency Variation, which may take this long from its start to its peak.</summary>
    private const int VariationMhz = 40;
    private const int VariationSteps = 60_000 / Contract.TimeStepMs;

    /// <summary>Annex 13 measures over the 20 s before a variation's start and the 30 s after its peak.</summary>
    private const int StepsBefore = 90_000 / Contract.TimeStepMs;
    private const int StepsAfter = 60_000 / Contract.TimeStepMs;

    private readonly List<Sample> fresh = [];
    private readonly Queue<SampleEntry?> heldBack = new();
    private readonly Queue<(int LowMhz, int HighMhz)> ranges = new();
    private int stepsToKeep;

    /// <summary>Keeps what led up to now, and what follows.</summary>
    public void NoteOccasion() => stepsToKeep = StepsAfter + 1;

    /// <summary>Once for each Time Step.</summary>
    public void Follow(SiteRecord record, SampleRing ring)
    {
        TakeFrom(ring);
        RememberRange(record);
        if (record.TestPhase is TestPhase.Baseline or TestPhase.Profile || IsVariation())
        {
            NoteOccasion();
        }

        KeepOrForget();
    }

    /// <summary>At the end of a run, for the samples since its last record.</summary>
    public void Finish(SampleRing ring)
    {
        TakeFrom(ring);
        KeepOrForget();
    }

    private void TakeFrom(SampleRing ring)
    {
        fresh.Clear();
        ring.TakeInto(fresh);
        heldBack.Enqueue(fresh.Count == 0 ? null : SampleEntry.Of(fresh));
    }

    private void KeepOrForget()
    {
        if (stepsToKeep > 0)
        {
            stepsToKeep--;
            foreach (var entry in heldBack.OfType<SampleEntry>())
            {
                keep(entry);
            }

            heldBack.Clear();
        }
        else if (heldBack.Count > StepsBefore)
        {
            heldBack.Dequeue();
        }
    }

    /// <summary>Of every sample of the meter in use, so that a swing between two records counts too.</summary>
    private void RememberRange(SiteRecord record)
    {
        int lowMhz = Contract.NominalMhz, highMhz = -Contract.NominalMhz;
        var deviations = fresh.Where(sample => sample.Kind == SampleKind.Frequency && sample.Number == record.MeterNumber)
            .Select(sample => sample.Value).Append(record.DeviationMhz);
        foreach (var deviationMhz in deviations.Where(deviationMhz => deviationMhz != Unknown.Value))
        {
            (lowMhz, highMhz) = (Math.Min(lowMhz, deviationMhz), Math.Max(highMhz, deviationMhz));
        }

        ranges.Enqueue((lowMhz, highMhz));
        if (ranges.Count > VariationSteps + 1)
        {
            ranges.Dequeue();
        }
    }

    private bool IsVariation()
    {
        var (lowMhz, highMhz) = ranges.Last();
        return ranges.Any(earlier => highMhz - earlier.LowMhz >= VariationMhz || earlier.HighMhz - lowMhz >= VariationMhz);
    }
}
