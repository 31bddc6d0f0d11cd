using System.Net;
using System.Net.Sockets;

namespace FcrController.TestSupport;

internal static class Loopback
{
    // Below the ports that the system gives to outgoing connections, one of which could take ours before its server has started.
    private const int FirstPort = 10_000;
    private const int Ports = 20_000;

    /// <summary>Test projects run side by side, so each starts elsewhere in the range.</summary>
    private static int next = Random.Shared.Next(Ports);

    public static int FreePort()
    {
        while (true)
        {
            var port = FirstPort + (Interlocked.Increment(ref next) % Ports);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }
}
