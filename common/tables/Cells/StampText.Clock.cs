namespace FcrController.Tables.Cells;

/// <summary>The time of day and the zone after it.</summary>
internal ref partial struct StampText
{
    private static readonly (string Name, int Hours)[] Zones =
        [("Z", 0), ("UTC", 0), ("GMT", 0), ("CET", 1), ("MEZ", 1), ("BST", 1), ("CEST", 2), ("MESZ", 2)];

    /// <summary>ENTSO-E writes a period in one cell, "01.01.2025 00:00 - 01.01.2025 01:00". Its start is the stamp.</summary>
    private readonly bool IsAtEnd => at == text.Length || (text[at..].StartsWith("- "u8) && text.Length - at >= "- 01.01.25 0:00".Length);

    private bool ReadClock(out long ms)
    {
        ms = 0;
        var digits = DigitsAhead();
        var compact = digits is 4 or 6;
        if (!compact && digits is not (1 or 2))
        {
            return false;
        }

        var hours = Take(Math.Min(digits, 2));
        if (!compact && !TakeOne(":.hu"u8))
        {
            return false;
        }

        // Some loggers write 9:5:4. With only two parts, 9:5 could be a 9:50 that a spreadsheet shortened.
        var minuteDigits = Math.Min(DigitsAhead(), 2);
        if (minuteDigits == 0 || (minuteDigits == 1 && !text[(at + 1)..].StartsWith((byte)':')))
        {
            return false;
        }

        var minutes = Take(minuteDigits);
        long seconds = 0;
        if (compact ? digits == 6 : TakeOne(":."u8))
        {
            var secondDigits = DigitsAhead();
            if (secondDigits is not (1 or 2))
            {
                return false;
            }

            SecondsAt = secondDigits == 2 ? at : 0;
            seconds = Take(secondDigits);
            ms = Fraction(text, ref at);
        }

        Skip([(byte)' ', 0xE2, 0x80, 0xAF]);
        if (hours is >= 1 and <= 12 && (TakeWord("AM") ? 0 : TakeWord("PM") ? 12 : -1) is >= 0 and var half)
        {
            hours = (hours % 12) + half;
        }

        ms += ((((hours * 60) + minutes) * 60) + seconds) * 1000;

        // 24:00 ends a day. A leap second, :60, falls on the second after it and so counts as a repeat.
        return minutes < 60 && (seconds < 60 || (seconds == 60 && minutes == 59)) && ms <= Stamp.MsPerDay;
    }

    private bool ReadZone(out int offsetMs, out bool hasOffset)
    {
        Skip(" ("u8);
        (offsetMs, hasOffset) = (0, !IsAtEnd);
        if (!hasOffset)
        {
            return true;
        }

        for (var zone = 0; zone < Zones.Length && char.IsAsciiLetter((char)Current); zone++)
        {
            if (TakeWord(Zones[zone].Name))
            {
                offsetMs = Zones[zone].Hours * 3_600_000;
                break;
            }
        }

        var sign = Current == '-' ? -1 : 1;
        if (offsetMs == 0 && TakeOne("+-"u8))
        {
            var digits = DigitsAhead();
            var hours = digits is 1 or 2 or 4 ? Take(Math.Min(digits, 2)) : 99;
            var minutes = digits == 4 || TakeOne(":"u8) ? (DigitsAhead() == 2 ? Take(2) : 99) : 0;
            offsetMs = sign * (int)((hours * 60) + minutes) * 60_000;
            return hours <= 14 && minutes < 60 && IsAtEnd;
        }

        Skip(") "u8);
        return IsAtEnd;
    }
}
