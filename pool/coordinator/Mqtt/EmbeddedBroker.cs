using System.Net;
using System.Net.Sockets;
using FcrController.CommandLine;
using MQTTnet.Server;

namespace FcrController.Pool.Mqtt;

/// <summary>A broker for sites on the pool's own machine. It keeps nothing on disk: the sites' journals do that while it is away.</summary>
internal static class EmbeddedBroker
{
    /// <summary>Room for several Time Steps of every site, should the pool fall behind.</summary>
    private const int MostWaitingMessages = 50_000;

    public static async Task<IDisposable> StartAsync(IPEndPoint listen)
    {
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(listen.Port)
            .WithDefaultEndpointBoundIPAddress(listen.AddressFamily == AddressFamily.InterNetwork ? listen.Address : IPAddress.None)
            .WithDefaultEndpointBoundIPV6Address(listen.AddressFamily == AddressFamily.InterNetworkV6 ? listen.Address : IPAddress.None)
            .WithConnectionBacklog(1_024)
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MostWaitingMessages)
            .Build();
        var server = new MqttServerFactory().CreateMqttServer(options);
        try
        {
            await server.StartAsync();
            return server;
        }
        catch (SocketException problem)
        {
            server.Dispose();
            throw new BadInputException($"the embedded broker cannot listen on {listen}: {problem.Message}. To use a broker that "
                + "runs there, add an [mqtt] table to the pool file. To choose another port, set listen in [broker].");
        }
    }
}
