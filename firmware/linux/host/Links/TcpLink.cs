using System.Net;
using System.Net.Sockets;
using FcrController.Site.Settings;

namespace FcrController.Host.Links;

/// <param name="lookUp">Gives a host name's addresses; it may wait and throw.</param>
internal sealed class TcpLink(LinkSettings settings, Action wake, Func<string, IPAddress[]> lookUp) : HostLink<Socket>(wake)
{
    private readonly HostAddresses addresses = new(settings.Address, lookUp);

    public Socket? Socket => Handle;

    public override nint Descriptor => Handle!.Handle;

    protected override Socket Connect(CancellationToken cancellation)
    {
        try
        {
            var candidates = addresses.Get(cancellation);
            foreach (var address in candidates[..^1])
            {
                try
                {
                    return Connect(address, cancellation);
                }
                catch (SocketException) when (!cancellation.IsCancellationRequested)
                {
                    // The host has another address.
                }
            }

            return Connect(candidates[^1], cancellation);
        }
        catch (SocketException problem)
        {
            throw new IOException(Describe(problem.SocketErrorCode));
        }
    }

    protected override void Release(Socket handle) => handle.Dispose();

    protected override int Read(Socket handle, Span<byte> buffer)
    {
        var count = handle.Receive(buffer, SocketFlags.None, out var error);
        return error == SocketError.WouldBlock ? 0
            : error != SocketError.Success ? Break(error)
            : count == 0 ? Break($"{settings} closed the connection")
            : count;
    }

    protected override void Write(Socket handle, ReadOnlySpan<byte> bytes)
    {
        if (handle.Send(bytes, SocketFlags.None, out var error) != bytes.Length)
        {
            Break(error == SocketError.Success ? SocketError.NoBufferSpaceAvailable : error);
        }
    }

    /// <summary>
    /// Never an asynchronous call: that would register the socket with .NET's event thread for good, and every reply would wake that too.
    /// </summary>
    private Socket Connect(IPAddress address, CancellationToken cancellation)
    {
        addresses.Trying(address);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using (cancellation.Register(() => Task.Run(socket.Dispose, CancellationToken.None)))
            {
                socket.Connect(address, settings.TcpPort);
            }

            socket.Blocking = false;
            addresses.Connected();
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    private int Break(SocketError error) => Break(Describe(error));

    private string Describe(SocketError error) => $"{settings}: {new SocketException((int)error).Message}";
}
