using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Messages;
using FcrController.Site.Modbus;

namespace FcrController.Web.ModbusTcp;

/// <summary>Read-only registers. Each request reads one fresh copy of the whole map, so its values belong together.</summary>
internal sealed class SignalRegisters(Func<int[]> currentMap) : IRegisterBank
{
    public const int MissingWord = 0xFFFF;

    private const int MapVersion = 1;

    /// <summary>The first 11 registers: Elia's four signals, SoC, frequency and a heartbeat. Without a record they are missing.</summary>
    public static int[] Of(SiteRecord? record, long heartbeat) =>
    [
        MapVersion,
        (int)(heartbeat & 0xFFFF),
        .. Pair(Scaled.Widen(record?.MeasuredW ?? Unknown.Value)),
        .. Pair(Scaled.Widen(record?.ChargeDischargeW ?? Unknown.Value)),
        .. Pair(Scaled.WattHours(record?.MarginJ ?? Unknown.Wide)),
        record is { DeliversFcr: var delivers } ? (delivers ? 1 : 0) : MissingWord,
        record is { SocPpm: not Unknown.Value and var socPpm } ? (socPpm + 50) / 100 : MissingWord,
        record is { DeviationMhz: not Unknown.Value and var deviationMhz } ? Contract.NominalMhz + deviationMhz : MissingWord,
    ];

    /// <summary>The 9 registers that mirror a test request (design note 4.1). Without a test they are 0.</summary>
    public static int[] OfTest(TestRequest? test, TestPhase? phase) =>
    [
        test?.Kind switch { null => 0, TestKind.Capacity => 1, TestKind.Energy => 2, _ => 3 },
        test is { Kind: TestKind.Energy } ? (test.Upward ? 1 : 2) : 0,
        (int?)phase ?? MissingWord,
        .. Pair(test?.VolumeW ?? 0),
        .. UnixSeconds(test?.SignalUtcMs ?? 0),
        .. UnixSeconds(test?.StartUtcMs ?? 0),
    ];

    /// <summary>High word first. What is unknown, or does not fit, is 0x8000 0000.</summary>
    public static int[] Pair(long value) =>
        value is > int.MinValue and <= int.MaxValue ? [(int)(value >> 16) & 0xFFFF, (int)value & 0xFFFF] : [0x8000, 0];

    public int Read(int unit, int function, int address, int count, int[] values)
    {
        var map = currentMap();
        if (address + count > map.Length)
        {
            return Outcome.IllegalAddress;
        }

        Array.Copy(map, address, values, 0, count);
        return Outcome.Done;
    }

    public int Write(int unit, int function, int address, int count, int[] values) => Outcome.IllegalFunction;

    /// <summary>Unsigned, so that it lasts beyond 2038.</summary>
    private static int[] UnixSeconds(long utcMs) => [(int)((utcMs / 1000) >> 16) & 0xFFFF, (int)((utcMs / 1000) & 0xFFFF)];
}
