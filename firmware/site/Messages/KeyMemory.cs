namespace FcrController.Site.Messages;

/// <summary>
/// The keys of the last JSON message, as bytes and in their order. A board takes 16 instructions to turn one character into a byte,
/// and most of a record is keys.
/// </summary>
internal sealed class KeyMemory
{
    private const int MostKeys = 48;

    private readonly string?[] names = new string[MostKeys];
    private readonly byte[][] texts = new byte[MostKeys][];
    private int next;

    public void Rewind() => next = 0;

    /// <summary>The next key, as <c>,"name":</c>.</summary>
    public byte[] Next(string name)
    {
        var place = next++ % MostKeys;
        if (names[place] != name)
        {
            names[place] = name;
            texts[place] = AsBytes(",\"" + name + "\":");
        }

        return texts[place];
    }

    private static byte[] AsBytes(string ascii)
    {
        var bytes = new byte[ascii.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)ascii[i];
        }

        return bytes;
    }
}
