using FcrController.Host;
using FcrController.Host.Links;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Connections;

/// <summary>This computer's clock, sockets and serial ports.</summary>
internal sealed class HostSurroundings : ISurroundings
{
    private readonly SystemClock clock = new();

    public long MonotonicMs => clock.MonotonicMs;

    public IConnections Connect() => new HostConnections();

    private sealed class HostConnections : IConnections
    {
        private readonly LinkSet links = new();

        public IByteLink Create(LinkSettings settings) => links.Create(settings);

        public void Wait(long timeoutMs) => links.Wait(timeoutMs);

        public void Dispose() => links.Dispose();
    }
}
