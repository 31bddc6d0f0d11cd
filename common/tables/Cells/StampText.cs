using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace FcrController.Tables.Cells;

/// <summary>Reads one date, time or both, in any of the forms that the manual lists.</summary>
internal ref partial struct StampText(ReadOnlySpan<byte> text, DateOrder order)
{
    private const int UnixEpochDay = 719_162;
    private const int UnixEpochSerial = 25_569;

    private readonly ReadOnlySpan<byte> text = text;
    private int at;

    /// <summary>Where the two digits of the seconds stand; 0 if there are none.</summary>
    public int SecondsAt { get; private set; }

    /// <summary>What those two digits stay below: 60, or 100 in Unix time.</summary>
    public int SecondsLimit { get; private set; } = 60;

    /// <summary>The first two numbers of a date such as 01/03/2026, whose order the text itself does not give; else zeros.</summary>
    public (int First, int Second) OpenOrder { get; private set; }

    private readonly byte Current => at < text.Length ? text[at] : (byte)0;

    public static Stamp Parse(string text, DateOrder order = DateOrder.DayFirst) =>
        new StampText(Encoding.UTF8.GetBytes(text), order).Read();

    /// <summary>Reads a fraction of a second, cut off after the milliseconds so that a stamp never moves into the next second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fraction(ReadOnlySpan<byte> text, ref int at)
    {
        var ms = 0;
        if (at + 1 < text.Length && text[at] is (byte)'.' or (byte)',' && IsDigit(text[at + 1]))
        {
            var weight = 100;
            for (at++; at < text.Length && IsDigit(text[at]); at++, weight /= 10)
            {
                ms += weight * (text[at] - '0');
            }
        }

        return ms;
    }

    /// <summary>Two digits of seconds, and their fraction if it follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SecondsMs(ReadOnlySpan<byte> text)
    {
        var at = 2;
        return ((((text[0] - '0') * 10) + text[1] - '0') * 1000) + (text.Length > at ? Fraction(text, ref at) : 0);
    }

    public static bool IsDigit(byte character) => (uint)(character - '0') <= 9;

    public Stamp Read() => ReadPlain() is { Kind: not StampKind.None } stamp ? stamp : ReadAfterWeekday();

    /// <summary>As in "Sa. 18.07.26". A date that does not fall on that weekday has been misread, and is not taken.</summary>
    private Stamp ReadAfterWeekday()
    {
        var letters = text.IndexOfAny("., \u00A0"u8);
        if (letters is < 2 or > 10 || IsDigit(text[0]) || CalendarWords.Weekday(text[..letters]) is not { } weekday)
        {
            return default;
        }

        at = letters;
        Skip("., \u00A0"u8);
        var rest = new StampText(text[at..], order);
        var stamp = rest.ReadPlain();
        (SecondsAt, SecondsLimit, OpenOrder) = (rest.SecondsAt > 0 ? at + rest.SecondsAt : 0, rest.SecondsLimit, rest.OpenOrder);
        return stamp.HasDate && DateTime.UnixEpoch.AddMilliseconds(stamp.Ms).DayOfWeek == weekday ? stamp : default;
    }

    private Stamp ReadPlain()
    {
        var digits = DigitsAhead();
        var next = digits < text.Length ? (char)text[digits] : '\0';
        if (digits is 1 or 2 && next is ':' or 'h' or 'u')
        {
            return ReadClock(out var clockMs) && ReadZone(out _, out _) ? new Stamp(clockMs, StampKind.Clock) : default;
        }

        if (digits is 5 or 9 or 10 or 13 or 16 or 19)
        {
            return digits == 5 ? ReadSerial() : ReadUnix(digits);
        }

        if (!ReadDate(digits, out var dayMs))
        {
            return default;
        }

        Skip(" T_,-\u00A0"u8);
        if (at == text.Length)
        {
            return new Stamp(dayMs, StampKind.Date);
        }

        return ReadClock(out var ms) && ReadZone(out var offsetMs, out var hasOffset)
            ? new Stamp(dayMs + ms, hasOffset ? StampKind.Instant : StampKind.Local, offsetMs)
            : default;
    }

    private Stamp ReadUnix(int digits)
    {
        var kept = Math.Min(digits, 13);
        var number = Take(kept);
        at = digits;
        (SecondsAt, SecondsLimit) = (digits <= 10 ? digits - 2 : 0, 100);
        var fractionMs = Fraction(text, ref at);
        return at == text.Length ? new Stamp(digits > 10 ? number : (number * 1000) + fractionMs, StampKind.Instant) : default;
    }

    /// <summary>A spreadsheet's count of days, taken from 1990 to 2099 only, so that few other numbers pass for one.</summary>
    private readonly Stamp ReadSerial()
    {
        Span<byte> number = stackalloc byte[32];
        if (text.Length > number.Length)
        {
            return default;
        }

        number = number[..text.Length];
        text.Replace(number, (byte)',', (byte)'.');
        if (!Utf8Parser.TryParse(number, out double days, out var used) || used < text.Length || days is < 32_874 or >= 73_051)
        {
            return default;
        }

        // With few decimals a whole second comes out a little early or late: take it if the digits allow it.
        var ms = (days - UnixEpochSerial) * Stamp.MsPerDay;
        var wholeSecondMs = Math.Round(ms / 1000) * 1000;
        var precisionMs = Stamp.MsPerDay / 2 / Math.Pow(10, text.Length - 6);
        var rounded = Math.Abs(ms - wholeSecondMs) <= precisionMs ? wholeSecondMs : Math.Round(ms);
        return new Stamp((long)rounded, text.Length == 5 ? StampKind.Date : StampKind.Local);
    }

    private bool ReadDate(int digits, out long ms)
    {
        long year, month, day;
        if (digits is 8 or 12 or 14)
        {
            (year, month, day) = (Take(4), Take(2), Take(2));
        }
        else if (digits == 4)
        {
            (year, month, day) = (Take(4), DatePart(out _), DatePart(out _));
        }
        else
        {
            var first = DatePart(out var firstIsName);
            var second = DatePart(out var secondIsName);

            // 26-03-01 may just as well start with the year.
            var mayBeShort = Current != '-' || firstIsName || secondIsName;
            Skip("-/., "u8);
            year = DigitsAhead() switch { 4 => Take(4), 2 when mayBeShort => 2000 + Take(2), _ => 0 };
            (month, day) = firstIsName || (!secondIsName && order == DateOrder.MonthFirst) ? (first, second) : (second, first);
            OpenOrder = firstIsName || secondIsName || year == 0 ? default : (first, second);
        }

        var exists =
            year is >= 1970 and <= 2999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month);
        ms = exists ? (new DateOnly((int)year, (int)month, (int)day).DayNumber - UnixEpochDay) * Stamp.MsPerDay : 0;
        return exists;
    }

    private int DatePart(out bool isName)
    {
        Skip(at == 0 ? default : "-/. "u8);
        isName = !IsDigit(Current);
        if (!isName)
        {
            return DigitsAhead() is <= 2 and var digits ? (int)Take(digits) : 0;
        }

        Span<char> letters = stackalloc char[12];
        var length = 0;
        for (; length < letters.Length && (Current >= 0x80 || char.IsAsciiLetter((char)Current)); at++)
        {
            if (Current < 0x80)
            {
                letters[length++] = (char)(Current | 0x20);
            }
        }

        return CalendarWords.Month(letters[..length]);
    }

    private readonly int DigitsAhead()
    {
        var end = at;
        while (end < text.Length && IsDigit(text[end]))
        {
            end++;
        }

        return end - at;
    }

    private long Take(int digits)
    {
        long number = 0;
        for (var end = at + digits; at < end; at++)
        {
            number = (number * 10) + (text[at] - '0');
        }

        return number;
    }

    private bool TakeOne(scoped ReadOnlySpan<byte> characters)
    {
        var found = characters.Contains(Current);
        at += found ? 1 : 0;
        return found;
    }

    private bool TakeWord(string word)
    {
        var found = text.Length - at >= word.Length && Ascii.EqualsIgnoreCase(text.Slice(at, word.Length), word);
        at += found ? word.Length : 0;
        return found;
    }

    private void Skip(scoped ReadOnlySpan<byte> characters)
    {
        while (TakeOne(characters))
        {
        }
    }
}
