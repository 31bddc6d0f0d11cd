namespace FcrController.Site.Messages;

/// <summary>Reads an ISO 8601 time. One without an offset is Brussels time.</summary>
internal sealed class IsoTime(byte[] bytes, int end)
{
    /// <summary>Brussels changed its clocks on other days before this year.</summary>
    private const int FirstYear = 1996;
    private const int LastYear = 2999;
    private const string Malformed = "is not an ISO 8601 time from 1996 to 2999, such as 2026-03-01T14:00:00+01:00.";
    private const int DateBytes = 10;

    private int at;
    private bool malformed;

    // The last date that was sound, and where it stands.
    private int dateAt = -1;
    private int year;
    private long midnightMs;

    private int Current => at < end ? bytes[at] : -1;

    /// <summary>Returns what is wrong with the text, or null.</summary>
    public static string? Read(string text, out long utcMs)
    {
        var ascii = new byte[text.Length];
        for (var i = 0; i < ascii.Length; i++)
        {
            ascii[i] = (byte)(text[i] <= '~' ? text[i] : '?');
        }

        var position = 0;
        var problem = new IsoTime(ascii, ascii.Length).Read(ref position, out utcMs);
        return position < ascii.Length ? "'" + text + "' " + Malformed
            : problem != null ? "'" + text + "' " + problem
            : null;
    }

    /// <summary>Reads a time where it stands, and moves the position past it. Returns what is wrong with it, or null.</summary>
    public string? Read(ref int position, out long utcMs)
    {
        at = position;
        malformed = false;
        ReadDate();
        utcMs = midnightMs;
        var hasOffset = false;
        if (Current is 'T' or 't' or ' ')
        {
            at++;
            utcMs += TimeOfDayMs();
            var sign = Current;
            hasOffset = sign is 'Z' or '+' or '-' or 'z';
            if (hasOffset)
            {
                at++;
                utcMs -= sign == '+' ? OffsetMs() : sign == '-' ? -OffsetMs() : 0;
            }
        }

        position = at;
        return malformed ? Malformed : hasOffset ? null : FromBrussels(ref utcMs);
    }

    private void ReadDate()
    {
        var start = at;
        if (dateAt >= 0 && ByteRuns.Repeat(bytes, end, start, dateAt, DateBytes))
        {
            at = start + DateBytes;
            return;
        }

        year = (100 * TwoDigits(0, 99)) + TwoDigits(0, 99);
        var month = TwoDigitsAfter('-', 1, 12);
        var day = TwoDigitsAfter('-', 1, 31);
        malformed |= year is < FirstYear or > LastYear || day > Calendar.DaysIn(year, month);
        midnightMs = Calendar.DayNumber(year, month, day) * Calendar.DayMs;
        dateAt = malformed ? -1 : start;
    }

    private string? FromBrussels(ref long ms)
    {
        var fitsSummer = Calendar.IsSummerTime(year, ms - (2 * Calendar.HourMs));
        var fitsWinter = !Calendar.IsSummerTime(year, ms - Calendar.HourMs);
        ms -= fitsSummer ? 2 * Calendar.HourMs : Calendar.HourMs;
        return fitsSummer != fitsWinter ? null
            : fitsSummer ? "happens twice in Brussels time: add +02:00 for the first or +01:00 for the second."
            : "does not exist in Brussels time: the clock skips that hour.";
    }

    private int TimeOfDayMs()
    {
        var ms = (TwoDigits(0, 24) * 3_600_000) + (TwoDigitsAfter(':', 0, 59) * 60_000);
        if (Current == ':')
        {
            at++;
            ms += TwoDigits(0, 59) * 1_000;
            if (Current is '.' or ',')
            {
                at++;
                ms += FractionMs();
            }
        }

        // 24:00 is the end of the day, and nothing comes after it.
        malformed |= ms > Calendar.DayMs;
        return ms;
    }

    private int FractionMs()
    {
        malformed |= Current is < '0' or > '9';
        var ms = 0;
        for (var worthMs = 100; Current is >= '0' and <= '9'; worthMs /= 10)
        {
            ms += worthMs * (bytes[at++] - '0');
        }

        return ms;
    }

    private int OffsetMs()
    {
        var ms = TwoDigits(0, 14) * 3_600_000;
        var next = Current;
        if (next == ':')
        {
            at++;
        }

        return next is ':' or (>= '0' and <= '9') ? ms + (TwoDigits(0, 59) * 60_000) : ms;
    }

    private int TwoDigitsAfter(char separator, int lowest, int highest)
    {
        if (at < end && bytes[at] == separator)
        {
            at++;
            return TwoDigits(lowest, highest);
        }

        malformed = true;
        return lowest;
    }

    private int TwoDigits(int lowest, int highest)
    {
        var first = at;
        if (first + 1 < end)
        {
            // A first character that is no digit puts the value out of range.
            var units = bytes[first + 1] - '0';
            var value = (10 * (bytes[first] - '0')) + units;
            if (units is >= 0 and <= 9 && value >= lowest && value <= highest)
            {
                at = first + 2;
                return value;
            }
        }

        malformed = true;
        return lowest;
    }
}
