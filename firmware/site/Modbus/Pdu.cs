namespace FcrController.Site.Modbus;

/// <summary>The numbers of the Modbus application protocol that we use, and its big-endian words.</summary>
internal static class Pdu
{
    public const int ReadHolding = 3;
    public const int ReadInput = 4;
    public const int WriteSingle = 6;
    public const int WriteMultiple = 16;
    public const int ExceptionFlag = 0x80;

    public const int MostRead = 125;
    public const int MostWritten = 123;
    public const int AddressSpace = 0x10000;

    public static bool IsRead(int function) => function is ReadHolding or ReadInput;

    public static int Word(byte[] bytes, int at) => (bytes[at] << 8) | bytes[at + 1];

    /// <summary>Writes a byte count and that many bytes of registers; returns the bytes taken in all.</summary>
    public static int PutRegisters(byte[] bytes, int at, int[] values, int count)
    {
        bytes[at] = (byte)(2 * count);
        for (var i = 0; i < count; i++)
        {
            var value = values[i];
            bytes[++at] = (byte)((value >> 8) & 0xFF);
            bytes[++at] = (byte)(value & 0xFF);
        }

        return 1 + (2 * count);
    }

    /// <summary>Reads the registers that follow a byte count.</summary>
    public static void GetRegisters(byte[] bytes, int at, int[] values, int count)
    {
        for (var i = 0; i < count; i++)
        {
            values[i] = Word(bytes, at + 1 + (2 * i));
        }
    }
}
