using System.Text;
using FcrController.Commissioning.Connections;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Survey;

/// <summary>A device's registers as text that the bench can play: its whole SunSpec chain, and all that its profile names.</summary>
internal sealed class DumpWriter(ModbusReader reader, DeviceSettings device)
{
    private readonly StringBuilder text = new();
    private readonly Dictionary<int, int> saved = [];

    /// <summary>Null if the device gave no register.</summary>
    public static string? Take(DeviceSettings device, ISurroundings surroundings)
    {
        using var reader = new ModbusReader(device, surroundings);
        return new DumpWriter(reader, device).Write();
    }

    private string? Write()
    {
        text.Append("# Saved by fcrd probe. Addresses are zero-based. The profile was: ").Append(device.Map.Name).Append('\n');
        if (SunSpecSurvey.Take(reader, device.Unit, device.BaseAddress) is { } survey)
        {
            WriteChain(survey);
        }

        foreach (var entry in device.Map.Entries.Where(entry => entry.Model == 0).TakeWhile(_ => reader.LinkFailure == null))
        {
            var unit = entry.Unit == MapEntry.NotGiven ? device.Unit : entry.Unit;
            Save(unit, entry.ReadFunction, entry.Address, entry.Registers);
            if (entry.ScaleFactorAddress != MapEntry.NotGiven)
            {
                Save(unit, entry.ReadFunction, entry.ScaleFactorAddress, 1);
            }
        }

        return saved.Count == 0 ? null : text.ToString();
    }

    private void WriteChain(SunSpecSurvey survey)
    {
        text.Append("# ").Append(survey).Append('\n');
        Save(device.Unit, Pdu.ReadHolding, survey.BaseAddress, 2);
        var address = survey.BaseAddress + 2;
        foreach (var model in survey.Models)
        {
            text.Append("\n# Model ").Append(model).Append('\n');
            if (Save(device.Unit, Pdu.ReadHolding, address, 2) is not [_, var length])
            {
                return;
            }

            var end = Math.Min(address + 2 + length, Pdu.AddressSpace);
            for (address += 2; address < end; address = Math.Min(address + Pdu.MostRead, end))
            {
                Save(device.Unit, Pdu.ReadHolding, address, Math.Min(Pdu.MostRead, end - address));
            }
        }

        text.Append("\n# The end of the chain\n");
        Save(device.Unit, Pdu.ReadHolding, address, 2);
    }

    private int[]? Save(int unit, int function, int address, int count)
    {
        var values = reader.Read(unit, function, address, count);
        if (values == null)
        {
            text.Append(FormattableString.Invariant($"# {count} from {address}: {Outcome.Describe(reader.LastOutcome)}\n"));
        }

        // A file has one value for each address, so the first reading stands.
        foreach (var (offset, value) in (values ?? []).Index().Where(register => saved.TryAdd(address + register.Index, register.Item)))
        {
            var otherUnit = unit == device.Unit ? "" : $" # of unit {unit}";
            text.Append(FormattableString.Invariant($"[{address + offset}]: 0x{value:X4}{otherUnit}\n"));
        }

        return values;
    }
}
