using FcrController.Core;

namespace FcrController.Site.Meters;

/// <summary>Says what the frequency is: that of the first healthy meter that the other sources have not outvoted.</summary>
internal sealed class MeterSelector
{
    private readonly MeterComparison comparison;
    private int samples;
    private bool wasCompared;

    /// <param name="sources">The meters first, and then the devices that happen to measure frequency too.</param>
    public MeterSelector(FrequencyMeter[] meters, FrequencySource[] sources)
    {
        Meters = meters;
        Sources = sources;
        comparison = new MeterComparison(sources, meters.Length);
    }

    public readonly FrequencyMeter[] Meters;

    /// <summary>The first are those of <see cref="Meters"/>, in their order.</summary>
    public readonly FrequencySource[] Sources;

    /// <summary>Null when none can be used.</summary>
    public FrequencyMeter? Chosen;

    /// <summary>The chosen meter's place in the site file, from 1; 0 for none.</summary>
    public int ChosenNumber;

    /// <summary>The chosen meter's. While another meter disputes that, the smaller of the two; unknown if they point apart.</summary>
    public int DeviationMhz;

    /// <summary>Two meters keep disagreeing and nothing tells which is right, so the response may fall short.</summary>
    public bool InDispute;

    public void Poll(long nowMs)
    {
        foreach (var meter in Meters)
        {
            meter.Poll(nowMs);
        }
    }

    /// <summary>Call on each tick, before <see cref="Choose"/>.</summary>
    public void Compare(long nowMs)
    {
        comparison.Tick(nowMs);
        wasCompared = true;
    }

    /// <summary>An engineer has been there: an outvoted meter starts afresh.</summary>
    public void ForgetVerdicts()
    {
        foreach (var source in Sources)
        {
            source.Outvoted.Forget();
        }
    }

    /// <summary>True if there is news: a sample, another meter, or none.</summary>
    public bool Choose(long nowMs)
    {
        if (ChosenNumber == 1 && Chosen != null && Chosen.Samples == samples && nowMs < Chosen.StaleAtMs && !wasCompared)
        {
            return false;
        }

        wasCompared = false;
        var source = FirstUsable(nowMs, out var number);
        var chosen = source?.Meter;
        var news = chosen != Chosen || (chosen != null && chosen.Samples != samples);
        Chosen = chosen;
        ChosenNumber = number;
        if (source == null || chosen == null)
        {
            InDispute = false;
            return news;
        }

        samples = chosen.Samples;
        DeviationMhz = chosen.DeviationMhz;
        var opponent = source.Opponent?.Meter;
        InDispute = opponent != null && source.Disputed.Stands && opponent.IsHealthy(nowMs);
        if (opponent != null && opponent.IsHealthy(nowMs))
        {
            DeviationMhz = SafeSide(DeviationMhz, opponent.DeviationMhz);
        }

        return news;
    }

    private static int SafeSide(int oneMhz, int otherMhz) =>
        oneMhz * otherMhz < 0 && Whole.Abs(oneMhz - otherMhz) > MeterComparison.MetersAgreeMhz ? Unknown.Value
        : Whole.Abs(oneMhz) < Whole.Abs(otherMhz) ? oneMhz
        : otherMhz;

    /// <summary>A meter that is back takes over at once if it agrees with the one in use, and otherwise waits to be compared.</summary>
    private bool HasYetToAgree(FrequencySource source, long nowMs) =>
        source.Meter != Chosen && !source.CanBeCompared && Chosen != null && Chosen.IsHealthy(nowMs)
        && Whole.Abs(source.Meter.DeviationMhz - Chosen.DeviationMhz) > MeterComparison.MetersAgreeMhz;

    /// <summary>A meter that has only just been outvoted gives way to another, but goes on if there is none.</summary>
    private FrequencySource? FirstUsable(long nowMs, out int number)
    {
        FrequencySource? suspect = null;
        number = 0;
        for (var i = 0; i < Meters.Length; i++)
        {
            var source = Sources[i];
            if (!Meters[i].IsHealthy(nowMs))
            {
                continue;
            }

            if (!source.IsSuspect && !HasYetToAgree(source, nowMs))
            {
                number = i + 1;
                return source;
            }

            if (suspect == null && !source.Outvoted.Stands)
            {
                number = i + 1;
                suspect = source;
            }
        }

        return suspect;
    }
}
