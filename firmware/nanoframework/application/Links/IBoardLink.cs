using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Board.Links;

internal interface IBoardLink : IByteLink
{
    /// <summary>Bytes have come, or the other side has hung up.</summary>
    bool HasNews { get; }
}

internal interface ILinkDrivers
{
    IBoardLink Create(LinkSettings settings);
}
