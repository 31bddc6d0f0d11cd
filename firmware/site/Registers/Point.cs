using FcrController.Core;
using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>
/// A map's entry as found on a device, with the value that we believe. What makes the site safer counts at once, such as a lower limit
/// or a trip. What would allow more, any change of a rating, and a point that the device lacked so far need a second reading.
/// </summary>
internal sealed class Point(MapEntry entry, int unit, int model, int modelAddress)
{
    private readonly bool isWide = entry.Registers > 1;
    private readonly bool waitsToRise = entry.Role == Role.Voltage || entry.Role.IsLiveLimit();
    private readonly bool isNameplate = entry.Role.IsNameplate();
    private readonly bool isCondition = entry.Role.IsCondition();
    private readonly bool zeroIsUnknown = entry.ZeroIsUnknown && !entry.Role.IsLiveLimit();
    private double reading;
    private bool hasReading;

    public readonly MapEntry Entry = entry;

    public readonly Role Role = entry.Role;

    public int Unit => unit;

    /// <summary>The SunSpec model that it was found in; 0 for a fixed address.</summary>
    public int Model => model;

    /// <summary>The address of its model's ID register; 0 for a fixed address.</summary>
    public int ModelAddress => modelAddress;

    public readonly int Address = modelAddress + entry.Address;

    public int EndAddress => Address + Entry.Registers;

    public bool HasScaleFactor => Entry.ScaleFactorAddress != MapEntry.NotGiven;

    public int ScaleFactorAddress => modelAddress + Entry.ScaleFactorAddress;

    /// <summary>The read that brings its value or its scale factor; null if it is only written.</summary>
    public ReadBlock? Block;

    public ScaleFactorRegister? Factor;

    /// <summary>The device's next point in the same role.</summary>
    public Point? NextInRole;

    /// <summary>False where the read brings only its scale factor.</summary>
    public bool ValueIsRead { get; init; }

    /// <summary>The newest read gave a value.</summary>
    public bool Known;

    /// <summary>Some read did. A limit or a condition stands at its last value while it is unknown.</summary>
    public bool EverKnown;

    /// <summary>Some value that we believed was above 0.</summary>
    public bool WasPositive;

    /// <summary>In the role's units and our sign.</summary>
    public double Value;

    /// <summary>What the read before the newest gave, in the same units; the largest number if it gave nothing.</summary>
    public double PreviousValue;

    /// <summary>The newest reading as the register has it.</summary>
    public double Counts;

    /// <summary>For a serial number.</summary>
    public string Text { get; private set; } = "";

    public int ScaleFactor => Factor == null ? 0 : Factor.Exponent;

    /// <summary>The size of one count in the role's units; 0 for a float, or while the scale factor is unknown.</summary>
    public double Resolution => Entry.Type == RegisterType.Float32 ? 0 : SizeOf(1);

    /// <summary>The most that the register can say, in the role's units.</summary>
    public double Range => SizeOf(RegisterCodec.Largest(Entry.Type));

    public long ReadAtMs => Block == null ? Unknown.Wide : Block.ReadAtMs;

    /// <summary>The number of the reply that its value comes from, among all of its device.</summary>
    public long Reply => Block == null ? 0 : Block.ReplyNumber;

    /// <summary>For a condition.</summary>
    public bool Holds;

    /// <summary>Takes its value from a reply whose scale factors are confirmed.</summary>
    /// <param name="at">Where its first register is in the reply.</param>
    /// <returns>False if a second reading like this one would change what is believed.</returns>
    public bool Take(Transaction read, int at)
    {
        var exponent = Factor == null ? 0 : Factor.Exponent;
        if (Role == Role.SerialNumber)
        {
            Text = RegisterText.SerialNumber(read, at, Entry.Registers);
            Known = Text.Length > 0;
            return true;
        }

        if (!TryDecode(read, at, exponent, out var counts))
        {
            Known = hasReading = false;
            return true;
        }

        return Believe(counts, InUnits(counts, exponent));
    }

    public void Miss() => Known = false;

    /// <summary>Whether it holds this value, as nearly as its register can.</summary>
    public bool Shows(double value) => Known && (Value == value || RegisterCodec.Abs(Value - value) <= (0.501 * Resolution) + 1e-3);

    /// <summary>Whether the reply, with that scale factor, gives the same value as before, and that is not 0.</summary>
    public bool KeepsItsValue(Transaction read, int at, int exponent) =>
        Value != 0 && TryDecode(read, at, exponent, out var counts) && RegisterCodec.Abs(InUnits(counts, exponent) - Value) <= Resolution;

    /// <summary>Without a scale factor the only value that is sure to mean what we intend is 0.</summary>
    public void Encode(double value, int[] registers, int at)
    {
        var exponent = ScaleFactor;
        var counts = exponent == Unknown.Value ? 0 : RegisterCodec.TimesTenTo(value / Entry.Scale, -exponent);
        RegisterCodec.Encode(counts, Entry.Type, Entry.LowWordFirst, registers, at);
    }

    private bool TryDecode(Transaction read, int at, int exponent, out double counts)
    {
        var first = read.Register(at);
        var second = isWide ? read.Register(at + 1) : 0;
        var decoded = isWide && Entry.LowWordFirst
            ? RegisterCodec.TryDecode(second, first, Entry.Type, out counts)
            : RegisterCodec.TryDecode(first, second, Entry.Type, out counts);
        return decoded && exponent != Unknown.Value && !(zeroIsUnknown && counts == 0);
    }

    private double InUnits(double counts, int exponent)
    {
        var value = (Entry.Magnitude ? RegisterCodec.Abs(counts) : counts) * Entry.Scale;
        return exponent == 0 ? value : RegisterCodec.TimesTenTo(value, exponent);
    }

    private bool Believe(double counts, double newReading)
    {
        var repeated = hasReading && newReading == reading;
        var appears = !hasReading && !EverKnown && Block is { Reads: > 0 };
        var previousCounts = hasReading ? Counts : counts;
        PreviousValue = hasReading ? reading : double.MaxValue;
        reading = newReading;
        hasReading = true;
        Counts = counts;
        if ((isNameplate && !repeated) || appears)
        {
            Known = EverKnown;
            return false;
        }

        Value = waitsToRise && PreviousValue < reading ? PreviousValue : reading;
        WasPositive |= Value > 0;
        Known = EverKnown = true;
        if (isCondition)
        {
            Holds = Matches(counts) || (Role != Role.PowerReversed && Matches(previousCounts));
        }

        // The gauge compares a SoC with the reading before it, as a condition and a limit do themselves.
        return repeated || (Value == reading && !isCondition && Role is not (Role.Soc or Role.Energy) && !waitsToRise);
    }

    private double SizeOf(double counts) =>
        ScaleFactor == Unknown.Value ? 0 : RegisterCodec.TimesTenTo(counts * RegisterCodec.Abs(Entry.Scale), ScaleFactor);

    private bool Matches(double counts)
    {
        var code = RegisterCodec.Round(counts);
        var listed = (code & Entry.Bits) != 0;
        for (var i = 0; Entry.Values != null && i < Entry.Values.Length; i++)
        {
            listed |= Entry.Values[i] == code;
        }

        return listed != Entry.Unless;
    }
}
