using System.Buffers;
using System.Net.Sockets;
using FcrController.Board;
using FcrController.Board.Links;
using FcrController.Board.Mqtt;
using FcrController.Board.Settings;
using FcrController.Board.Storage;
using FcrController.Host;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SiteFile;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FcrController.Pool.Tests.Live;

/// <summary>
/// A board's application with its three threads, on a real clock and real sockets. Its MQTT library runs only on nanoFramework, so
/// MQTTnet stands in with the same habits: version 3.1.1, a clean session, a retained last will and one message in flight.
/// </summary>
internal sealed class LiveBoard : IBroker, ILinkDrivers, ISitePins, IDisposable
{
    /// <summary>What a board takes to read two periods of a schedule.</summary>
    private const int ChoreMs = 30;

    private readonly BrokerSettings broker;
    private readonly List<BenchLink> links = [];
    private readonly Thread[] threads;
    private volatile bool powered = true;
    private IMqttClient? client;

    public LiveBoard(RigSite site, int brokerPort, IBoardFiles flash)
    {
        var settings = BoardSettingsReader.FromBytes(BoardSettingsWriter.ToBytes(
            new BoardSettings(SiteDescription.Load(site.File).Site, new BoardWiring())
            {
                Broker = new BrokerSettings("127.0.0.1", brokerPort, $"fcr/{site.Name}")
                {
                    ClientId = site.Name,
                    SiteName = site.Name,
                    TakesCommands = true,
                },
            }));
        broker = settings.Broker!;
        var controller = new BoardController(settings, new SystemClock(), this, flash, this, this);
        threads =
        [
            Repeat(() =>
            {
                controller.Control();
                return BoardController.ControlRestMs;
            }),
            Repeat(() => Math.Max(controller.DoChores(), ChoreMs)),
            Repeat(controller.Uplink!.Turn),
        ];
    }

    public bool Connected => client?.IsConnected == true;

    public bool Enabled => true;

    public void Show(bool delivering, bool reserveMode, bool alarm, bool heartbeat)
    {
    }

    public IBoardLink Create(LinkSettings settings)
    {
        links.Add(new BenchLink(settings));
        return links[^1];
    }

    public bool Connect(string willTopic, string will)
    {
        client?.Dispose();
        client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder().WithTcpServer(broker.Address, broker.Port).WithClientId(broker.ClientId)
            .WithProtocolVersion(MqttProtocolVersion.V311).WithCleanSession().WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithWillTopic(willTopic).WithWillPayload(will).WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        return IsAnswered(token => client.ConnectAsync(options.Build(), token));
    }

    public bool Subscribe(string topic, CommandHandler handler)
    {
        client!.ApplicationMessageReceivedAsync += arrival =>
        {
            handler(arrival.ApplicationMessage.Payload.ToArray(), arrival.ApplicationMessage.Retain);
            return Task.CompletedTask;
        };
        return IsAnswered(token => client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, token));
    }

    public bool Publish(string topic, byte[] payload, bool retain) =>
        IsAnswered(token => client!.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, token));

    /// <summary>A power cut: nothing is saved, and the broker gets no goodbye.</summary>
    public void Dispose()
    {
        powered = false;
        Array.ForEach(threads, thread => thread.Join());
        client?.Dispose();
        links.ForEach(link => link.Dispose());
    }

    private bool IsAnswered(Func<CancellationToken, Task> request)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        try
        {
            request(patience.Token).GetAwaiter().GetResult();
            return Connected;
        }
        catch (Exception problem) when (problem is MqttCommunicationException or OperationCanceledException)
        {
            client?.Dispose();
            client = null;
            return false;
        }
    }

    /// <param name="turn">Returns how long to rest.</param>
    private Thread Repeat(Func<int> turn)
    {
        var thread = new Thread(() =>
        {
            while (powered)
            {
                Thread.Sleep(turn());
            }
        });
        thread.Start();
        return thread;
    }

    /// <summary>The bench listens before the board starts and stays until it has stopped, so this link never breaks.</summary>
    private sealed class BenchLink(LinkSettings settings) : IBoardLink, IDisposable
    {
        private Socket? socket;

        public LinkState State => socket is null ? LinkState.Closed : LinkState.Open;

        public string Failure => "";

        public bool HasNews => socket?.Available > 0;

        public void Open()
        {
            socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            socket.Connect(settings.Address, settings.TcpPort);
        }

        public void Close() => Dispose();

        public void Dispose()
        {
            socket?.Dispose();
            socket = null;
        }

        public int Read(byte[] buffer, int offset, int count) => count > 0 && HasNews ? socket!.Receive(buffer.AsSpan(offset, count)) : 0;

        public void Write(byte[] buffer, int count) => socket?.Send(buffer.AsSpan(0, count));
    }
}
