using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>Reads the JSON numbers of one message as whole units, without floating point.</summary>
internal sealed class JsonNumber(byte[] bytes, int end)
{
    /// <summary>Larger than any value that we take, and small enough that one more digit cannot overflow.</summary>
    private const long Huge = 100_000_000_000_000_000;

    private int at;

    private int Current => at < end ? bytes[at] : -1;

    /// <summary>The number in units of 10^-decimals, rounded; one that is too large comes back huge, never wrapped.</summary>
    /// <returns>False if a digit is missing.</returns>
    public bool TryRead(ref int position, int decimals, out long value)
    {
        at = position;
        var negative = Take('-');
        var start = at;
        value = 0;
        var places = decimals + (Take('0') ? 0 : AppendDigits(ref value));
        var sound = at > start;
        if (Take('.'))
        {
            start = at;
            var dropped = AppendDigits(ref value);
            places -= at - start - dropped;
            sound &= at > start;
        }

        if (Current is 'e' or 'E')
        {
            at++;
            sound &= TryAddExponent(ref places);
        }

        position = at;
        value = negative ? -Shift(value, places) : Shift(value, places);
        return sound;
    }

    private static long Shift(long value, int places)
    {
        if (value == 0)
        {
            return 0;
        }

        for (; places > 0 && value < Huge; places--)
        {
            value *= 10;
        }

        for (; places < 0 && value != 0; places++)
        {
            value = places == -1 ? (value + 5) / 10 : value / 10;
        }

        return value;
    }

    /// <summary>Returns how many digits did not fit.</summary>
    private int AppendDigits(ref long value)
    {
        var dropped = 0;
        for (var letter = Current; letter is >= '0' and <= '9'; letter = Current)
        {
            at++;
            if (value < Huge)
            {
                value = (10 * value) + (letter - '0');
            }
            else
            {
                dropped++;
            }
        }

        return dropped;
    }

    private bool TryAddExponent(ref int places)
    {
        var negative = !Take('+') && Take('-');
        var start = at;
        long exponent = 0;
        AppendDigits(ref exponent);
        places += (int)Whole.Min(exponent, 100_000_000) * (negative ? -1 : 1);
        return at > start;
    }

    private bool Take(char wanted)
    {
        if (at < end && bytes[at] == wanted)
        {
            at++;
            return true;
        }

        return false;
    }
}
