using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using FcrController.Board.Links;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Esp32;

/// <summary>Connect has no timeout, so each attempt has a thread of its own. Closing the socket wakes that thread and ends it.</summary>
internal sealed class TcpLink(LinkSettings settings) : IBoardLink
{
    /// <summary>A request that does not fit the send buffer at once has a dead peer. 0 would mean for ever.</summary>
    private const int TimeoutMs = 10;

    private readonly IPEndPoint endpoint = new(IPAddress.Parse(settings.Address), settings.TcpPort);
    private readonly object gate = new();
    private Socket? socket;

    /// <summary>Spares a read that follows <see cref="HasNews"/> a second look at the socket.</summary>
    private bool wasReadable;

    public LinkState State { get; private set; }

    public string Failure { get; private set; } = "";

    public bool HasNews
    {
        get
        {
            try
            {
                wasReadable = State == LinkState.Open && socket!.Poll(0, SelectMode.SelectRead);
                return wasReadable;
            }
            catch (Exception problem)
            {
                Fail(socket, Describe(problem));
                return true;
            }
        }
    }

    public void Open()
    {
        try
        {
            var attempt = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
            {
                SendTimeout = TimeoutMs,
                ReceiveTimeout = TimeoutMs,
            };
            socket = attempt;
            State = LinkState.Opening;
            new Thread(() => Connect(attempt)).Start();
        }
        catch (Exception problem)
        {
            Fail(socket, Describe(problem));
        }
    }

    public void Close()
    {
        lock (gate)
        {
            State = LinkState.Closed;
            wasReadable = false;
            socket?.Close();
            socket = null;
        }
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            if (count == 0 || !(wasReadable || HasNews) || State != LinkState.Open)
            {
                return 0;
            }

            wasReadable = false;
            var received = socket!.Receive(buffer, offset, count, SocketFlags.None);
            if (received == 0)
            {
                Fail(socket, "the device closed the connection");
            }

            return received;
        }
        catch (Exception problem)
        {
            Fail(socket, Describe(problem));
            return 0;
        }
    }

    public void Write(byte[] buffer, int count)
    {
        try
        {
            if (State == LinkState.Open && socket!.Send(buffer, 0, count, SocketFlags.None) != count)
            {
                Fail(socket, "the request was cut short");
            }
        }
        catch (Exception problem)
        {
            Fail(socket, Describe(problem));
        }
    }

    private static string Describe(Exception problem) =>
        problem is SocketException error ? "socket error " + error.ErrorCode.ToString() : problem.Message;

    private void Connect(Socket attempt)
    {
        try
        {
            attempt.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
            attempt.Connect(endpoint);
            lock (gate)
            {
                if (socket == attempt)
                {
                    State = LinkState.Open;
                }
            }
        }
        catch (Exception problem)
        {
            Fail(attempt, Describe(problem));
        }
    }

    /// <summary>An attempt that was given up must not close its successor.</summary>
    private void Fail(Socket? failed, string why)
    {
        lock (gate)
        {
            if (socket == failed)
            {
                Failure = why;
                Close();
            }
        }
    }
}
