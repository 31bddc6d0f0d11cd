using System.Net;
using System.Net.Sockets;
using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.CommandLine;
using FcrController.Site.Modbus;
using FcrController.Site.Settings;

namespace FcrController.Bench.Wires;

/// <summary>
/// One port of the bench, with the devices behind it. Each peer has a thread; devices are touched only through the bench's gate.
/// </summary>
/// <param name="inTurn">Runs something with the bench to itself and its time up to date.</param>
internal sealed class Wire(BenchDevice[] devices, LinkSettings link, Action<Action> inTurn) : IDisposable
{
    private const int MostPeers = 16;

    private readonly ModbusEndpoint? modbus = devices[0] is RegisterDevice ? new ModbusEndpoint([.. devices.Cast<RegisterDevice>()]) : null;
    private readonly List<IPeer> peers = [];
    private Socket? listener;
    private bool plugged;

    public string Description { get; private set; } = "";

    /// <summary>Plugs or unplugs the port as the devices' faults say. Call in turn.</summary>
    public void FollowFaults()
    {
        var wanted = !BenchDevice.PortIsDown(devices);
        if (wanted && !plugged)
        {
            Plug();
        }
        else if (!wanted && plugged)
        {
            Dispose();
        }

        plugged = wanted;
    }

    /// <summary>Call in turn.</summary>
    public void SendTelegram(DateTime utc)
    {
        if (devices[0] is TelegramSender meter && meter.Next(utc) is { Length: > 0 } bytes)
        {
            peers.FindAll(Understands).ForEach(peer => peer.Send(bytes, bytes.Length));
        }
    }

    public void Dispose()
    {
        listener?.Dispose();
        listener = null;
        peers.ForEach(peer => peer.Dispose());
        peers.Clear();
    }

    private static void Start(ThreadStart work) => new Thread(work) { IsBackground = true, Name = "bench wire" }.Start();

    private bool Understands(IPeer peer) =>
        peer is not PseudoTerminal terminal || !Array.Exists(devices, device => device.Has(Fault.StrictBaud)) || terminal.Baud == link.Baud;

    private void Plug()
    {
        var subjects = string.Join(" and ", devices.Select(device => device.Subject));
        try
        {
            var pseudo = link.IsSerial && PseudoTerminal.CanTake(link.Address);
            Description = $"{subjects} on {link}" + (pseudo ? ", a pseudo-terminal" : "");
            if (link.IsSerial)
            {
                Admit(pseudo ? new PseudoTerminal(link.Address) : new SerialPeer(link.Address, link));
            }
            else
            {
                Listen();
            }
        }
        catch (Exception problem) when (problem is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"The bench cannot play {subjects} on {link}: {problem.Message} Change the site file, or use --on.");
        }
    }

    private void Listen()
    {
        var address = IPAddress.TryParse(link.Address, out var literal)
            ? literal
            : Dns.GetHostAddresses(link.Address).MinBy(found => found.AddressFamily)!;
        var socket = listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(address, link.TcpPort));
        socket.Listen();
        Start(() => UntilClosed(() =>
        {
            var peer = new SocketPeer(socket.Accept());
            inTurn(() => Admit(peer, socket == listener));
            return true;
        }));
    }

    private void Admit(IPeer peer, bool welcome = true)
    {
        var full = peers.Count == (modbus?.TakesOneClient == true ? 1 : MostPeers);
        if (!welcome || full || (peer is SocketPeer && modbus?.TurnsClientsAway == true))
        {
            peer.Dispose();
            return;
        }

        peers.Add(peer);
        Start(() =>
        {
            var server = modbus?.NewServer();
            var ignored = new byte[64];
            UntilClosed(() => server == null ? peer.Receive(ignored, 0, ignored.Length) >= 0 : Serve(peer, server));
            inTurn(() =>
            {
                peers.Remove(peer);
                peer.Dispose();
            });
        });
    }

    /// <summary>False when the connection is over.</summary>
    private bool Serve(IPeer peer, ModbusServer server)
    {
        var framing = server.Framing;
        var count = peer.Receive(framing.Incoming, framing.Count, framing.Wanted);
        if (count <= 0)
        {
            // On a serial line, silence ends whatever frame had begun.
            if (framing is RtuFraming)
            {
                framing.Clear();
            }

            return count == 0;
        }

        var state = framing.Advance(count);
        if (state == FrameState.Complete)
        {
            (int Length, int DelayMs) reply = default;
            inTurn(() => reply = Understands(peer) ? modbus!.Answer(server) : default);
            framing.Clear();
            if (reply.DelayMs > 0)
            {
                Thread.Sleep(reply.DelayMs);
            }

            peer.Send(framing.Outgoing, reply.Length);
        }

        return state != FrameState.Broken || framing is RtuFraming;
    }

    private static void UntilClosed(Func<bool> turn)
    {
        try
        {
            while (turn())
            {
            }
        }
        catch (Exception problem) when (problem is SocketException or IOException or InvalidOperationException
            or OperationCanceledException)
        {
            // Unplugging closes the socket or port under this thread; that is how it is told to end.
        }
    }
}
