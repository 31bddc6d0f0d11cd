namespace FcrController.Site.Modbus;

/// <summary>
/// Unit, PDU, CRC. The length comes from the function and not from the silence between frames, which USB adapters
/// and device servers do not preserve.
/// </summary>
internal sealed class RtuFraming(bool receivesRequests) : Framing(pduOffset: 1)
{
    private const int CrcBytes = 2;

    private static readonly int[] CrcTable = MakeCrcTable();

    public override int PduLength => Count - 1 - CrcBytes;

    public override int TransactionId => 0;

    protected override int KnownLength => Count < 3 ? 3 : receivesRequests ? RequestLength : ReplyLength;

    protected override bool Intact => Crc16(Incoming, Count) == 0;

    private int RequestLength => Incoming[1] switch
    {
        Pdu.WriteMultiple => Count < 7 ? 7 : 7 + Incoming[6] + CrcBytes,
        >= 1 and <= Pdu.WriteSingle => 6 + CrcBytes,
        _ => Unframeable,
    };

    private int ReplyLength => Incoming[1] switch
    {
        Pdu.ReadHolding or Pdu.ReadInput => 3 + Incoming[2] + CrcBytes,
        Pdu.WriteSingle or Pdu.WriteMultiple => 6 + CrcBytes,
        > Pdu.ExceptionFlag => 3 + CrcBytes,
        _ => Unframeable,
    };

    /// <summary>CRC-16/MODBUS. Over bytes that end in their own CRC, low byte first, it gives 0.</summary>
    public static int Crc16(byte[] bytes, int count)
    {
        var table = CrcTable;
        var crc = 0xFFFF;
        for (var i = 0; i < count; i++)
        {
            crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
        }

        return crc;
    }

    public override int Wrap(int transactionId, int unit, int pduLength)
    {
        Outgoing[0] = (byte)unit;
        var crc = Crc16(Outgoing, 1 + pduLength);
        Outgoing[1 + pduLength] = (byte)(crc & 0xFF);
        Outgoing[2 + pduLength] = (byte)(crc >> 8);
        return 1 + pduLength + CrcBytes;
    }

    private static int[] MakeCrcTable()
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
