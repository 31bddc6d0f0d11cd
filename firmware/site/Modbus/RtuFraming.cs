using FcrController.Core.SavedState;

namespace FcrController.Site.Modbus;

/// <summary>
/// Unit, PDU, CRC. The length comes from the function and not from the silence between frames, which USB adapters
/// and device servers do not preserve.
/// </summary>
internal sealed class RtuFraming(bool receivesRequests) : Framing(pduOffset: 1)
{
    private const int CrcBytes = 2;

    public override int PduLength => Count - 1 - CrcBytes;

    public override int TransactionId => 0;

    protected override int KnownLength => Count < 3 ? 3 : receivesRequests ? RequestLength : ReplyLength;

    protected override bool Intact => Crc16.Of(Incoming, Count) == 0;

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

    public override int Wrap(int transactionId, int unit, int pduLength)
    {
        Outgoing[0] = (byte)unit;
        var crc = Crc16.Of(Outgoing, 1 + pduLength);
        Outgoing[1 + pduLength] = (byte)(crc & 0xFF);
        Outgoing[2 + pduLength] = (byte)(crc >> 8);
        return 1 + pduLength + CrcBytes;
    }
}
