using FcrController.Core;
using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>
/// A map's entry as found on a device, with the value that we believe. What makes the site safer counts at once, such as a lower limit
/// or a trip. What would allow more, and any change of a rating, needs a second reading.
/// </summary>
internal sealed class Point(MapEntry entry, int unit, int model, int modelAddress)
{
    private readonly bool isWide = entry.Registers > 1;
    private int rawRegisters;
    private int rawExponent;
    private double reading;
    private bool hasReading;

    /// <summary>The last two replies were alike, so another one like them changes nothing.</summary>
    private bool settled;

    public MapEntry Entry => entry;

    public Role Role { get; } = entry.Role;

    public int Unit => unit;

    /// <summary>The SunSpec model that it was found in; 0 for a fixed address.</summary>
    public int Model => model;

    /// <summary>The address of its model's ID register; 0 for a fixed address.</summary>
    public int ModelAddress => modelAddress;

    public int Address { get; } = modelAddress + entry.Address;

    public int EndAddress => Address + entry.Registers;

    public bool HasScaleFactor => entry.ScaleFactorAddress != MapEntry.NotGiven;

    public int ScaleFactorAddress => modelAddress + entry.ScaleFactorAddress;

    /// <summary>The read that brings its value or its scale factor; null if it is only written.</summary>
    public ReadBlock? Block { get; set; }

    public ScaleFactorRegister? Factor { get; set; }

    /// <summary>The device's next point in the same role.</summary>
    public Point? NextInRole { get; set; }

    /// <summary>False where the read brings only its scale factor.</summary>
    public bool ValueIsRead { get; init; }

    /// <summary>The newest read gave a value.</summary>
    public bool Known { get; private set; }

    /// <summary>Some read did. A limit or a condition stands at its last value while it is unknown.</summary>
    public bool EverKnown { get; private set; }

    /// <summary>Some value that we believed was above 0.</summary>
    public bool WasPositive { get; private set; }

    /// <summary>In the role's units and our sign.</summary>
    public double Value { get; private set; }

    /// <summary>What the read before the newest gave, in the same units.</summary>
    public double PreviousValue { get; private set; }

    /// <summary>The newest reading as the register has it.</summary>
    public double Counts { get; private set; }

    /// <summary>For a serial number.</summary>
    public string Text { get; private set; } = "";

    public int ScaleFactor => Factor == null ? 0 : Factor.Exponent;

    /// <summary>The size of one count in the role's units; 0 for a float, or while the scale factor is unknown.</summary>
    public double Resolution => entry.Type == RegisterType.Float32 ? 0 : SizeOf(1);

    /// <summary>The most that the register can say, in the role's units.</summary>
    public double Range => SizeOf(RegisterCodec.Largest(entry.Type));

    public long ReadAtMs => Block == null ? Unknown.Wide : Block.ReadAtMs;

    /// <summary>The number of the reply that its value comes from, among all of its device.</summary>
    public long Reply => Block == null ? 0 : Block.ReplyNumber;

    /// <summary>For a condition.</summary>
    public bool Holds { get; private set; }

    /// <summary>Takes its value from a reply whose scale factors are confirmed. False if nothing has changed.</summary>
    /// <param name="at">Where its first register is in the reply.</param>
    public bool Take(Transaction read, int at)
    {
        var registers = isWide ? (read.Register(at) << 16) | read.Register(at + 1) : read.Register(at);
        var factor = Factor;
        var exponent = factor == null ? 0 : factor.Exponent;
        var same = registers == rawRegisters && exponent == rawExponent;
        if (same && settled)
        {
            return false;
        }

        settled = same && hasReading;
        rawRegisters = registers;
        rawExponent = exponent;
        if (Role == Role.SerialNumber)
        {
            Text = RegisterText.SerialNumber(read, at, entry.Registers);
            Known = Text.Length > 0;
        }
        else if (TryDecode(read, at, exponent, out var counts))
        {
            Believe(counts, InUnits(counts, exponent));
        }
        else
        {
            Known = hasReading = false;
            settled = same;
        }

        return true;
    }

    public void Miss() => Known = settled = false;

    /// <summary>Whether it holds this value, as nearly as its register can.</summary>
    public bool Shows(double value) => Known && (Value == value || RegisterCodec.Abs(Value - value) <= (0.501 * Resolution) + 1e-3);

    /// <summary>Whether the reply, with that scale factor, gives the same value as before, and that is not 0.</summary>
    public bool KeepsItsValue(Transaction read, int at, int exponent) =>
        Value != 0 && TryDecode(read, at, exponent, out var counts) && RegisterCodec.Abs(InUnits(counts, exponent) - Value) <= Resolution;

    /// <summary>Without a scale factor the only value that is sure to mean what we intend is 0.</summary>
    public void Encode(double value, int[] registers, int at)
    {
        var exponent = ScaleFactor;
        var counts = exponent == Unknown.Value ? 0 : RegisterCodec.TimesTenTo(value / entry.Scale, -exponent);
        RegisterCodec.Encode(counts, entry.Type, entry.LowWordFirst, registers, at);
    }

    private bool TryDecode(Transaction read, int at, int exponent, out double counts)
    {
        var high = read.Register(isWide && entry.LowWordFirst ? at + 1 : at);
        var low = isWide ? read.Register(entry.LowWordFirst ? at : at + 1) : 0;
        return RegisterCodec.TryDecode(high, low, entry.Type, out counts)
            && exponent != Unknown.Value
            && !(counts == 0 && entry.ZeroIsUnknown && !Role.IsLiveLimit());
    }

    private double InUnits(double counts, int exponent) =>
        RegisterCodec.TimesTenTo((entry.Magnitude ? RegisterCodec.Abs(counts) : counts) * entry.Scale, exponent);

    private void Believe(double counts, double newReading)
    {
        var previousCounts = hasReading ? Counts : counts;
        var confirmed = hasReading && newReading == reading;
        PreviousValue = hasReading ? reading : newReading;
        reading = newReading;
        hasReading = true;
        Counts = counts;
        if (Role is Role.Power or Role.Frequency)
        {
            Value = reading;
        }
        else if (Role.IsRating() && !confirmed)
        {
            Known = EverKnown;
            return;
        }
        else if (Role.IsCondition())
        {
            Holds = Matches(counts) || (Role != Role.PowerReversed && Matches(previousCounts));
        }
        else
        {
            var waitsToRise = Role == Role.Voltage || Role.IsLiveLimit();
            Value = waitsToRise && PreviousValue < reading ? PreviousValue : reading;
        }

        WasPositive |= Value > 0;
        Known = EverKnown = true;
    }

    private double SizeOf(double counts) =>
        ScaleFactor == Unknown.Value ? 0 : RegisterCodec.TimesTenTo(counts * RegisterCodec.Abs(entry.Scale), ScaleFactor);

    private bool Matches(double counts)
    {
        var code = RegisterCodec.Round(counts);
        var listed = (code & entry.Bits) != 0;
        for (var i = 0; entry.Values != null && i < entry.Values.Length; i++)
        {
            listed |= entry.Values[i] == code;
        }

        return listed != entry.Unless;
    }
}
