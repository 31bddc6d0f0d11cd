using FcrController.Core;
using FcrController.Site.Evidence;

namespace FcrController.Site.Meters;

/// <summary>What a source of frequency is, which says how much its word weighs.</summary>
internal enum SourceKind
{
    Meter,

    // These two are of unknown accuracy. All inverters together have one voice, since they tend to be wrong alike.
    Inverter,
    PowerMeter,
}

/// <summary>One source in the comparison: what it has read in the last three spans of time, and what has been held against it.</summary>
/// <param name="name">As the subject of its alarms.</param>
internal sealed class FrequencySource(FrequencyMeter meter, SourceKind kind, string name)
{
    /// <summary>Beyond this the response is full, so sources that differ out there agree in all that matters.</summary>
    private const int SaturatedMhz = 250;

    /// <summary>Three spans in a row, or as much in pieces.</summary>
    private const int VerdictMs = 2_000;
    private const int AcquittalMs = 10_000;

    private readonly int[] lowestMhz = new int[3];
    private readonly int[] highestMhz = new int[3];
    private int healthySpans;
    private bool spanIsOpen;
    private bool spanIsWhole = true;

    /// <summary>An inverter that does not measure may show exactly 50 Hz for ever.</summary>
    private bool hasLeftNominal = kind == SourceKind.Meter;

    public FrequencyMeter Meter => meter;

    public SourceKind Kind => kind;

    public string Name => name;

    /// <summary>Others have read something else, and they are more.</summary>
    public FaultShare Outvoted { get; } = new(VerdictMs, AcquittalMs);

    /// <summary>Another meter has read something else, and nothing tells which is right.</summary>
    public FaultShare Disputed { get; } = new(VerdictMs, AcquittalMs);

    /// <summary>A source of unknown accuracy has read something else.</summary>
    public FaultShare Questioned { get; } = new(2 * VerdictMs, AcquittalMs);

    /// <summary>It is outvoted, if only in the newest span. That is enough to prefer another.</summary>
    public bool IsSuspect { get; set; }

    /// <summary>The meter that it is in dispute with, if only in the newest span; null if none.</summary>
    public FrequencySource? Opponent { get; set; }

    /// <summary>The source that last read something else.</summary>
    public FrequencySource? Dissenter { get; set; }

    public bool Disagrees => Outvoted.Stands || Disputed.Stands || Questioned.Stands;

    /// <summary>It has been healthy through all three spans.</summary>
    public bool CanBeCompared => healthySpans == 3 && hasLeftNominal;

    /// <summary>Call on each tick.</summary>
    public void Sample(long nowMs)
    {
        spanIsWhole &= meter.IsHealthy(nowMs);
        var mhz = meter.DeviationMhz;
        hasLeftNominal |= mhz != 0;
        if (!spanIsOpen || mhz < lowestMhz[2])
        {
            lowestMhz[2] = mhz;
        }

        if (!spanIsOpen || mhz > highestMhz[2])
        {
            highestMhz[2] = mhz;
        }

        spanIsOpen = true;
    }

    public void CloseSpan()
    {
        healthySpans = spanIsWhole ? Whole.Min(healthySpans + 1, 3) : 0;
        lowestMhz[2] = Whole.Clamp(lowestMhz[2], -SaturatedMhz, SaturatedMhz);
        highestMhz[2] = Whole.Clamp(highestMhz[2], -SaturatedMhz, SaturatedMhz);
    }

    public void OpenSpan()
    {
        System.Array.Copy(lowestMhz, 1, lowestMhz, 0, 2);
        System.Array.Copy(highestMhz, 1, highestMhz, 0, 2);
        spanIsOpen = false;
        spanIsWhole = true;
    }

    /// <summary>
    /// How far either has been, in the middle span, from all that the other has read in all three.
    /// So one may lag the other by a span, however fast the frequency moves.
    /// </summary>
    public int GapMhz(FrequencySource other) => Whole.Max(BeyondMhz(other), other.BeyondMhz(this));

    private int BeyondMhz(FrequencySource other)
    {
        var lowest = Whole.Min(other.lowestMhz[0], Whole.Min(other.lowestMhz[1], other.lowestMhz[2]));
        var highest = Whole.Max(other.highestMhz[0], Whole.Max(other.highestMhz[1], other.highestMhz[2]));
        return Whole.Max(Whole.Max(lowest - lowestMhz[1], highestMhz[1] - highest), 0);
    }
}
