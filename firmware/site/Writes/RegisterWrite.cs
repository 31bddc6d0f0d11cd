using FcrController.Core;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Site.Writes;

/// <summary>One register that we write: what we want there, and what the device has answered on this connection.</summary>
internal sealed class RegisterWrite(Point point)
{
    /// <summary>One failure is retried at once; two in a row are a fault.</summary>
    public const int FailuresUntilRefused = 2;

    private readonly int width = point.Entry.Registers;
    private readonly int[] encoded = new int[2];
    private double encodedValue;
    private int encodedExponent = int.MaxValue;

    public readonly Point Point = point;

    public readonly Role Role = point.Role;

    public readonly bool IsSetpoint = point.Entry.IsSetpoint;

    /// <summary>In the role's units.</summary>
    public double Value = point.Entry.Value;

    public bool Due;

    /// <summary>The writes to the adjoining registers, which can share its request.</summary>
    public RegisterWrite? Below;

    public RegisterWrite? Above;

    /// <summary>How often it has left.</summary>
    public int Sent;

    /// <summary>When the device last said yes.</summary>
    public long AcknowledgedMs = Unknown.Wide;

    public int FailuresInARow;

    /// <summary>Puts its registers into a request; returns how many they are.</summary>
    public int Leave(int[] registers, int at)
    {
        var exponent = Point.Factor == null ? 0 : Point.Factor.Exponent;
        if (Value != encodedValue || exponent != encodedExponent)
        {
            Point.Encode(Value, encoded, 0);
            encodedValue = Value;
            encodedExponent = exponent;
        }

        Due = false;
        Sent++;
        registers[at] = encoded[0];
        registers[at + 1] = encoded[1];
        return width;
    }

    public void Finish(int outcome, long nowMs)
    {
        if (outcome == Outcome.Done)
        {
            FailuresInARow = 0;
            AcknowledgedMs = nowMs;
        }
        else
        {
            FailuresInARow++;
        }
    }
}
