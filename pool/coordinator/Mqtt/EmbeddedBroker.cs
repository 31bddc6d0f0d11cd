using System.Collections.Immutable;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using FcrController.CommandLine;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace FcrController.Pool.Mqtt;

/// <summary>
/// A broker for sites on the pool's own machine. It keeps nothing on disk: the sites' journals do that while it is away.
/// MQTTnet routes each message by asking every session, so its cost grows with the square of the sites. A record or an answer that only
/// the pool wants is therefore handed to the pool directly.
/// </summary>
internal sealed class EmbeddedBroker(string poolClientId, Action<MqttApplicationMessage> giveToPool)
{
    /// <summary>Room for several Time Steps of every site, should the pool fall behind.</summary>
    private const int MostWaitingMessages = 50_000;

    /// <summary>Each connection keeps a buffer of this size. A longer message gets a larger one while it is written.</summary>
    private const int KeptBufferBytes = 256;

    /// <summary>The subscriptions of other clients that may match a record or an answer.</summary>
    private ImmutableHashSet<(string ClientId, string Filter)> listeners = [];

    public async Task<IDisposable> StartAsync(IPEndPoint listen)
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
        options.WriterBufferSize = options.WriterBufferSizeMax = KeptBufferBytes;
        var server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += NameAnonymousClient;
        server.InterceptingSubscriptionAsync += NoteSubscription;
        server.SessionDeletedAsync += ForgetSession;
        server.InterceptingPublishAsync += Route;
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

    /// <summary>A client may leave its id to the broker, as mosquitto_sub does. MQTTnet would refuse it.</summary>
    private static Task NameAnonymousClient(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            PacketOf(connection).ClientId = connection.AssignedClientIdentifier = $"auto-{Guid.NewGuid():N}";
        }

        return Task.CompletedTask;
    }

    /// <summary>MQTTnet uses the assigned id only for MQTT 5, and has no public way to name a client of MQTT 3.1.1.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);

    private Task NoteSubscription(InterceptingSubscriptionEventArgs subscription)
    {
        var filter = subscription.TopicFilter.Topic;
        if (subscription.ClientId != poolClientId && filter.Split('/')[^1] is "record" or "ack" or "+" or "#")
        {
            ImmutableInterlocked.Update(ref listeners, all => all.Add((subscription.ClientId, filter)));
        }

        return Task.CompletedTask;
    }

    private Task ForgetSession(SessionDeletedEventArgs session)
    {
        ImmutableInterlocked.Update(ref listeners, all => all.Except(all.Where(listener => listener.ClientId == session.Id)));
        return Task.CompletedTask;
    }

    private Task Route(InterceptingPublishEventArgs publication)
    {
        var topic = publication.ApplicationMessage.Topic;
        if (topic.AsSpan(topic.LastIndexOf('/') + 1) is "record" or "ack"
            && !listeners.Any(listener => MqttTopicFilterComparer.Compare(topic, listener.Filter) == MqttTopicFilterCompareResult.IsMatch))
        {
            giveToPool(publication.ApplicationMessage);
            publication.ProcessPublish = false;
        }

        return Task.CompletedTask;
    }
}
