using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;
using static FcrController.Web.ModbusTcp.SignalRegisters;

namespace FcrController.Api.Modbus;

/// <summary>The site's map: the signals, the declarative baseline, and the mirror of a test request (design note 4.1).</summary>
internal static class SiteRegisters
{
    public static int[] Map(LiveState live)
    {
        var (record, test) = (live.Current, live.Orders.Test);
        return
        [
            .. Of(record, live.Steps),
            .. Pair(Scaled.Widen(record?.BaselineW ?? Unknown.Value)),
            .. Pair(Scaled.Widen(record?.AvailableW ?? Unknown.Value)),
            test?.Kind switch { null => 0, TestKind.Capacity => 1, TestKind.Energy => 2, _ => 3 },
            test is { Kind: TestKind.Energy } ? (test.Upward ? 1 : 2) : 0,
            (int?)record?.TestPhase ?? MissingWord,
            .. Pair(test?.VolumeW ?? 0),
            .. UnixSeconds(test?.SignalUtcMs ?? 0),
            .. UnixSeconds(test?.StartUtcMs ?? 0),
        ];
    }

    /// <summary>Unsigned, so that it lasts beyond 2038.</summary>
    private static int[] UnixSeconds(long utcMs) => [(int)((utcMs / 1000) >> 16) & 0xFFFF, (int)((utcMs / 1000) & 0xFFFF)];
}
