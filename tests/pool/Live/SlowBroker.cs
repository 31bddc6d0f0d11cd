using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace FcrController.Pool.Tests.Live;

/// <summary>An MQTT 5 broker for one client, written from the standard. It answers a message only when the test lets it.</summary>
internal sealed class SlowBroker : IDisposable
{
    private const int Connect = 1, Publish = 3, Subscribe = 8, Ping = 12;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<(string Topic, JsonElement Json)> answered = new();
    private readonly List<(byte[] Id, string Topic, JsonElement Json)> unanswered = [];
    private readonly Lock turn = new();
    private readonly byte receiveMaximum;
    private NetworkStream? connection;
    private int answersLeft;

    public SlowBroker(byte receiveMaximum)
    {
        this.receiveMaximum = receiveMaximum;
        listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public int Unanswered => unanswered.Count;

    public int MostUnanswered { get; private set; }

    /// <summary>What it has taken responsibility for, in order.</summary>
    public IEnumerable<(string Topic, JsonElement Json)> Answered => answered;

    /// <summary>The oldest first, as the standard asks. What is left of the count goes to later messages.</summary>
    public void Answer(int count)
    {
        lock (turn)
        {
            for (answersLeft += count; answersLeft > 0 && unanswered is [var (id, topic, json), ..]; answersLeft--)
            {
                unanswered.RemoveAt(0);
                answered.Enqueue((topic, json));
                connection!.Write([0x40, 2, .. id]);
            }
        }
    }

    /// <summary>What it has not answered is lost.</summary>
    public void HangUp()
    {
        lock (turn)
        {
            unanswered.Clear();
            connection?.Dispose();
            connection = null;
        }
    }

    public void Dispose()
    {
        listener.Dispose();
        HangUp();
    }

    private static (int Type, byte[] Body) ReadPacket(BinaryReader reader)
    {
        var type = reader.ReadByte() >> 4;
        var body = new byte[reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(body);
        return (type, body);
    }

    private void Serve()
    {
        try
        {
            while (true)
            {
                Serve(new NetworkStream(listener.AcceptSocket(), ownsSocket: true));
            }
        }
        catch (Exception ended) when (ended is SocketException or InvalidOperationException)
        {
        }
    }

    private void Serve(NetworkStream stream)
    {
        connection = stream;
        using var reader = new BinaryReader(stream);
        try
        {
            while (true)
            {
                var (type, body) = ReadPacket(reader);
                lock (turn)
                {
                    ObjectDisposedException.ThrowIf(connection is null, stream);
                    Take(type, body);
                }
            }
        }
        catch (Exception ended) when (ended is IOException or ObjectDisposedException)
        {
            HangUp();
        }
    }

    /// <summary>The pool's messages have no properties, and each of its filters has one +.</summary>
    private void Take(int type, byte[] body)
    {
        switch (type)
        {
            case Connect:
                connection!.Write([0x20, 6, 0, 0, 3, 0x21, 0, receiveMaximum]);
                break;
            case Subscribe:
                var filters = body.Count(letter => letter == '+');
                connection!.Write([0x90, (byte)(3 + filters), body[0], body[1], 0, .. Enumerable.Repeat((byte)1, filters)]);
                break;
            case Ping:
                connection!.Write([0xD0, 0]);
                break;
            case Publish:
                var idAt = 2 + (body[0] << 8) + body[1];
                unanswered.Add((body[idAt..(idAt + 2)], Encoding.UTF8.GetString(body[2..idAt]), JsonElement.Parse(body.AsSpan(idAt + 3))));
                MostUnanswered = Math.Max(MostUnanswered, unanswered.Count);
                Answer(0);
                break;
        }
    }
}
