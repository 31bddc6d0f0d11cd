using System.Buffers;
using System.Threading.Channels;
using FcrController.Broker;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace FcrController.Api.Mqtt;

/// <summary>Passes on each command from the broker, and acknowledges it. The next does not wait for the last one's answer.</summary>
internal sealed class BrokerCommands(MqttSettings settings, JournaledCommands desk, SiteTelemetry telemetry)
{
    private const int MostWaiting = 128;
    private const int MostWaitingBeforeLarge = 4;
    private const int LargeBytes = 8 * 1024;

    /// <summary>A site with a dead disk must still be able to stop, so the ids of this run then have to do.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(5);

    private readonly Channel<MqttApplicationMessage> incoming = Channel.CreateBounded<MqttApplicationMessage>(MostWaiting);
    private readonly Channel<(string? Id, Task<CommandResult> Result)> unanswered =
        Channel.CreateBounded<(string?, Task<CommandResult>)>(MostWaiting);

    public void Queue(MqttApplicationMessage message)
    {
        // An empty message is how a retained one is cleared.
        var hasRoom = message.Payload.Length < LargeBytes || incoming.Reader.Count < MostWaitingBeforeLarge;
        if (!message.Payload.IsEmpty && !(hasRoom && incoming.Writer.TryWrite(message)))
        {
            telemetry.Events.Say(LogLevel.Warning, "An MQTT command was dropped unanswered, because too many were waiting.");
        }
    }

    /// <summary>For as long as fcrd runs, whatever becomes of the connection.</summary>
    public async Task SubmitAsync(CancellationToken stopping)
    {
        // The gate needs the ids of the last run, and the first record, which tells whether the clock is trusted.
        var ready = Task.WhenAll(desk.RestoreIdsAsync(), telemetry.Live.FirstRecord);
        await ready.WaitAsync(StartPatience, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await foreach (var received in incoming.Reader.ReadAllAsync(stopping))
        {
            var bytes = received.Payload.ToArray();
            var message = CommandMessage.ReadEnvelope(bytes, bytes.Length, telemetry.Live.NowUtcMs);
            await unanswered.Writer.WriteAsync((message.Id, desk.RunAsync(message, "mqtt", received.Retain)), stopping);
        }
    }

    /// <summary>Until the connection fails. An answer that it could not carry goes over the next.</summary>
    public async Task AnswerAsync(BrokerSession session, CancellationToken cancellation)
    {
        await session.SubscribeAsync([$"{settings.Topic}/command"], cancellation);
        var buffer = new MessageBuffer();
        while (await unanswered.Reader.WaitToReadAsync(cancellation) && unanswered.Reader.TryPeek(out var command))
        {
            var result = await command.Result.WaitAsync(cancellation);
            EventMessage.WriteAcknowledgement(buffer.Clear(), telemetry.Live.NowUtcMs, command.Id, result);
            await session.PublishAsync("ack", buffer.Bytes[..buffer.Length], cancellation);
            unanswered.Reader.TryRead(out _);
        }
    }
}
