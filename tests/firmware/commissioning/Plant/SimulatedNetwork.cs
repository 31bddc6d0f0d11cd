using FcrController.Commissioning.Connections;
using FcrController.Site.Modbus;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Tests.Plant;

/// <summary>Modbus TCP servers by host name, on a clock that moves only while the client waits.</summary>
/// <param name="serverAt">Null refuses the connection.</param>
internal sealed class SimulatedNetwork(Func<string, IRegisterBank?> serverAt, Action<long> advanceTo) : ISurroundings, IClock
{
    private const int LatencyMs = 10;

    public long MonotonicMs { get; private set; }

    public long UtcMs => 1_800_000_000_000 + MonotonicMs;

    public bool UtcTrusted => true;

    public HashSet<string> HostsTried { get; } = [];

    public int WriteRequests { get; private set; }

    public IConnections Connect() => new Connections(this);

    public void Pass(long durationMs)
    {
        MonotonicMs += durationMs;
        advanceTo(MonotonicMs);
    }

    private IRegisterBank? Reach(string host)
    {
        HostsTried.Add(host);
        return serverAt(host);
    }

    private sealed class Connections(SimulatedNetwork network) : IConnections
    {
        private readonly List<Link> links = [];

        public IByteLink Create(LinkSettings settings)
        {
            links.Add(new Link(network, settings.Address));
            return links[^1];
        }

        public void Wait(long timeoutMs) => network.Pass(
            Math.Max(links.Select(link => link.DueMs - network.MonotonicMs).Append(timeoutMs).Min(), 1));

        public void Dispose() => links.ForEach(link => link.Close());
    }

    private sealed class Link(SimulatedNetwork network, string host) : IByteLink
    {
        private readonly Queue<byte> reply = new();
        private ModbusServer? server;
        private long repliedMs;

        public LinkState State => server == null ? LinkState.Closed : LinkState.Open;

        public string Failure { get; private set; } = "";

        public long DueMs => reply.Count > 0 ? repliedMs : long.MaxValue;

        public void Open()
        {
            server = network.Reach(host) is { } registers ? new ModbusServer(new TcpFraming(), registers) : null;
            Failure = server == null ? "Connection refused" : "";
        }

        public void Close()
        {
            server = null;
            reply.Clear();
        }

        public int Read(byte[] buffer, int offset, int count)
        {
            var read = 0;
            for (; read < count && network.MonotonicMs >= DueMs; read++)
            {
                buffer[offset + read] = reply.Dequeue();
            }

            return read;
        }

        public void Write(byte[] buffer, int count)
        {
            var framing = server!.Framing;
            for (var at = 0; at < count; at++)
            {
                framing.Incoming[framing.Count] = buffer[at];
                framing.Advance(1);
            }

            network.WriteRequests += Pdu.IsRead(framing.Incoming[framing.PduOffset]) ? 0 : 1;
            repliedMs = network.MonotonicMs + LatencyMs;
            Array.ForEach(framing.Outgoing[..server.Answer()], reply.Enqueue);
        }
    }
}
