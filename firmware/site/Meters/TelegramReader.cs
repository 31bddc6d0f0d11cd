using System;
using FcrController.Core;
using FcrController.Site.Settings;

namespace FcrController.Site.Meters;

internal enum TelegramState
{
    /// <summary>The line has not ended yet.</summary>
    Partial,
    Valid,
    Malformed,

    /// <summary>F and FD differ, which is all the checksum that a telegram has.</summary>
    Inconsistent,
}

/// <summary>
/// Reads a meter's lines. Every character must be as the layout has it, and a line is matched from its end,
/// so noise before a telegram does not cost that telegram.
/// </summary>
internal sealed class TelegramReader(MeterProtocol protocol)
{
    // In a layout # is a digit, ± a sign, ~ an optional space and ? one of Arbiter's marks of time quality.
    private const string MeinbergStandard = "F:##.### FD:±##.### REF:##:##:## PLT:##:##:##.###";
    private const string MeinbergShort = "FD:±##.###";
    private const string MeinbergTimeDeviation = " TD:±##.###";
    private const string MeinbergOverflow = " TD:±#     ";
    private const string ArbiterBroadcast = "\u0001###:##:##:##?~T±##.###~F±#.###";
    private const int LongestLine = 64;
    private const int MostNumbers = 10;

    private readonly byte[] line = new byte[2 * LongestLine];

    // Each run of digits of the line last matched, with its sign and without its decimal point; the line's last comes first.
    private readonly int[] numbers = new int[MostNumbers];
    private int length;

    /// <summary>
    /// Takes bytes up to the end of a line, as <see cref="Add"/> would one by one. Returns where that end is, or the count.
    /// </summary>
    public int AddUntilLineEnd(byte[] bytes, int from, int count)
    {
        var end = from;
        while (end < count && bytes[end] != '\n')
        {
            end++;
        }

        // Only the end of a line matters.
        var taken = Whole.Min(end - from, line.Length);
        var kept = Whole.Min(length, line.Length - taken);
        Array.Copy(line, length - kept, line, 0, kept);
        Array.Copy(bytes, end - taken, line, kept, taken);
        length = kept + taken;
        return end;
    }

    public TelegramState Add(byte value, ref Telegram telegram)
    {
        if (value != '\n')
        {
            if (length == line.Length)
            {
                Array.Copy(line, LongestLine, line, 0, LongestLine);
                length = LongestLine;
            }

            line[length++] = value;
            return TelegramState.Partial;
        }

        length -= length > 0 && line[length - 1] == '\r' ? 1 : 0;
        var state = protocol == MeterProtocol.Arbiter ? ReadArbiter(ref telegram) : ReadMeinberg(ref telegram);
        length = 0;
        return state;
    }

    private TelegramState ReadMeinberg(ref Telegram telegram)
    {
        // Weeks of drift can take TD beyond its field, which says nothing against the frequency.
        var overflowed = !Match(MeinbergTimeDeviation, length);
        if (overflowed && !Match(MeinbergOverflow, length))
        {
            return TelegramState.Malformed;
        }

        var timeDeviationMs = overflowed ? Unknown.Value : numbers[0];
        var end = length - MeinbergTimeDeviation.Length;
        if (Match(MeinbergStandard, end))
        {
            var agree = numbers[7] - Contract.NominalMhz == numbers[6];
            return agree ? Fill(ref telegram, numbers[6], 3, timeDeviationMs) : TelegramState.Inconsistent;
        }

        return Match(MeinbergShort, end) ? Fill(ref telegram, numbers[0], -1, timeDeviationMs) : TelegramState.Malformed;
    }

    private TelegramState ReadArbiter(ref Telegram telegram) =>
        Match(ArbiterBroadcast, length) ? Fill(ref telegram, numbers[0], 2, numbers[1]) : TelegramState.Malformed;

    /// <param name="seconds">Where the clock's seconds are among the numbers; −1 if there is no clock.</param>
    private TelegramState Fill(ref Telegram telegram, int deviationMhz, int seconds, int timeDeviationMs)
    {
        if (seconds >= 0 && (numbers[seconds] > 60 || numbers[seconds + 1] > 59 || numbers[seconds + 2] > 23))
        {
            return TelegramState.Malformed;
        }

        telegram.DeviationMhz = deviationMhz;
        telegram.TimeDeviationMs = timeDeviationMs;
        telegram.ClockSeconds = seconds < 0
            ? Unknown.Value
            : numbers[seconds] + (60 * numbers[seconds + 1]) + (3_600 * numbers[seconds + 2]);
        return TelegramState.Valid;
    }

    private bool Match(string layout, int end)
    {
        var bytes = line;
        var at = end;
        var found = 0;
        var number = 0;
        var place = 1;
        for (var i = layout.Length - 1; i >= 0; i--)
        {
            var wanted = layout[i];
            if (wanted == '~')
            {
                // Before the T, a lone space is the quality mark itself.
                at -= at > 1 && bytes[at - 1] == ' ' && (layout[i - 1] != '?' || IsQualityMark(bytes[at - 2])) ? 1 : 0;
                continue;
            }

            int actual = at == 0 ? 0 : bytes[--at];
            if (wanted == '#')
            {
                if (actual is < '0' or > '9')
                {
                    return false;
                }

                number += (actual - '0') * place;
                place *= 10;
            }
            else if (wanted == '±' ? actual is not ('+' or '-') : actual != wanted && !(wanted == '?' && IsQualityMark(actual)))
            {
                return false;
            }
            else if (place > 1 && wanted != '.')
            {
                numbers[found++] = actual == '-' ? -number : number;
                number = 0;
                place = 1;
            }
        }

        return true;
    }

    private static bool IsQualityMark(int value) => value is ' ' or '.' or '*' or '#' or '?';
}
