using System;
using FcrController.Site.Modbus;

namespace FcrController.SelfTest;

/// <summary>A Modbus device at the far end of a <see cref="MemoryLink"/>.</summary>
internal abstract class MemoryDevice : IRegisterBank
{
    private readonly ModbusServer server;

    protected MemoryDevice(Framing framing) => server = new ModbusServer(framing, this);

    public MemoryLink Link { get; } = new();

    /// <summary>Answers the request on its link, if there is one, and adds that to the digest.</summary>
    public bool Serve(Digest digest, long nowMs)
    {
        if (Link.SentCount == 0)
        {
            return false;
        }

        digest.Add(nowMs);
        digest.Add(Link.Sent, Link.SentCount);
        Array.Copy(Link.Sent, server.Framing.Incoming, Link.SentCount);
        if (server.Framing.Advance(Link.SentCount) != FrameState.Complete)
        {
            throw new InvalidOperationException("the site loop sent a broken Modbus frame");
        }

        Link.SentCount = 0;
        Link.Deliver(server.Framing.Outgoing, server.Answer());
        return true;
    }

    public abstract int Read(int unit, int function, int address, int count, int[] values);

    public abstract int Write(int unit, int function, int address, int count, int[] values);
}
