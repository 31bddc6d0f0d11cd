using FcrController.Board.Storage;
using FcrController.SelfTest;
using FcrController.Site.Ports;

namespace FcrController.Portable.Tests.Board;

public sealed class FlashWearTests
{
    private const int DayMs = 86_400_000;

    /// <summary>6 million erases over 15 years of 365.25 days.</summary>
    private const int AffordedPerDay = 1_095;

    private readonly MemoryPlant clock = new(inverters: 0, socPercent: 0);
    private readonly MemoryFiles flash = new();

    /// <summary>Each Time Step asks for everything: the grid never leaves Alert State, and commands never stop coming.</summary>
    [Fact]
    public void The_worst_day_is_one_that_the_flash_can_afford_for_15_years_and_no_block_order_waits()
    {
        var store = new BoardStateStore(flash, clock);
        long savedMs = 0;
        var writesBefore = 0;
        while (clock.MonotonicMs < 3L * DayMs)
        {
            if (clock.MonotonicMs == 2L * DayMs)
            {
                writesBefore = flash.Writes;
            }

            // An order and a shortfall in each quarter-hour.
            var traded = clock.MonotonicMs % 450_000 == 0;
            if (traded || clock.MonotonicMs - savedMs >= store.PeriodMs(inEvent: true))
            {
                savedMs = clock.MonotonicMs;
                store.Save(StateSlot.Controller, [1], 1);
            }

            store.Save(StateSlot.Instructions, [2], 1);
            store.SaveIds([3]);
            store.Flush();
            Assert.Equal(store.ControllerSaves, store.ControllerSavesWritten);
            clock.Pass(2_000);
        }

        Assert.InRange(flash.Writes - writesBefore, 480, AffordedPerDay);
    }

    [Fact]
    public void A_file_of_three_blocks_costs_three_erases()
    {
        var budget = new FlashBudget(clock);

        budget.Spend((2 * 4_096) + 1);

        Assert.Equal(FlashBudget.AtStart - 3, budget.Left);
    }

    [Fact]
    public void An_Alert_State_is_saved_often_enough_to_outlast_a_power_cut()
    {
        var desk = new Desk().Run(5);
        desk.Command(Desk.Schedule("s", "0.2"));
        desk.Meter.DeviationMhz = -150;

        // Alert State comes after 5 min beyond 100 mHz, and the restart in the middle must not start those afresh.
        desk.Run(199).Restart();
        desk.Plant.Pass(15_000);

        Assert.Equal(1, desk.Run(100).Broker.On("record")[^1].GetProperty("alert").GetInt32());
        Assert.InRange(desk.Flash.Writes, 10, 25);
    }

    [Fact]
    public void A_block_is_not_ordered_until_the_flash_has_it()
    {
        var desk = new Desk(socPercent: 22).Run(5);
        desk.Meter.DeviationMhz = 0;
        desk.Command(Desk.Schedule("s", "1"));
        desk.Rig.DoesChores = false;
        Assert.Empty(desk.Run(910).Broker.On("block"));

        desk.Rig.DoesChores = true;
        var block = Assert.Single(desk.Run(1).Broker.On("block"));
        desk.Restart();
        desk.Plant.Pass(block.GetProperty("start").GetDateTimeOffset().ToUnixTimeMilliseconds() - desk.Plant.UtcMs);

        Assert.Equal(-block.GetProperty("mw").GetDouble() * 1e6, desk.Run(60).Inverter.InjectedW, tolerance: 100);
    }
}
