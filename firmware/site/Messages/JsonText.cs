namespace FcrController.Site.Messages;

/// <summary>Decodes the JSON texts of one message. A control character, or one beyond U+FFFF, becomes a question mark.</summary>
internal sealed class JsonText(byte[] bytes, int end)
{
    private const int Longest = 80;
    private const char Unprintable = '?';

    /// <summary>A power of two.</summary>
    private const int MostKnown = 16;

    private readonly char[] letters = new char[Longest];

    /// <summary>Texts met before, by their first two bytes.</summary>
    private readonly KnownText?[] known = new KnownText[MostKnown];

    /// <summary>What was wrong with the last text, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>The last text was printable ASCII throughout.</summary>
    public bool WasPlain { get; private set; }

    /// <summary>Reads from just after the opening quote to just after the closing one.</summary>
    public string Read(ref int position)
    {
        Problem = null;
        var start = position;
        var place = start + 1 < end ? (bytes[start] + bytes[start + 1]) & (MostKnown - 1) : 0;
        var text = known[place];
        if (text == null || !ByteRuns.Repeat(bytes, end, start, text.Start, text.Length))
        {
            var decoded = Decode(ref position);
            text = new KnownText(decoded, start, position - start, WasPlain);
            known[place] = Problem == null ? text : null;
        }

        position = start + text.Length;
        WasPlain = text.IsPlain;
        return text.Decoded;
    }

    private string Decode(ref int position)
    {
        WasPlain = true;
        var at = position;
        for (var count = 0; at < end; count++)
        {
            int letter = bytes[at++];
            if (letter == '"')
            {
                position = at;
                return count == 0 ? "" : new string(letters, 0, count);
            }

            if (letter < ' ' || letter == '\\' || letter > '~' || count == Longest)
            {
                position = at - 1;
                letter = ReadUnusual(ref position, count);
                if (Problem != null)
                {
                    return "";
                }

                at = position;
            }

            letters[count] = (char)letter;
        }

        position = at;
        Problem = "a text lacks its closing quote.";
        return "";
    }

    private char ReadUnusual(ref int at, int count)
    {
        if (bytes[at] < ' ' || count == Longest)
        {
            Problem = count == Longest ? "a text is longer than 80 characters." : "a text lacks its closing quote.";
            return Unprintable;
        }

        var code = bytes[at] == '\\' ? ReadEscape(ref at) : ReadUtf8(ref at);
        WasPlain &= code is >= ' ' and <= '~';
        return code is (>= ' ' and <= '~') or (>= 0xA0 and < 0xD800) or (>= 0xE000 and <= 0xFFFF) ? (char)code : Unprintable;
    }

    /// <summary>0 for bytes that are not UTF-8.</summary>
    private int ReadUtf8(ref int at)
    {
        int first = bytes[at++];
        var missing = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC0 ? 1 : 0;
        var code = first & (0x3F >> missing);
        for (; missing > 0 && at < end && (bytes[at] & 0xC0) == 0x80; missing--)
        {
            code = (code << 6) | (bytes[at++] & 0x3F);
        }

        return missing == 0 && code >= 0x80 ? code : 0;
    }

    private int ReadEscape(ref int at)
    {
        var letter = at + 1 < end ? bytes[at + 1] : 0;
        at += 2;
        if (letter is '"' or '\\' or '/')
        {
            return letter;
        }

        var code = letter == 'u' ? ReadHex(ref at) : letter is 'b' or 'f' or 'n' or 'r' or 't' ? 0 : -1;
        if (code < 0)
        {
            Problem = "a text has an unknown escape.";
        }

        return code;
    }

    /// <summary>Four hexadecimal digits, or −1.</summary>
    private int ReadHex(ref int at)
    {
        var code = 0;
        for (var i = 0; i < 4; i++, at++)
        {
            var letter = at < end ? bytes[at] : 0;
            var digit = letter is >= '0' and <= '9' ? letter - '0' : (letter | 0x20) is >= 'a' and <= 'f' ? (letter | 0x20) - 'a' + 10 : -1;
            if (digit < 0)
            {
                return -1;
            }

            code = (16 * code) + digit;
        }

        return code;
    }

    /// <param name="length">In bytes, with the closing quote.</param>
    private sealed class KnownText(string decoded, int start, int length, bool isPlain)
    {
        public readonly string Decoded = decoded;
        public readonly int Start = start;
        public readonly int Length = length;
        public readonly bool IsPlain = isPlain;
    }
}
