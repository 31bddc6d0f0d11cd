using FcrController.Core;
using FcrController.Site.Evidence;

namespace FcrController.Site.Meters;

/// <summary>What a source of frequency is, which says how much its word weighs.</summary>
internal enum SourceKind
{
    Meter,

    // These two are of unknown accuracy. One inverter cannot back another, since they tend to be wrong alike.
    Inverter,
    PowerMeter,
}

/// <summary>One source in the comparison: what it has read in the last three spans of time, and what has been held against it.</summary>
/// <param name="name">As the subject of its alarms.</param>
internal sealed class FrequencySource(FrequencyMeter meter, SourceKind kind, string name)
{
    /// <summary>Three spans in a row, or as much in pieces.</summary>
    private const int VerdictMs = 2_000;
    private const int AcquittalMs = 10_000;

    private FrequencySpan oldest = new();
    private FrequencySpan middle = new();
    private FrequencySpan newest = new();
    private int previousMhz;
    private int earlierMhz;
    private int healthySpans;
    private bool spanIsWhole;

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
        var mhz = FrequencySpan.Saturate(meter.DeviationMhz);
        spanIsWhole &= meter.IsHealthy(nowMs);
        hasLeftNominal |= mhz != 0;
        newest.Add(earlierMhz, previousMhz, mhz);
        earlierMhz = previousMhz;
        previousMhz = mhz;
    }

    public void CloseSpan() => healthySpans = spanIsWhole ? Whole.Min(healthySpans + 1, 3) : 0;

    public void OpenSpan()
    {
        var free = oldest;
        oldest = middle;
        middle = newest;
        newest = free;
        newest.Clear();
        spanIsWhole = true;
    }

    /// <summary>
    /// How far either has stayed, in the middle span, from all that the other has read in all three.
    /// So one may lag the other by a span, however fast the frequency moves.
    /// </summary>
    public int GapMhz(FrequencySource other) => Whole.Max(BeyondMhz(other), other.BeyondMhz(this));

    private int BeyondMhz(FrequencySource other)
    {
        var lowest = Whole.Min(other.oldest.LowestMhz, Whole.Min(other.middle.LowestMhz, other.newest.LowestMhz));
        var highest = Whole.Max(other.oldest.HighestMhz, Whole.Max(other.middle.HighestMhz, other.newest.HighestMhz));
        return Whole.Max(Whole.Max(lowest - middle.LowestHeldMhz, middle.HighestHeldMhz - highest), 0);
    }
}
