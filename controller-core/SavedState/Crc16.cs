namespace FcrController.Core.SavedState;

/// <summary>CRC-16/MODBUS, for saved state and for frames on a serial line.</summary>
internal static class Crc16
{
    private static readonly int[] Table = MakeTable();

    /// <summary>Over bytes that end in their own CRC, low byte first, it gives 0.</summary>
    public static int Of(byte[] bytes, int count)
    {
        var table = Table;
        var crc = 0xFFFF;
        for (var i = 0; i < count; i++)
        {
            crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
        }

        return crc;
    }

    private static int[] MakeTable()
    {
        var table = new int[256];
        for (var value = 0; value < table.Length; value++)
        {
            var crc = value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }

            table[value] = crc;
        }

        return table;
    }
}
