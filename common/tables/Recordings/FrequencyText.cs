using System.Runtime.CompilerServices;
using FcrController.Tables.Cells;
using FcrController.Tables.Files;

namespace FcrController.Tables.Recordings;

/// <summary>Turns a reading into whole mHz from 50 Hz, halves away from zero, without passing through binary fractions.</summary>
internal sealed class FrequencyText(FrequencyUnit unit)
{
    /// <summary>No grid stays up beyond 45 and 55 Hz, so a reading out there is the meter's fault.</summary>
    private const int RealRangeMhz = 5000;

    private readonly int unitDecimals = unit is FrequencyUnit.Hz or FrequencyUnit.DeviationHz ? 3 : 0;
    private readonly long nominalMhz = unit is FrequencyUnit.Hz or FrequencyUnit.Mhz ? 50_000 : 0;

    private static ReadOnlySpan<long> PowersOfTen =>
    [
        1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000,
    ];

    /// <summary><see cref="Sample.NoReading"/> for a failed reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DeviationMhz(ReadOnlySpan<byte> text)
    {
        if (!NumberText.TryPlain(text, out var digits, out var decimals) || decimals - unitDecimals >= PowersOfTen.Length)
        {
            return FromAnyText(text);
        }

        var finer = decimals - unitDecimals;
        if (finer <= 0)
        {
            var whole = (Math.Clamp(digits, int.MinValue, int.MaxValue) * PowersOfTen[-finer]) - nominalMhz;
            return whole is >= -RealRangeMhz and <= RealRangeMhz ? (int)whole : Sample.NoReading;
        }

        var perMhz = PowersOfTen[finer];
        var deviation = digits - (nominalMhz * perMhz);
        var half = deviation < 0 ? -perMhz / 2 : perMhz / 2;
        return Math.Abs(deviation) <= RealRangeMhz * perMhz ? (int)((deviation + half) / perMhz) : Sample.NoReading;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FromAnyText(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            return Sample.NoReading;
        }

        var text = RowScanner.Decode(bytes);
        if (!NumberText.TryParse(text, NumberText.LoneMark(text), out var value, unitDecimals == 0 ? "mhz" : "hz")
            || Math.Abs(value) > 1e6m)
        {
            return Sample.NoReading;
        }

        var deviation = (value * PowersOfTen[unitDecimals]) - nominalMhz;
        return Math.Abs(deviation) <= RealRangeMhz ? (int)Math.Round(deviation, MidpointRounding.AwayFromZero) : Sample.NoReading;
    }
}
