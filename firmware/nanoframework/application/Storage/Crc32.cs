namespace FcrController.Board.Storage;

/// <summary>The CRC-32 of zip and Ethernet, without unsigned arithmetic.</summary>
internal static class Crc32
{
    /// <summary>0xEDB88320.</summary>
    private const int Polynomial = -0x1247_7CE0;

    private static readonly int[] Table = MakeTable();

    public static int Of(byte[] bytes, int count)
    {
        var crc = -1;
        for (var i = 0; i < count; i++)
        {
            crc = Table[(crc ^ bytes[i]) & 0xFF] ^ ((crc >> 8) & 0xFF_FFFF);
        }

        return ~crc;
    }

    private static int[] MakeTable()
    {
        var table = new int[256];
        for (var i = 0; i < table.Length; i++)
        {
            var crc = i;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = ((crc >> 1) & int.MaxValue) ^ ((crc & 1) * Polynomial);
            }

            table[i] = crc;
        }

        return table;
    }
}
