using FcrController.Site.Registers;

namespace FcrController.Bench.Devices.Described;

/// <summary>A profile's entry at its place in the registers. Values are in the role's units and with the controller's signs.</summary>
internal sealed class Slot(MapEntry entry, RegisterTable table, int modelAddress)
{
    public MapEntry Entry => entry;

    public RegisterTable Table => table;

    public Role Role { get; } = entry.Role;

    public int Address { get; } = modelAddress + entry.Address;

    public bool HasScaleFactor => entry.ScaleFactorAddress != MapEntry.NotGiven;

    public int ScaleFactorAddress => modelAddress + entry.ScaleFactorAddress;

    public bool IsUnsigned => entry.Type is RegisterType.UInt16 or RegisterType.UInt32;

    private double Scale => HasScaleFactor ? entry.Scale * Math.Pow(10, table.Get(ScaleFactorAddress, RegisterType.Int16)) : entry.Scale;

    public bool IsWithin(int address, int count) => Address < address + count && address < Address + entry.Registers;

    public void Put(double value, bool swapWords = false) => table.Put(Address, value / Scale, entry.Type, entry.LowWordFirst != swapWords);

    public double Get(bool swapWords = false) => table.Get(Address, entry.Type, entry.LowWordFirst != swapWords) * Scale;
}
