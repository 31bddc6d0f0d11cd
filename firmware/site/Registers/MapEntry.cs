using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

internal enum RegisterType
{
    Int16,
    UInt16,
    Int32,
    UInt32,
    Float32,
}

/// <summary>One value of a device: where it is, how it is coded and what it means.</summary>
internal sealed class MapEntry(Role role, int address, RegisterType type)
{
    public const int NotGiven = -1;

    public readonly Role Role = role;

    /// <summary>The zero-based wire address or, with a <see cref="Model"/>, the offset from that model's ID register.</summary>
    public int Address { get; } = address;

    public readonly RegisterType Type = type;

    /// <summary>The SunSpec model that holds it; 0 for a fixed address.</summary>
    public int Model { get; init; }

    /// <summary>Models with the same layout that will do as well, in order of preference.</summary>
    public int[]? OtherModels { get; init; }

    /// <summary>Which one, from 0, where the chain holds the model more than once.</summary>
    public int Instance { get; init; }

    /// <summary>Another unit than the device's own, on the same connection.</summary>
    public int Unit { get; init; } = NotGiven;

    public int ReadFunction { get; init; } = Pdu.ReadHolding;

    public bool LowWordFirst { get; init; }

    /// <summary>
    /// The role's units per count. It is negative where the device's sign is the opposite of ours: this is the one place
    /// where a sign is converted.
    /// </summary>
    public double Scale { get; init; } = 1;

    /// <summary>A register with a power of ten that applies on top, counted as <see cref="Address"/> is.</summary>
    public int ScaleFactorAddress { get; init; } = NotGiven;

    /// <summary>The device may lack it.</summary>
    public bool Optional { get; init; }

    /// <summary>Only the size of the reading counts, whatever its sign.</summary>
    public bool Magnitude { get; init; }

    /// <summary>The device shows 0 for a value that it lacks. A live limit that has been above 0 is still believed at 0.</summary>
    public bool ZeroIsUnknown { get; init; }

    /// <summary>For a serial number: how many registers it takes.</summary>
    public int Length { get; init; }

    /// <summary>The codes of a direction or a heartbeat. A condition holds when the register has one of these values…</summary>
    public int[]? Values { get; init; }

    /// <summary>…or any of these bits.</summary>
    public int Bits { get; init; }

    /// <summary>The condition holds when neither is so.</summary>
    public bool Unless { get; init; }

    /// <summary>What a write of a fixed value puts there; for a forwarded reading the most to pass on, or 0.</summary>
    public double Value { get; init; }

    /// <summary>The reading that is forwarded; or, for a constant, the one without which it is not written.</summary>
    public Role Source { get; init; }

    /// <summary>What we write can be read, and must be there before the inverter counts as ready.</summary>
    public bool ReadBack { get; init; }

    /// <summary>The device keeps it in flash, which wears. So it is read, and written only when it differs.</summary>
    public bool InFlash { get; init; }

    /// <summary>This setpoint register repeats the whole setpoint, and is not one of the parts that add up to it.</summary>
    public bool Mirror { get; init; }

    public int Registers => Length > 0 ? Length : Type is RegisterType.Int16 or RegisterType.UInt16 ? 1 : 2;

    public bool IsWrite => Role.IsWrite();

    public bool IsSetpoint => Role.IsSetpoint();
}
