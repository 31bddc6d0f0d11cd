namespace FcrController.Site.Messages;

/// <summary>
/// The keys of the last JSON message, as bytes and in their order. A board takes 16 instructions to turn one character into a byte,
/// and most of a record is keys.
/// </summary>
internal sealed class KeyMemory
{
    private const int MostKeys = 48;

    private readonly Key?[] keys = new Key[MostKeys];
    private int next;

    public void Rewind() => next = 0;

    /// <summary>The next key, as <c>,"name":</c>.</summary>
    public byte[] Next(string name)
    {
        var place = next++ % MostKeys;
        var key = keys[place];
        if (key == null || key.Name != name)
        {
            keys[place] = key = new Key(name, AsBytes(",\"" + name + "\":"));
        }

        return key.Text;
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

    private sealed class Key(string name, byte[] text)
    {
        public readonly string Name = name;
        public readonly byte[] Text = text;
    }
}
