using System.Numerics;

namespace FcrController.Tables.Recordings;

/// <summary>Finds the step in which a recording's readings move, for as long as that is coarser than the deadband.</summary>
internal sealed class ReadingGrain
{
    private const int DeadbandMhz = 10;
    private const int OneDecimalMhz = 100;

    /// <summary>A made-up test signal also has round values, but it changes seldom.</summary>
    private const int FewestChanges = 50;

    private int commonDivisorMhz;
    private int lastMhz;
    private long changes;

    private bool IsFine => commonDivisorMhz is > 0 and <= DeadbandMhz;

    public void Add(ReadOnlySpan<Sample> samples)
    {
        for (var index = 0; index < samples.Length && !IsFine; index++)
        {
            if (samples[index] is { IsMeterLost: false, DeviationMhz: var mhz } && mhz != lastMhz)
            {
                commonDivisorMhz = (int)BigInteger.GreatestCommonDivisor(commonDivisorMhz, mhz);
                lastMhz = mhz;
                changes++;
            }
        }
    }

    /// <summary>Null unless the readings were plainly rounded.</summary>
    public int? CoarseMhz(bool hasFewDecimals) =>
        hasFewDecimals && commonDivisorMhz % OneDecimalMhz == 0 ? OneDecimalMhz
        : !IsFine && changes >= FewestChanges ? commonDivisorMhz
        : null;
}
