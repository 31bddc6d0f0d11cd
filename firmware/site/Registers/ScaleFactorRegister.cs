using FcrController.Core;

namespace FcrController.Site.Registers;

/// <summary>A register with a power of ten. A wrong one is ten times the power, so a change counts only once it is confirmed.</summary>
internal sealed class ScaleFactorRegister(int address)
{
    /// <summary>A setpoint's factor that falls makes us write larger numbers, which is the dangerous way to be wrong.</summary>
    private const int FallingMs = 2_000;

    /// <summary>A blank reply has a factor of 0, and a starting device gives many of them. For a write it never counts.</summary>
    private const int BlankMs = 60_000;

    private const int NoRegister = -1;

    private int candidate = NoRegister;
    private long candidateSinceMs;

    /// <summary>A bit for each exponent that some reply has shown.</summary>
    private int exponentsSeen;

    public int Address => address;

    /// <summary>It scales a register that we write.</summary>
    public bool IsWritten { get; set; }

    /// <summary>The confirmed content of the register.</summary>
    public int Register = NoRegister;

    /// <summary>The confirmed power of ten, or <see cref="Unknown.Value"/>.</summary>
    public int Exponent = Unknown.Value;

    /// <summary>The newest reply showed another factor than the confirmed one.</summary>
    public bool InDoubt => candidate != NoRegister;

    /// <summary>Some reply has shown another factor than the first.</summary>
    public bool HasWavered { get; private set; }

    /// <summary>The newest reply shows the confirmed factor.</summary>
    public void Agree() => candidate = NoRegister;

    /// <summary>Weighs a reply that shows another factor. True if that is now the confirmed one.</summary>
    /// <param name="valueIsKept">The setpoint's register has changed with it, so that it still means the same power.</param>
    public bool Weigh(int register, bool replyIsBlank, bool valueIsKept, long nowMs)
    {
        var exponent = RegisterCodec.ScaleFactor(register);
        var repeated = register == candidate;
        if (!repeated)
        {
            candidate = register;
            candidateSinceMs = nowMs;
        }

        HasWavered |= Register != NoRegister;
        var confirmed = Register == NoRegister || IsConfirmed(exponent, repeated, replyIsBlank, valueIsKept, nowMs - candidateSinceMs);
        exponentsSeen |= replyIsBlank ? 0 : Bit(exponent);
        if (confirmed)
        {
            Register = register;
            Exponent = exponent;
            candidate = NoRegister;
        }

        return confirmed;
    }

    private static int Bit(int exponent) => exponent == Unknown.Value ? 1 << 30 : 1 << (exponent + 10);

    private bool IsConfirmed(int exponent, bool repeated, bool replyIsBlank, bool valueIsKept, long seenForMs)
    {
        if (replyIsBlank)
        {
            return !IsWritten && seenForMs >= BlankMs;
        }

        if (!IsWritten)
        {
            // Some meters choose a factor for each reading, and never show the same one twice in a row.
            return (exponentsSeen & Bit(exponent)) != 0;
        }

        var falls = exponent != Unknown.Value && Exponent != Unknown.Value && exponent < Exponent;
        return repeated && (!falls || valueIsKept || seenForMs >= FallingMs);
    }
}
