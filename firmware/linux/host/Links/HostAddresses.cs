using System.Net;
using System.Net.Sockets;

namespace FcrController.Host.Links;

/// <summary>
/// The addresses of one host. A look-up runs on by itself when a connection attempt is given up, and its result is kept. So a slow name
/// server delays only the first connection, and a dead one none of the later ones.
/// </summary>
internal sealed class HostAddresses(string host, Func<string, IPAddress[]> lookUp)
{
    private readonly Lock gate = new();
    private Task<SocketError>? lookingUp;
    private volatile IPAddress[] known = [];
    private volatile IPAddress? doubted;

    /// <summary>In the order in which to try them. Waits only if no look-up has ever succeeded.</summary>
    /// <exception cref="SocketException">That look-up failed.</exception>
    public IPAddress[] Get(CancellationToken cancellation)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return [literal];
        }

        var renewal = Renew();
        if (known.Length == 0)
        {
            renewal.Wait(cancellation);
        }

        // An address that swallows the whole attempt must not be first again in the next.
        var addresses = known;
        var first = Array.IndexOf(addresses, doubted) + 1;
        return addresses.Length > 0 ? [.. addresses[first..], .. addresses[..first]] : throw new SocketException((int)renewal.Result);
    }

    /// <summary>Call with each address before it is tried.</summary>
    public void Trying(IPAddress address) => doubted = address;

    public void Connected() => doubted = null;

    private Task<SocketError> Renew()
    {
        lock (gate)
        {
            if (lookingUp is not { IsCompleted: false })
            {
                lookingUp = Task.Factory.StartNew(LookUp, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }

            return lookingUp;
        }
    }

    /// <summary>Returns the reason to give if no address is known after it.</summary>
    private SocketError LookUp()
    {
        try
        {
            if (lookUp(host) is { Length: > 0 } found)
            {
                known = found;
            }

            return SocketError.NoData;
        }
        catch (SocketException problem)
        {
            return problem.SocketErrorCode;
        }
    }
}
