using FcrController.Board.Storage;
using FcrController.SelfTest;
using FcrController.Site.Ports;

namespace FcrController.Portable.Tests.Board;

public sealed class StorageTests
{
    [Fact]
    public void The_checksum_gives_CRC_32s_published_check_value() =>
        Assert.Equal(0xCBF43926, (uint)Crc32.Of("123456789"u8.ToArray(), 9));

    [Fact]
    public void A_power_cut_at_any_byte_leaves_the_state_from_before()
    {
        // 8 bytes of heading, 8 of number, 4 of length, 1 of content and 4 of checksum.
        for (var cut = 0; cut < 25; cut++)
        {
            var flash = new MemoryFiles();
            var store = Open(flash);
            Save(store, 1);
            Save(store, 2);
            flash.CutAfterBytes = cut;
            Save(store, 3);
            Save(store, 4);

            Assert.Equal([2], Open(flash).Load(StateSlot.Controller)!);
            Assert.Contains("no power", store.Failure);
        }
    }

    [Fact]
    public void A_failed_save_is_tried_again_and_numbering_goes_on_after_a_restart()
    {
        var flash = new MemoryFiles { CutAfterBytes = 3 };
        var store = Open(flash);
        Save(store, 1);
        flash.CutAfterBytes = null;
        store.Flush();

        Assert.Null(store.Failure);
        for (byte restart = 1; restart < 5; restart++)
        {
            store = Open(flash);
            Assert.Equal([restart], store.Load(StateSlot.Controller)!);
            Save(store, (byte)(restart + 1));
        }
    }

    [Fact]
    public void The_control_thread_never_writes_to_flash()
    {
        var desk = new Desk();
        desk.Rig.DoesChores = false;
        Assert.Equal(0, desk.Run(130).Flash.Writes);

        desk.Rig.DoesChores = true;
        desk.Run(1);

        Assert.Equal(1, desk.Flash.Writes);
    }

    [Fact]
    public void A_corrupt_schedule_is_set_aside_with_an_alarm_and_gives_no_power()
    {
        var desk = new Desk().Run(5);
        desk.Command(Desk.Schedule("s", "1"));
        var damaged = desk.Flash.Files["instructions.b"];
        damaged[30] ^= 1;

        desk.Restart();

        Assert.Equal(0, desk.Run(20).Inverter.InjectedW);
        Assert.Contains(desk.Broker.On("alarm"), alarm => alarm.GetProperty("name").GetString() == "saved_state_set_aside");
        Assert.Equal(damaged, desk.Flash.Files["instructions.aside"]);
        Assert.Null(Open(desk.Flash).Load(StateSlot.Instructions));
    }

    private static BoardStateStore Open(MemoryFiles flash) => new(flash, new MemoryPlant(0, 0));

    private static void Save(BoardStateStore store, byte content)
    {
        store.Save(StateSlot.Controller, [content, 99], 1);
        store.Flush();
    }
}
