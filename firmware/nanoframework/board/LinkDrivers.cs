using FcrController.Board.Links;
using FcrController.Board.Settings;
using FcrController.Site.Settings;

namespace FcrController.Esp32;

internal sealed class LinkDrivers(BoardWiring wiring) : ILinkDrivers
{
    public IBoardLink Create(LinkSettings settings) =>
        settings.IsSerial ? new UartLink(settings, wiring.Uart(settings.Address)!) : new TcpLink(settings);
}
