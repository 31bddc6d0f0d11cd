namespace FcrController.Bench.Faults;

/// <summary>Some faults, as bits: a simulation asks about them millions of times.</summary>
internal readonly record struct FaultSet(ulong Bits)
{
    public bool IsEmpty => Bits == 0;

    public static FaultSet operator |(FaultSet one, FaultSet other) => new(one.Bits | other.Bits);

    public static FaultSet operator &(FaultSet one, FaultSet other) => new(one.Bits & other.Bits);

    public static FaultSet operator -(FaultSet one, FaultSet other) => new(one.Bits & ~other.Bits);

    public static FaultSet Of(Fault fault) => new(Bit(fault));

    public static FaultSet Of(params ReadOnlySpan<Fault> faults)
    {
        var bits = 0UL;
        foreach (var fault in faults)
        {
            bits |= Bit(fault);
        }

        return new FaultSet(bits);
    }

    public bool Has(Fault fault) => (Bits & Bit(fault)) != 0;

    public bool HasAny(FaultSet others) => (Bits & others.Bits) != 0;

    public Fault[] ToArray() => [.. Enum.GetValues<Fault>().Where(Has)];

    public override string ToString() => string.Join(' ', ToArray().Select(FaultCatalog.Name));

    private static ulong Bit(Fault fault) => 1UL << (int)fault;
}
