using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Site.Tests.Evidence;

public class PointTests
{
    private const int NotImplemented = 0xFFFF;

    /// <summary>A limit stands at its last value while it is unknown, so one glitch would otherwise count for good.</summary>
    [Fact]
    public void A_point_that_the_device_lacked_so_far_needs_two_readings()
    {
        Assert.False(After(Role.ChargeLimit, NotImplemented, 100, NotImplemented, 100, NotImplemented).EverKnown);
        Assert.Equal(100, After(Role.ChargeLimit, NotImplemented, 100, 100).Value);
    }

    [Fact]
    public void A_limit_that_falls_needs_one() => Assert.Equal(100, After(Role.ChargeLimit, 500, 500, 100).Value);

    [Fact]
    public void A_changed_capacity_needs_two()
    {
        Assert.Equal(500, After(Role.Capacity, 500, 500, 5).Value);
        Assert.Equal(5, After(Role.Capacity, 500, 500, 5, 5).Value);
    }

    private static Point After(Role role, params int[] registers)
    {
        var entry = new MapEntry(role, address: 0, RegisterType.UInt16);
        var point = new Point(entry, unit: 1, model: 0, modelAddress: 0) { ValueIsRead = true };
        var block = new ReadBlock(point);
        block.TryAdd(point, pointPeriodMs: 1_000);
        for (var reply = 0; reply < registers.Length; reply++)
        {
            var read = new Transaction { Count = 1, Frame = [(byte)(registers[reply] >> 8), (byte)registers[reply], 0, 0] };
            block.Take(read, reply + 1, reply * 1_000);
        }

        return point;
    }
}
