using FcrController.Core;

namespace FcrController.Site.Registers;

/// <summary>Numbers to and from registers. No NaN gets in, no unsigned type is used, and nothing wraps.</summary>
internal static class RegisterCodec
{
    private const int WidestScaleFactor = 10;
    private const long TwoTo32 = 0x1_0000_0000;
    private const int FloatHiddenBit = 1 << 23;

    /// <summary>The bias of the exponent, and the 23 places of the fraction.</summary>
    private const int FloatExponentOffset = 127 + 23;

    /// <summary>False for SunSpec's "not implemented" markers, which most other devices use too, and for NaN and infinity.</summary>
    /// <param name="low">Not used by a type of one register.</param>
    public static bool TryDecode(int high, int low, RegisterType type, out double counts)
    {
        if (type is RegisterType.Int16 or RegisterType.UInt16)
        {
            counts = type == RegisterType.Int16 ? Signed(high) : high;
            return high != (type == RegisterType.Int16 ? 0x8000 : 0xFFFF);
        }

        if (type == RegisterType.Float32)
        {
            return TryDecodeFloat(high, low, out counts);
        }

        var whole = ((long)(type == RegisterType.Int32 ? Signed(high) : high) * 0x10000) + low;
        counts = whole;
        return whole != (type == RegisterType.Int32 ? int.MinValue : TwoTo32 - 1);
    }

    /// <summary>Rounds, and stops at the largest value that is not a marker.</summary>
    public static void Encode(double counts, RegisterType type, bool lowWordFirst, int[] registers, int at)
    {
        var largest = Largest(type);
        var lowest = type is RegisterType.UInt16 or RegisterType.UInt32 ? 0 : -largest;
        var inRange = counts > largest ? largest : counts < lowest ? lowest : counts;
        var bits = type == RegisterType.Float32 ? FloatBits(inRange) : Round(inRange);
        if (type is RegisterType.Int16 or RegisterType.UInt16)
        {
            registers[at] = (int)(bits & 0xFFFF);
            return;
        }

        registers[lowWordFirst ? at + 1 : at] = (int)((bits >> 16) & 0xFFFF);
        registers[lowWordFirst ? at : at + 1] = (int)(bits & 0xFFFF);
    }

    public static double Largest(RegisterType type) => type switch
    {
        RegisterType.Int16 => 0x7FFF,
        RegisterType.UInt16 => 0xFFFE,
        RegisterType.Int32 => int.MaxValue,
        RegisterType.UInt32 => TwoTo32 - 2,
        _ => 1e30,
    };

    /// <summary>The power of ten in a SunSpec scale factor register, or <see cref="Unknown.Value"/>.</summary>
    public static int ScaleFactor(int register) => Whole.Abs(Signed(register)) <= WidestScaleFactor ? Signed(register) : Unknown.Value;

    /// <summary>Divides for a negative exponent, since 0.001 is not exact and 1000 is.</summary>
    public static double TimesTenTo(double value, int exponent)
    {
        var power = 1.0;
        for (var i = Whole.Abs(exponent); i > 0; i--)
        {
            power *= 10;
        }

        return exponent < 0 ? value / power : value * power;
    }

    public static double Abs(double value) => value < 0 ? -value : value;

    /// <summary>Halves go away from zero. Clamps first, because runtimes differ on a conversion that is out of range.</summary>
    public static long Round(double value) => value < 0 ? -Round(-value) : (long)((value > 1e18 ? 1e18 : value) + 0.5);

    private static int Signed(int word) => word >= 0x8000 ? word - 0x10000 : word;

    private static bool TryDecodeFloat(int high, int low, out double value)
    {
        var exponent = (high >> 7) & 0xFF;
        value = 0;
        if (exponent is 0 or 0xFF)
        {
            return exponent == 0; // A subnormal is zero to any meter.
        }

        value = FloatHiddenBit | ((high & 0x7F) << 16) | low;
        for (var places = Whole.Abs(exponent - FloatExponentOffset); places > 0; places -= 30)
        {
            double power = 1 << Whole.Min(places, 30);
            value *= exponent < FloatExponentOffset ? 1 / power : power;
        }

        value *= high >= 0x8000 ? -1 : 1;
        return true;
    }

    private static long FloatBits(double value)
    {
        var size = Abs(value);
        if (size < 1e-30)
        {
            return 0;
        }

        long exponent = FloatExponentOffset;
        for (; size >= 2.0 * FloatHiddenBit; exponent++)
        {
            size *= 0.5;
        }

        for (; size < FloatHiddenBit; exponent--)
        {
            size *= 2;
        }

        // Adding lets a fraction that rounds up carry into the exponent.
        return (value < 0 ? TwoTo32 / 2 : 0) + (exponent << 23) + Round(size) - FloatHiddenBit;
    }
}
