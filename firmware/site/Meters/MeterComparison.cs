namespace FcrController.Site.Meters;

/// <summary>
/// Weighs each meter against the other sources of frequency. It runs beside the path from meter to inverter, and never delays a sample.
/// A source of unknown accuracy can break a tie or raise an alarm, but alone it never outvotes a meter.
/// </summary>
/// <param name="sources">The site file's meters first, and then the devices that happen to measure frequency too.</param>
/// <param name="meters">How many of them are the site file's.</param>
internal sealed class MeterComparison(FrequencySource[] sources, int meters)
{
    /// <summary>A little more than a meter that sends once a second can lag another.</summary>
    private const int SpanMs = 1_250;

    /// <summary>Each meter may be 10 mHz off (Annex 3.C), and may show steps of 10 mHz.</summary>
    public const int MetersAgreeMhz = 30;

    private const int OthersAgreeMhz = 50;

    /// <summary>A third source has to be this much nearer to one side.</summary>
    private const int DecisiveMhz = 10;

    private long spanEndMs;

    /// <summary>Call on each tick.</summary>
    public void Tick(long nowMs)
    {
        for (var i = 0; sources.Length > 1 && i < sources.Length; i++)
        {
            if (i >= meters)
            {
                sources[i].Meter.Poll(nowMs);
            }

            sources[i].Sample(nowMs);
        }

        if (nowMs < spanEndMs || sources.Length < 2)
        {
            return;
        }

        spanEndMs = Core.Whole.RoundUp(nowMs + 1, SpanMs);
        foreach (var source in sources)
        {
            source.CloseSpan();
        }

        for (var i = 0; i < meters; i++)
        {
            Judge(sources[i]);
        }

        foreach (var source in sources)
        {
            source.OpenSpan();
        }
    }

    private static bool AreIndependent(FrequencySource a, FrequencySource b) =>
        a != b && (a.Kind != b.Kind || a.Kind == SourceKind.Meter) && a.CanBeCompared && b.CanBeCompared;

    private static int AgreesWithinMhz(FrequencySource a, FrequencySource b) =>
        a.Kind == SourceKind.Meter && b.Kind == SourceKind.Meter ? MetersAgreeMhz : OthersAgreeMhz;

    private void Judge(FrequencySource source)
    {
        bool compared = false, outvoted = false, questioned = false;
        FrequencySource? opponent = null;
        foreach (var other in sources)
        {
            var independent = AreIndependent(source, other);
            compared |= independent;
            if (!independent || source.GapMhz(other) <= AgreesWithinMhz(source, other))
            {
                continue;
            }

            var lead = LeadOver(source, other);
            if (lead < 0 || (lead == 0 && source.Kind != SourceKind.Meter && other.Kind == SourceKind.Meter))
            {
                outvoted = true;
            }
            else if (lead > 0 || other.Outvoted.Stands)
            {
                continue;
            }
            else if (source.Kind == SourceKind.Meter && other.Kind == SourceKind.Meter)
            {
                opponent = other;
            }
            else
            {
                questioned = true;
            }

            source.Dissenter = other;
        }

        // A meter that was outvoted is trusted again only once it has been seen to agree.
        if (compared)
        {
            source.Outvoted.Follow(outvoted || (source.Outvoted.Stands && (questioned || opponent != null)), SpanMs);
        }

        source.Disputed.Follow(opponent != null && !source.Outvoted.Stands, SpanMs);
        source.Questioned.Follow(questioned, SpanMs);
        source.IsSuspect = outvoted || source.Outvoted.Stands;
        if (opponent != null || !source.Disputed.Stands)
        {
            source.Opponent = opponent;
        }
    }

    /// <summary>The third sources that side with the one, less those that side with the other.</summary>
    private int LeadOver(FrequencySource source, FrequencySource other)
    {
        var lead = 0;
        foreach (var third in sources)
        {
            if (AreIndependent(third, source) && AreIndependent(third, other))
            {
                lead += Vote(third, source, other) - Vote(third, other, source);
            }
        }

        return lead;
    }

    private static int Vote(FrequencySource third, FrequencySource side, FrequencySource otherSide)
    {
        var gapMhz = third.GapMhz(side);
        return gapMhz <= AgreesWithinMhz(third, side) && gapMhz + DecisiveMhz < third.GapMhz(otherSide) ? 1 : 0;
    }
}
