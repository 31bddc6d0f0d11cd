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

    public Point Point { get; } = point;

    public Role Role { get; } = point.Role;

    public bool IsSetpoint { get; } = point.Entry.IsSetpoint;

    /// <summary>In the role's units.</summary>
    public double Value { get; set; } = point.Entry.Value;

    public bool Due { get; set; }

    /// <summary>The writes to the adjoining registers, which can share its request.</summary>
    public RegisterWrite? Below { get; set; }

    public RegisterWrite? Above { get; set; }

    /// <summary>How often it has left.</summary>
    public int Sent { get; private set; }

    /// <summary>When the device last said yes.</summary>
    public long AcknowledgedMs { get; private set; } = Unknown.Wide;

    public int FailuresInARow { get; private set; }

    /// <summary>Puts its registers into a request; returns how many they are.</summary>
    public int Leave(int[] registers, int at)
    {
        var exponent = Point.ScaleFactor;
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
