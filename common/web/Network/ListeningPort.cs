using System.Net;
using System.Net.Sockets;
using FcrController.Journal.Events;

namespace FcrController.Web.Network;

/// <summary>A TCP port that is tried until it opens, with an alarm meanwhile. Clients beyond the pace wait in the kernel.</summary>
internal sealed class ListeningPort(Socket socket, Pace pace) : IDisposable
{
    private const int Backlog = 512;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    public IPEndPoint Address { get; } = (IPEndPoint)socket.LocalEndPoint!;

    public static async Task<ListeningPort> OpenAsync(
        IPEndPoint address, Pace pace, ActiveAlarms alarms, OwnAlarm alarm, CancellationToken cancellation)
    {
        while (true)
        {
            Socket? socket = null;
            try
            {
                socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
                if (address.Address.Equals(IPAddress.IPv6Any))
                {
                    socket.DualMode = true;
                }

                socket.Bind(address);
                socket.Listen(Backlog);
                alarms.Set(alarm, false);
                return new ListeningPort(socket, pace);
            }
            catch (SocketException problem)
            {
                socket?.Dispose();
                alarms.Set(alarm, true, $"{address}: {problem.Message}");
            }

            await Task.Delay(RetryAfter, cancellation);
        }
    }

    public async Task<Socket> AcceptAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await pace.WaitAsync(1, cancellation);
            Socket? client = null;
            try
            {
                client = await socket.AcceptAsync(cancellation);
                client.NoDelay = true;
                return client;
            }
            catch (SocketException)
            {
                // The client gave up while it waited.
                client?.Dispose();
            }
        }
    }

    public void Dispose() => socket.Dispose();
}
