using FcrController.Journal.Events;
using MQTTnet;
using MQTTnet.Protocol;

namespace FcrController.Broker;

/// <summary>One connection to the broker. Whatever gets no answer in time throws, and the connection is then given up.</summary>
/// <param name="onMessage">It must not wait: MQTTnet would queue whatever came meanwhile, without a bound.</param>
/// <param name="onAcknowledged">Called whenever the broker has answered a message.</param>
internal sealed class BrokerSession(
    MqttSettings settings, ActiveAlarms alarms, Action<MqttApplicationMessage> onMessage, Action onAcknowledged) : IDisposable
{
    /// <summary>MQTT 3.1.1 cannot say how many unanswered messages a broker takes. This many is Mosquitto's default.</summary>
    private const int UsualUnanswered = 20;

    /// <summary>A longer line would only keep an urgent message waiting behind it.</summary>
    private const int MostUnanswered = 100;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>One place for each message that may be unanswered. MQTTnet does not keep to the broker's limit by itself.</summary>
    private readonly SemaphoreSlim room = new(0);

    /// <summary>Completes, with the reason, when the connection has ended.</summary>
    public Task<string> Lost => lost.Task;

    public async Task ConnectAsync(MqttClientOptions options, CancellationToken cancellation)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            onMessage(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += ending =>
        {
            lost.TrySetResult(ending.Reason == MqttClientDisconnectReason.SessionTakenOver
                ? $"another client uses the client_id '{settings.ClientId}'"
                : "the connection was closed");
            return Task.CompletedTask;
        };
        var answer = await InTimeAsync(token => client.ConnectAsync(options, token), cancellation);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"the broker refuses the connection ({answer.ResultCode}).");
        }

        room.Release(Math.Clamp(answer.ReceiveMaximum ?? (settings.Version5 ? MostUnanswered : UsualUnanswered), 1, MostUnanswered));
    }

    public async Task SubscribeAsync(IEnumerable<string> filters, CancellationToken cancellation)
    {
        foreach (var batch in filters.Chunk(100))
        {
            var subscription = new MqttClientSubscribeOptionsBuilder();
            foreach (var filter in batch)
            {
                subscription.WithTopicFilter(
                    filter, MqttQualityOfServiceLevel.AtLeastOnce, noLocal: settings.Version5, retainAsPublished: settings.Version5);
            }

            foreach (var item in (await InTimeAsync(token => client.SubscribeAsync(subscription.Build(), token), cancellation)).Items)
            {
                NoteAccess(item.TopicFilter.Topic, item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
            }
        }
    }

    /// <summary>Under our own topic. Only the status is retained.</summary>
    public Task<bool> PublishAsync(string subtopic, ArraySegment<byte> payload, CancellationToken cancellation) =>
        PublishToAsync($"{settings.Topic}/{subtopic}", payload, retain: subtopic == "status", cancellation);

    /// <summary>At QoS 1. False if the broker refused it.</summary>
    public Task<bool> PublishToAsync(string topic, ArraySegment<byte> payload, bool retain, CancellationToken cancellation) =>
        StartPublishingAsync(topic, payload, retain, cancellation).Unwrap();

    /// <summary>Waits its turn for room. Returns once the message is under way, with the task of the broker's answer.</summary>
    public async Task<Task<bool>> StartPublishingAsync(
        string topic, ArraySegment<byte> payload, bool retain, CancellationToken cancellation)
    {
        var message = new MqttApplicationMessage
        {
            Topic = topic,
            PayloadSegment = payload,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
            Retain = retain,
        };
        await room.WaitAsync(cancellation);
        return SendAsync(message, cancellation);
    }

    public Task DisconnectAsync(CancellationToken cancellation) => client.DisconnectAsync(new MqttClientDisconnectOptions(), cancellation);

    public void Dispose() => client.Dispose();

    private static async Task<T> InTimeAsync<T>(Func<CancellationToken, Task<T>> request, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        return await request(patience.Token).WaitAsync(patience.Token);
    }

    private async Task<bool> SendAsync(MqttApplicationMessage message, CancellationToken cancellation)
    {
        try
        {
            var answer = await InTimeAsync(token => client.PublishAsync(message, token), cancellation);
            onAcknowledged();
            NoteAccess(message.Topic, answer.IsSuccess);
            return answer.IsSuccess;
        }
        finally
        {
            room.Release();
        }
    }

    private void NoteAccess(string topic, bool allowed) => alarms.Set(OwnAlarm.BrokerRefuses with { Subject = topic }, !allowed);
}
