using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>One JSON object with known keys. A key that is unknown or given twice is a fault; one set to null counts as left out.</summary>
internal sealed class JsonFields
{
    private const int LargestPowerW = 2_000_000_000;
    private const int LongestMs = 2_000_000_000;

    private readonly JsonReader reader;
    private readonly string[] keys;
    private int seen;
    private int given;

    /// <param name="keys">The required ones first.</param>
    public JsonFields(JsonReader reader, string[] keys)
    {
        this.reader = reader;
        this.keys = keys;
        reader.Open('{', "an object in { }");
    }

    private string Key => reader.Name;

    public bool Is(string key) => reader.Name == key;

    /// <summary>Moves to the next value. At the end, checks that the first <paramref name="required"/> keys had one.</summary>
    public bool Next(int required)
    {
        while (reader.NextMember())
        {
            var place = PlaceOf(reader.Name, keys);
            var bit = place < 0 ? 0 : 1 << place;
            if ((bit & ~seen) == 0)
            {
                reader.Fail(place < 0 ? "unknown key '" + Key + "'; the keys are " + Listed(keys) + "." : Key + " is given twice.");
                return false;
            }

            seen |= bit;
            if (!reader.TakeNull())
            {
                given |= bit;
                return true;
            }
        }

        var missing = ~given & ((1 << required) - 1);
        for (var place = 0; missing != 0; place++, missing >>= 1)
        {
            if ((missing & 1) != 0)
            {
                reader.Fail(keys[place] + " is missing.");
            }
        }

        return false;
    }

    public long ReadTime() => reader.ReadTime();

    public int ReadMegawattsAsW() => ReadWithin(Scaled.Millionths, LargestPowerW);

    public int ReadSecondsAsMs() => ReadWithin(Scaled.Thousandths, LongestMs);

    /// <summary>The place of the text among the words.</summary>
    public int ReadChoice(string[] words)
    {
        var place = PlaceOf(reader.ReadText(), words);
        if (place < 0)
        {
            reader.Fail(reader.Name + " must be one of " + Listed(words) + ".");
        }

        return Whole.Max(place, 0);
    }

    private static int PlaceOf(string word, string[] words)
    {
        for (var place = 0; place < words.Length; place++)
        {
            if (words[place] == word)
            {
                return place;
            }
        }

        return -1;
    }

    private static string Listed(string[] words)
    {
        var text = words[0];
        for (var i = 1; i < words.Length; i++)
        {
            text += ", " + words[i];
        }

        return text;
    }

    private int ReadWithin(int decimals, int largest)
    {
        var value = reader.ReadNumber(decimals);
        if (Whole.Abs(value) > largest)
        {
            reader.Fail(reader.Name + " is far too large.");
            return 0;
        }

        return (int)value;
    }
}
