namespace FcrController.Site.Modbus;

/// <summary>One request of a client and, for a read, the registers that came back.</summary>
internal sealed class Transaction
{
    public int Unit;

    public int Function;

    public int Address;

    public int Count;

    /// <summary>The registers to write, 0 to 65535 each.</summary>
    public readonly int[] Values = new int[Pdu.MostRead];

    /// <summary>The reply to a read, and where its registers begin.</summary>
    public byte[] Frame = new byte[0];

    public int FirstRegisterAt;

    /// <summary>
    /// A register that was read, counted from the first. It is taken from the frame itself, so that those that nobody wants
    /// cost nothing, and is there only until the driver has completed the transaction.
    /// </summary>
    public int Register(int index)
    {
        var at = FirstRegisterAt + index + index;
        return (Frame[at] << 8) | Frame[at + 1];
    }

    public void Set(int unit, int function, int address, int count)
    {
        Unit = unit;
        Function = function;
        Address = address;
        Count = count;
    }

    /// <summary>Returns the length of the PDU.</summary>
    public int EncodeRequest(byte[] frame, int at)
    {
        frame[at] = (byte)Function;
        var second = SecondWord;
        frame[at + 1] = (byte)(Address >> 8);
        frame[at + 2] = (byte)(Address & 0xFF);
        frame[at + 3] = (byte)(second >> 8);
        frame[at + 4] = (byte)(second & 0xFF);
        return Function == Pdu.WriteMultiple ? 5 + Pdu.PutRegisters(frame, at + 5, Values, Count) : 5;
    }

    /// <summary>Returns the <see cref="Outcome"/>. A PDU that is not the answer to this very request counts as none.</summary>
    public int DecodeReply(byte[] frame, int at, int length)
    {
        if (length == 2 && frame[at] == (Function | Pdu.ExceptionFlag) && frame[at + 1] != 0)
        {
            return frame[at + 1];
        }

        if (frame[at] != Function)
        {
            return Outcome.NoAnswer;
        }

        if (Function > Pdu.ReadInput)
        {
            return length == 5 && Pdu.Word(frame, at + 1) == Address && Pdu.Word(frame, at + 3) == SecondWord
                ? Outcome.Done
                : Outcome.NoAnswer;
        }

        if (length != 2 + (2 * Count) || frame[at + 1] != 2 * Count)
        {
            return Outcome.NoAnswer;
        }

        Frame = frame;
        FirstRegisterAt = at + 2;
        return Outcome.Done;
    }

    private int SecondWord => Function == Pdu.WriteSingle ? Values[0] : Count;
}
