using FcrController.Board.Settings;
using FcrController.Core;
using FcrController.TestSupport;

namespace FcrController.Portable.Tests.Board;

/// <summary>
/// The files in Released were written by release 0.1.0. The settings are those of its examples/board.toml. The rest is the flash of a
/// board at 00:20:07 on 2025-01-01, with a schedule of 0.8 MW until 04:00 and 0.45 MW bought for 01:15 to 01:30.
/// </summary>
public sealed class ReleasedFileTests
{
    private static readonly string Folder = Repository.PathOf("tests/firmware/nanoframework/Board/Released");
    private static readonly byte[] Settings = File.ReadAllBytes(Path.Combine(Folder, "settings.bin"));

    [Fact]
    public void The_settings_open_whole_and_what_is_new_keeps_its_default()
    {
        var board = BoardSettingsReader.FromBytes(Settings);

        var controller = board.Site.Controller;
        Assert.Equal((1_000_000, 1_250_000, 7_200_000_000), (controller.FcrW, controller.RatedW, controller.CapacityJ));
        Assert.Equal((EnergyStrategy.Scheduled, DeadbandUse.Idle), (controller.Strategy, controller.InsideDeadband));
        Assert.Empty(controller.Afrr);
        Assert.Equal(("COM3", 38_400), (board.Site.PowerMeter!.Device.Link.Address, board.Site.PowerMeter.Device.Link.Baud));
        Assert.Equal((32, 2), (board.Wiring.AlarmRelayPin, board.Wiring.Uart("COM3")!.DirectionPin));
        Assert.Equal("192.168.10.1", board.Wiring.TimeServer);
        Assert.Equal(("fcr/reference-site", true), (board.Broker!.Topic, board.Broker.TakesCommands));
    }

    [Fact]
    public void An_upgraded_board_keeps_its_schedule_its_command_ids_and_its_traded_block()
    {
        var flash = new MemoryFiles();
        foreach (var path in Directory.GetFiles(Folder, "*.?"))
        {
            flash.Files[Path.GetFileName(path)] = File.ReadAllBytes(path);
        }

        var desk = new Desk(settings: Settings, flash: flash, uptimeMs: 1_230_000).Run(20);

        Assert.Equal(400_000, desk.Inverter.InjectedW);
        var repeat = Desk.Envelope("day-1", "schedule", "[]", expires: "2025-01-01T00:50:00Z");
        Assert.Contains("not run again", desk.Command(repeat).Message);
        Assert.DoesNotContain("set_aside", string.Concat(desk.Broker.On("alarm")));

        // At 50.000 Hz and 01:16, only the block is left.
        desk.Meter.DeviationMhz = 0;
        desk.Plant.Pass(4_500_000 - desk.Plant.MonotonicMs);
        Assert.Equal(-450_000, desk.Run(60).Inverter.InjectedW);
    }
}
