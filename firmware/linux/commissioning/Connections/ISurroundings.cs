using FcrController.Site.Ports;

namespace FcrController.Commissioning.Connections;

/// <summary>Time, and the way to the devices. Tests put a simulated plant here.</summary>
internal interface ISurroundings
{
    long MonotonicMs { get; }

    IConnections Connect();
}

/// <summary>Links that are closed together.</summary>
internal interface IConnections : ILinkFactory, IDisposable
{
    /// <summary>Returns when a link has bytes, or after this time at the latest.</summary>
    void Wait(long timeoutMs);
}
