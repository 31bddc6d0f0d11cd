namespace FcrController.Site.Meters;

/// <summary>What one source has read in a span of time.</summary>
internal sealed class FrequencySpan
{
    /// <summary>Beyond this the response is full, so sources that differ out there agree in all that matters.</summary>
    private const int SaturatedMhz = 250;

    public int LowestMhz;

    public int HighestMhz;

    /// <summary>The lowest that it stayed at or below for three ticks, which a slower source must have seen too.</summary>
    public int LowestHeldMhz;

    public int HighestHeldMhz;

    public static int Saturate(int deviationMhz) =>
        deviationMhz > SaturatedMhz ? SaturatedMhz : deviationMhz < -SaturatedMhz ? -SaturatedMhz : deviationMhz;

    public void Clear()
    {
        LowestMhz = LowestHeldMhz = SaturatedMhz;
        HighestMhz = HighestHeldMhz = -SaturatedMhz;
    }

    /// <summary>Takes the readings of the last three ticks.</summary>
    public void Add(int firstMhz, int secondMhz, int newestMhz)
    {
        var low = firstMhz < secondMhz ? firstMhz : secondMhz;
        var high = firstMhz < secondMhz ? secondMhz : firstMhz;
        if (newestMhz < low)
        {
            low = newestMhz;
        }
        else if (newestMhz > high)
        {
            high = newestMhz;
        }

        if (newestMhz < LowestMhz)
        {
            LowestMhz = newestMhz;
        }

        if (newestMhz > HighestMhz)
        {
            HighestMhz = newestMhz;
        }

        if (high < LowestHeldMhz)
        {
            LowestHeldMhz = high;
        }

        if (low > HighestHeldMhz)
        {
            HighestHeldMhz = low;
        }
    }
}
