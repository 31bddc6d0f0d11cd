using FcrController.Bench.Devices;

namespace FcrController.Bench.Faults;

/// <summary>Switches the ordered faults on and off as the bench's time passes.</summary>
internal sealed class FaultPlan(BenchSite site)
{
    private const long Never = long.MaxValue / 4;

    private readonly List<Spell> spells = [];

    public long NextChangeMs { get; private set; } = Never;

    /// <summary>The order's start counts from now.</summary>
    public void Add(FaultOrder order)
    {
        var startMs = site.Grid.NowMs + Ms(order.StartSeconds);
        spells.Add(new Spell(site.Find(order.Subject, order.Fault), order, startMs, startMs + Ms(order.DurationSeconds)));
        NextChangeMs = Math.Min(NextChangeMs, startMs);
    }

    /// <summary>Ends the fault now, for good if it comes and goes. An order that has not started yet stands.</summary>
    public void Clear(FaultOrder order)
    {
        var device = site.Find(order.Subject, order.Fault);
        spells.RemoveAll(spell => spell.Device == device && spell.Order.Fault == order.Fault && spell.StartMs <= site.Grid.NowMs);
        device.Set(order.Fault, false);
    }

    /// <summary>Makes every change that is due.</summary>
    public void Follow()
    {
        var nowMs = site.Grid.NowMs;
        if (nowMs >= NextChangeMs)
        {
            spells.ForEach(spell => spell.Follow(nowMs));
            spells.RemoveAll(spell => spell.NextChangeMs >= Never);
            NextChangeMs = spells.Count == 0 ? Never : spells.Min(spell => spell.NextChangeMs);
        }
    }

    private static long Ms(double seconds) => double.IsFinite(seconds) ? (long)Math.Round(seconds * 1_000) : Never;

    private sealed record Spell(BenchDevice Device, FaultOrder Order, long StartMs, long EndMs)
    {
        private bool isOn;

        public long NextChangeMs { get; private set; } = StartMs;

        public void Follow(long nowMs)
        {
            while (NextChangeMs <= nowMs)
            {
                isOn = !isOn;
                Device.Set(Order.Fault, isOn);
                if (isOn)
                {
                    NextChangeMs = Math.Min(NextChangeMs + Ms(Order.OnSeconds), EndMs);
                }
                else
                {
                    var againMs = NextChangeMs + Ms(Order.PeriodSeconds - Order.OnSeconds);
                    NextChangeMs = againMs < EndMs ? againMs : Never;
                }
            }
        }
    }
}
