using System;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.SelfTest;

/// <summary>A Janitza UMG 96RM behind Modbus RTU. All its registers are floats, and none of them ever reads the same twice.</summary>
internal sealed class MemoryPowerMeter() : MemoryDevice(new RtuFraming(receivesRequests: true))
{
    private const int PowerAddress = 19_026;
    private const int FrequencyAddress = 19_050;

    private int reads;

    public int OfftakeW { get; set; }

    public int FrequencyMhz { get; set; }

    public static DeviceMap Map() => new(
        "Janitza UMG 96RM",
        [new(Role.Frequency, FrequencyAddress, RegisterType.Float32), new(Role.Power, PowerAddress, RegisterType.Float32)]);

    public override int Read(int unit, int function, int address, int count, int[] values)
    {
        var noise = ++reads % 7;
        for (var i = 0; i + 1 < count; i += 2)
        {
            float value = address + i == PowerAddress ? OfftakeW + noise : address + i == FrequencyAddress ? FrequencyMhz / 1_000f : noise;
            var bits = BitConverter.ToInt32(BitConverter.GetBytes(value), 0);
            values[i] = (bits >> 16) & 0xFFFF;
            values[i + 1] = bits & 0xFFFF;
        }

        return Outcome.Done;
    }

    public override int Write(int unit, int function, int address, int count, int[] values) => Outcome.IllegalFunction;
}
