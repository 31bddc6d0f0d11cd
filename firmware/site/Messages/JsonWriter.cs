using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>Appends JSON to a buffer. A name of null is for a value that stands alone or in a list. What is unknown becomes null.</summary>
internal readonly struct JsonWriter(MessageBuffer buffer)
{
    private const string HexDigits = "0123456789abcdef";

    public JsonWriter Open(string? name = null) => Name(name).Put('{');

    public JsonWriter Close() => Put('}');

    public JsonWriter OpenList(string? name) => Name(name).Put('[');

    public JsonWriter CloseList() => Put(']');

    public JsonWriter Null(string name) => Name(name).Put("null");

    public JsonWriter Flag(string name, bool value) => Name(name).Put(value ? "true" : "false");

    public JsonWriter Megawatts(string name, int powerW) => Number(name, Scaled.Widen(powerW), Scaled.Millionths);

    public JsonWriter MegawattHours(string name, long energyJ) => Number(name, Scaled.WattHours(energyJ), Scaled.Millionths);

    /// <summary>The value counts 10^-decimals.</summary>
    public JsonWriter Number(string name, long scaled, int decimals = 0)
    {
        if (scaled == Unknown.Wide)
        {
            return Null(name);
        }

        buffer.PutKey(name);
        buffer.PutNumber(scaled, decimals);
        return this;
    }

    public JsonWriter Time(string name, long utcMs)
    {
        if (utcMs == Unknown.Wide)
        {
            return Null(name);
        }

        Name(name).Put('"');
        buffer.PutTime(utcMs);
        return Put('"');
    }

    /// <summary>All but plain ASCII is escaped, and markup too, so the text stays text wherever the JSON is pasted.</summary>
    public JsonWriter Text(string name, string? text)
    {
        if (text == null)
        {
            return Null(name);
        }

        Name(name).Put('"');
        var plainFrom = 0;
        for (int i = 0, length = text.Length; i < length; i++)
        {
            var letter = text[i];
            if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\' || letter == '<' || letter == '>')
            {
                buffer.Put(text, plainFrom, i);
                PutEscaped(letter);
                plainFrom = i + 1;
            }
        }

        buffer.Put(text, plainFrom, text.Length);
        return Put('"');
    }

    private void PutEscaped(char letter)
    {
        buffer.Put('\\');
        if (letter is '"' or '\\')
        {
            buffer.Put(letter);
            return;
        }

        buffer.Put('u');
        for (var shift = 12; shift >= 0; shift -= 4)
        {
            buffer.Put(HexDigits[(letter >> shift) & 15]);
        }
    }

    private JsonWriter Name(string? name)
    {
        buffer.PutKey(name);
        return this;
    }

    private JsonWriter Put(char letter)
    {
        buffer.Put(letter);
        return this;
    }

    private JsonWriter Put(string ascii)
    {
        buffer.Put(ascii);
        return this;
    }
}
