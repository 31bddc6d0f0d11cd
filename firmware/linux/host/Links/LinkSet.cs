using System.Net;
using System.Net.Sockets;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SystemCalls;

namespace FcrController.Host.Links;

/// <summary>Makes the site's links, and lets the control thread sleep until one of them has bytes or another thread needs it.</summary>
internal sealed class LinkSet : ILinkFactory, IDisposable
{
    private readonly List<IWaitableLink> links = [];

    /// <summary>A datagram to ourselves: the one way to end the wait that works on every system.</summary>
    private readonly Socket doorbell = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };

    public LinkSet()
    {
        doorbell.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        doorbell.Connect(doorbell.LocalEndPoint!);
    }

    public IByteLink Create(LinkSettings settings)
    {
        links.Add(settings.IsSerial ? new SerialLink(settings, Wake) : new TcpLink(settings, Wake, Dns.GetHostAddresses));
        return links[^1];
    }

    /// <summary>From any thread.</summary>
    public void Wake()
    {
        try
        {
            doorbell.Send([0], SocketFlags.None, out _);
        }
        catch (ObjectDisposedException)
        {
            // A connection attempt may end after the loop has: nobody is left to wake.
        }
    }

    public void Wait(long timeoutMs)
    {
        var limitMs = (int)Math.Clamp(timeoutMs, 0, 1_000);
        if (OperatingSystem.IsLinux() ? Poll(limitMs) : Select(limitMs))
        {
            doorbell.Receive(stackalloc byte[1], SocketFlags.None, out _);
        }

        foreach (var link in links)
        {
            link.FinishOpening();
        }
    }

    public void Dispose()
    {
        links.ForEach(link => link.Dispose());
        doorbell.Dispose();
    }

    /// <summary>True if the doorbell rang.</summary>
    private unsafe bool Poll(int timeoutMs)
    {
        var entries = stackalloc Libc.PollEntry[links.Count + 1];
        for (var i = 0; i <= links.Count; i++)
        {
            var descriptor = i == links.Count ? doorbell.Handle : links[i].State == LinkState.Open ? links[i].Descriptor : -1;
            entries[i] = new Libc.PollEntry { Descriptor = (int)descriptor, Wanted = Libc.PollIn };
        }

        // A signal only ends the wait early, with nothing marked.
        _ = Libc.Poll(entries, (nuint)links.Count + 1, timeoutMs);
        for (var i = 0; i < links.Count; i++)
        {
            links[i].MayHaveBytes = entries[i].Happened != 0;
        }

        return entries[links.Count].Happened != 0;
    }

    private bool Select(int timeoutMs)
    {
        List<Socket> readable = [doorbell, .. links.OfType<TcpLink>().Select(link => link.Socket).OfType<Socket>()];
        Socket.Select(readable, null, null, timeoutMs * 1_000);
        links.ForEach(link => link.MayHaveBytes = true);
        return readable.Contains(doorbell);
    }
}
