using System.Text;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Bench.Devices;

/// <summary>One unit's registers. Its coding of numbers is .NET's, not the controller's, so each checks the other.</summary>
internal sealed class RegisterTable(int unit)
{
    private readonly ushort[] words = new ushort[Pdu.AddressSpace];
    private readonly bool[] readable = new bool[Pdu.AddressSpace];
    private readonly bool[] writable = new bool[Pdu.AddressSpace];
    private readonly HashSet<int> headers = [];
    private ushort[]? keptCopy;

    public int Unit => unit;

    public void Declare(int address, int count, bool canWrite = false)
    {
        readable.AsSpan(address, count).Fill(true);
        if (canWrite)
        {
            writable.AsSpan(address, count).Fill(true);
        }
    }

    public bool Holds(int address, int count, bool forWriting) =>
        !(forWriting ? writable : readable).AsSpan(address, count).Contains(false);

    /// <summary>Whether it is SunSpec's marker, or a model's ID or length.</summary>
    public bool IsHeader(int address) => headers.Contains(address);

    /// <summary>Keeps the registers as they are now, like a gateway's cache.</summary>
    public void KeepCopy() => words.CopyTo(keptCopy ??= new ushort[Pdu.AddressSpace], 0);

    public void CopyTo(int address, int count, int[] values, bool fromKeptCopy)
    {
        var source = (fromKeptCopy ? keptCopy : words).AsSpan(address, count);
        var target = values.AsSpan(0, source.Length);
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = source[i];
        }
    }

    /// <summary>Puts zeros into a reply that starts at this address, but for the headers.</summary>
    public void BlankBodies(int address, Span<int> reply)
    {
        reply.Clear();
        foreach (var header in headers)
        {
            if (header >= address && header < address + reply.Length)
            {
                reply[header - address] = words[header];
            }
        }
    }

    public void CopyFrom(int address, int count, int[] values)
    {
        for (var i = 0; i < count; i++)
        {
            words[address + i] = (ushort)values[i];
        }
    }

    /// <summary>NaN becomes the type's "not implemented" marker; a number too big for the type stops at its end.</summary>
    public void Put(int address, double counts, RegisterType type = RegisterType.UInt16, bool lowWordFirst = false)
    {
        var known = !double.IsNaN(counts);
        var whole = Math.Round(counts);
        var bits = type switch
        {
            RegisterType.Int16 => known ? (uint)(int)Math.Clamp(whole, -short.MaxValue, short.MaxValue) : 0x8000,
            RegisterType.UInt16 => known ? (uint)Math.Clamp(whole, 0, ushort.MaxValue - 1) : 0xFFFF,
            RegisterType.Int32 => known ? (uint)(int)Math.Clamp(whole, -int.MaxValue, int.MaxValue) : 0x8000_0000,
            RegisterType.UInt32 => known ? (uint)Math.Clamp(whole, 0, uint.MaxValue - 1) : uint.MaxValue,
            _ => BitConverter.SingleToUInt32Bits((float)counts),
        };
        var wide = type is not (RegisterType.Int16 or RegisterType.UInt16);
        words[address + (wide && !lowWordFirst ? 1 : 0)] = (ushort)bits;
        if (wide)
        {
            words[address + (lowWordFirst ? 1 : 0)] = (ushort)(bits >> 16);
        }
    }

    public double Get(int address, RegisterType type = RegisterType.UInt16, bool lowWordFirst = false)
    {
        if (type is RegisterType.Int16 or RegisterType.UInt16)
        {
            return type == RegisterType.Int16 ? (short)words[address] : words[address];
        }

        var bits = ((uint)words[address + (lowWordFirst ? 1 : 0)] << 16) | words[address + (lowWordFirst ? 0 : 1)];
        return type == RegisterType.Int32 ? (int)bits : type == RegisterType.UInt32 ? bits : (double)BitConverter.UInt32BitsToSingle(bits);
    }

    /// <summary>Lays out a SunSpec chain, all "not implemented" but for model 1, and returns the address of each model.</summary>
    public Dictionary<(int Id, int Instance), int> LaySunSpec(
        int baseAddress, string model, string serial, IEnumerable<(int Id, int Length)> models)
    {
        var addresses = new Dictionary<(int Id, int Instance), int>();
        PutText(baseAddress, 2, "SunS");
        headers.UnionWith([baseAddress, baseAddress + 1]);
        var at = baseAddress + 2;
        foreach (var (id, length) in models.Prepend((1, 66)).Append((0xFFFF, 0)))
        {
            addresses[(id, addresses.Keys.Count(earlier => earlier.Id == id))] = at;
            headers.UnionWith([at, at + 1]);
            words[at] = (ushort)id;
            words[at + 1] = (ushort)length;
            words.AsSpan(at + 2, length).Fill(0xFFFF);
            at += 2 + length;
        }

        Declare(baseAddress, at - baseAddress);
        var common = addresses[(1, 0)];
        PutText(common + 2, 16, "FcrController");
        PutText(common + 18, 24, model);
        PutText(common + 42, 8, "1");
        PutText(common + 50, 16, serial);
        return addresses;
    }

    public void PutText(int address, int count, string text)
    {
        var bytes = Encoding.ASCII.GetBytes(text.PadRight(2 * count, '\0'));
        for (var i = 0; i < count; i++)
        {
            words[address + i] = (ushort)((bytes[2 * i] << 8) | bytes[(2 * i) + 1]);
        }
    }
}
