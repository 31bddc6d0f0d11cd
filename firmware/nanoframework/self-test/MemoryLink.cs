using System;
using FcrController.Board.Links;
using FcrController.Site.Ports;

namespace FcrController.SelfTest;

/// <summary>A cable between the site loop and an in-memory device.</summary>
internal sealed class MemoryLink : IBoardLink
{
    private const int BufferBytes = 264;

    private readonly byte[] incoming = new byte[BufferBytes];
    private int taken;
    private int arrived;
    private int delivered;

    public LinkState State { get; private set; }

    public string Failure => "the cable is out";

    public bool HasNews => taken < arrived;

    public bool Unplugged { get; set; }

    /// <summary>On a serial line bytes take time, and come as <see cref="Pass"/> is called. 0: they come at once.</summary>
    public int BytesPerMs { get; set; }

    /// <summary>What the loop last wrote, until the device takes it and zeroes <see cref="SentCount"/>.</summary>
    public byte[] Sent { get; } = new byte[BufferBytes];

    public int SentCount { get; set; }

    public void Open()
    {
        State = Unplugged ? LinkState.Opening : LinkState.Open;
        taken = arrived = delivered;
    }

    public void Close() => State = LinkState.Closed;

    public int Read(byte[] buffer, int offset, int count)
    {
        var found = arrived - taken < count ? arrived - taken : count;
        Array.Copy(incoming, taken, buffer, offset, found);
        taken += found;
        return found;
    }

    public void Write(byte[] buffer, int count)
    {
        SentCount = Unplugged ? 0 : count;
        Array.Copy(buffer, 0, Sent, 0, count);
    }

    /// <summary>From the device. It replaces whatever the loop has left unread.</summary>
    public void Deliver(byte[] bytes, int count)
    {
        Array.Copy(bytes, incoming, count);
        taken = 0;
        delivered = Unplugged ? 0 : count;
        arrived = BytesPerMs == 0 ? delivered : 0;
    }

    public void Pass(long elapsedMs) => arrived = (int)Core.Whole.Min(arrived + (elapsedMs * BytesPerMs), delivered);
}
