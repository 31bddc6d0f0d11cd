namespace FcrController.Site.Modbus;

/// <summary>The MBAP header: transaction, protocol 0, length of what follows, unit.</summary>
internal sealed class TcpFraming() : Framing(HeaderBytes)
{
    private const int HeaderBytes = 7;

    public override int PduLength => Length - HeaderBytes;

    public override int TransactionId => (Incoming[0] << 8) | Incoming[1];

    protected override int KnownLength
    {
        get
        {
            var header = Incoming;
            return Count < HeaderBytes ? HeaderBytes
                : (header[2] | header[3] | header[4]) != 0 || header[5] is < 2 or > 254 ? Unframeable
                : 6 + header[5];
        }
    }

    /// <summary>The protocol's number and the high byte of the length are always 0, and are never written.</summary>
    public override int Wrap(int transactionId, int unit, int pduLength)
    {
        var header = Outgoing;
        header[0] = (byte)(transactionId >> 8);
        header[1] = (byte)(transactionId & 0xFF);
        header[5] = (byte)(pduLength + 1);
        header[6] = (byte)unit;
        return HeaderBytes + pduLength;
    }
}
