using FcrController.Core;
using FcrController.Site.Messages;
using FcrController.Site.Modbus;
using FcrController.Web.ModbusTcp;

namespace FcrController.Pool.Web;

/// <summary>
/// The sums for an RTU: the pool's from address 0, and those of Virtual Delivery Point n from 100 × n. Each block starts as a site's
/// map does. An RTU that knows only that map must not take a part for the whole, so there an incomplete sum reads as missing.
/// </summary>
internal sealed class PoolRegisters(Coordinator pool) : IRegisterBank
{
    private const int BlockSize = 100;
    private const int OwnRegistersFrom = 50;

    private readonly string[] points = [.. pool.Settings.VirtualDeliveryPoints];

    public int Read(int unit, int function, int address, int count, int[] values) => address / BlockSize > points.Length
        ? Outcome.IllegalAddress
        : new SignalRegisters(() => Block(address / BlockSize)).Read(unit, function, address % BlockSize, count, values);

    public int Write(int unit, int function, int address, int count, int[] values) => Outcome.IllegalFunction;

    private int[] Block(int number)
    {
        lock (pool.Turn)
        {
            var step = pool.Sums.Current(pool.NowUtcMs);
            var sum = number == 0 ? step?.Pool : step?.VirtualDeliveryPoints[points[number - 1]];
            var record = sum?.ToRecord();
            var whole = sum?.MissingSites == 0 ? record : null;
            var sites = pool.Sites.Where(site => number == 0 || site.Entry.VirtualDeliveryPoint == points[number - 1]);
            var test = pool.Tests.Current is { IsLive: true } live ? live.Request : null;
            int[] asSite =
            [
                .. SignalRegisters.Of(whole, pool.Sums.Steps),
                .. Pair(whole?.BaselineW),
                .. Pair(pool.Hearing.IsClear ? sites.Sum(site => site.Capacity.MostW) : null),
                .. SignalRegisters.OfTest(test, phase: null),
            ];
            return
            [
                .. asSite,
                .. Enumerable.Repeat(SignalRegisters.MissingWord, OwnRegistersFrom - asSite.Length),
                .. Pair(record?.MeasuredW),
                .. Pair(record?.ChargeDischargeW),
                .. Pair(record?.VolumeW),
                .. Pair(pool.Plan.ObligationW(pool.NowUtcMs)),
                sum?.MissingSites ?? SignalRegisters.MissingWord,
            ];
        }
    }

    private static int[] Pair(int? powerW) => SignalRegisters.Pair(Scaled.Widen(powerW ?? Unknown.Value));
}
