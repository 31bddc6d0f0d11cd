namespace FcrController.Site.Messages;

/// <summary>
/// Reads strict JSON in the order that the caller expects it. The first fault is kept in <see cref="Error"/>; after it every
/// loop ends and every value is a harmless default, so the caller checks once, at the end.
/// </summary>
internal sealed class JsonReader
{
    private const int DeepestNesting = 8;
    private const int End = -1;

    private readonly byte[] bytes;
    private readonly JsonText texts;
    private readonly JsonNumber numbers;
    private readonly IsoTime times;

    /// <summary>A fault sets it to 0, so that nothing more is read.</summary>
    private int end;
    private int position;
    private bool justOpened;
    private int lastTimeAt;
    private int lastTimeLength;
    private long lastUtcMs;

    public JsonReader(byte[] bytes, int length)
    {
        this.bytes = bytes;
        end = length;
        texts = new JsonText(bytes, length);
        numbers = new JsonNumber(bytes, length);
        times = new IsoTime(bytes, length);

        // Windows tools put a byte order mark first.
        position = length >= 3 && bytes[0] == 0xEF && bytes[1] == 0xBB && bytes[2] == 0xBF ? 3 : 0;
    }

    public string? Error { get; private set; }

    public int Position => position;

    /// <summary>The name that <see cref="NextMember"/> found.</summary>
    public string Name { get; private set; } = "";

    /// <summary>The last text was printable ASCII throughout.</summary>
    public bool TextWasPlain => texts.WasPlain;

    public void Fail(string cause)
    {
        if (Error != null)
        {
            return;
        }

        var line = 1;
        for (var i = 0; i < position && i < end; i++)
        {
            if (bytes[i] == '\n')
            {
                line++;
            }
        }

        Error = "Line " + line.ToString() + ": " + cause;
        end = 0;
    }

    /// <summary>Goes on at a value, or at the first member that is to be read.</summary>
    public void MoveTo(int start)
    {
        position = start;
        justOpened = true;
    }

    /// <summary>Moves past white space, and returns the byte that comes then; −1 at the end.</summary>
    public int SkipSpace()
    {
        while (position < end)
        {
            int letter = bytes[position];
            if (letter > ' ' || (letter != ' ' && letter != '\n' && letter != '\r' && letter != '\t'))
            {
                return letter;
            }

            // Indentation comes in runs.
            var at = position + 1;
            while (at < end && bytes[at] == ' ')
            {
                at++;
            }

            position = at;
        }

        return End;
    }

    public void Open(char bracket, string expected)
    {
        if (!TakeToken(bracket))
        {
            Fail("expected " + expected + ".");
        }

        justOpened = true;
    }

    public bool NextItem() => Next(']');

    public bool NextMember()
    {
        if (!Next('}'))
        {
            return false;
        }

        if (!TakeToken('"'))
        {
            Fail("expected a key in double quotes.");
            return false;
        }

        Name = RestOfText();
        if (!TakeToken(':'))
        {
            Fail("expected a colon after the key.");
            return false;
        }

        return true;
    }

    public void RequireEnd()
    {
        if (SkipSpace() != End)
        {
            Fail("there is more text after the JSON.");
        }
    }

    public bool TakeNull() => SkipSpace() == 'n' && TakeWord("null");

    public bool ReadFlag()
    {
        SkipSpace();
        var value = TakeWord("true");
        if (!value && !TakeWord("false"))
        {
            Fail(Name + " must be true or false.");
        }

        return value;
    }

    public string ReadText()
    {
        if (TakeToken('"'))
        {
            return RestOfText();
        }

        Fail(Name + " must be text in double quotes.");
        return "";
    }

    public long ReadTime()
    {
        if (SkipSpace() == '"' && TakePlainTime())
        {
            return lastUtcMs;
        }

        var problem = IsoTime.Read(ReadText(), out var utcMs);
        if (problem != null)
        {
            Fail(Name + ": " + problem);
        }

        return utcMs;
    }

    /// <summary>The number in units of 10^-decimals, rounded; one that is too large comes back huge, never wrapped.</summary>
    public long ReadNumber(int decimals)
    {
        var first = SkipSpace();
        if (first != End && numbers.TryRead(ref position, decimals, out var value))
        {
            return value;
        }

        Fail(Name + " must be a number" + (first == '"' ? ", without quotes." : "."));
        return 0;
    }

    public void SkipValue(int depth)
    {
        var first = SkipSpace();
        if (depth >= DeepestNesting)
        {
            Fail("the JSON is nested too deeply.");
        }
        else if (first is '{' or '[')
        {
            Open((char)first, "a value");
            while (first == '{' ? NextMember() : NextItem())
            {
                SkipValue(depth + 1);
            }
        }
        else if (first == '"')
        {
            ReadText();
        }
        else if (first is '-' or (>= '0' and <= '9'))
        {
            ReadNumber(0);
        }
        else if (!TakeWord("null") && !TakeWord("true") && !TakeWord("false"))
        {
            Fail("expected a value.");
        }
    }

    /// <summary>A sound time without escapes is read where it stands. Making a text of it first would double a schedule's cost.</summary>
    private bool TakePlainTime()
    {
        if (lastTimeLength == 0 || !ByteRuns.Repeat(bytes, end, position, lastTimeAt, lastTimeLength))
        {
            var at = position + 1;
            if (times.Read(ref at, out var utcMs) != null || at >= end || bytes[at] != '"')
            {
                return false;
            }

            lastTimeAt = position;
            lastTimeLength = at + 1 - position;
            lastUtcMs = utcMs;
        }

        position += lastTimeLength;
        return true;
    }

    private string RestOfText()
    {
        var text = texts.Read(ref position);
        if (texts.Problem != null)
        {
            Fail(texts.Problem);
        }

        return text;
    }

    private bool Next(char closing)
    {
        var first = justOpened;
        justOpened = false;
        var letter = SkipSpace();
        if (letter == closing || (letter == ',' && !first))
        {
            position++;
            return letter == ',';
        }

        if (letter == End || !first)
        {
            Fail(letter == End ? "the JSON ends too early." : "expected a comma or a closing bracket.");
            return false;
        }

        return true;
    }

    private bool TakeWord(string word)
    {
        for (var i = 0; i < word.Length; i++)
        {
            if (position + i >= end || bytes[position + i] != word[i])
            {
                return false;
            }
        }

        position += word.Length;
        return true;
    }

    private bool TakeToken(char wanted)
    {
        if ((position >= end || bytes[position] != wanted) && SkipSpace() != wanted)
        {
            return false;
        }

        position++;
        return true;
    }
}
