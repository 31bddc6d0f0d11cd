using System.Buffers;
using System.Threading.Channels;
using FcrController.Broker;
using FcrController.Journal;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Telemetry;
using FcrController.Telemetry.Live;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace FcrController.Api.Mqtt;

/// <summary>Runs each command from the broker at most once, and acknowledges every one.</summary>
internal sealed class BrokerCommands(MqttSettings settings, JournaledCommands desk, SiteTelemetry telemetry)
{
    private const string Source = "mqtt";
    private const int MostUnexpired = 4_096;
    private const int MostWaiting = 128;
    private const int MostWaitingBeforeLarge = 4;
    private const int LargeBytes = 8 * 1024;

    /// <summary>A site with a dead disk must still be able to stop, so the memory of this run then has to do.</summary>
    private static readonly TimeSpan DiskPatience = TimeSpan.FromSeconds(5);

    private readonly Channel<MqttApplicationMessage> incoming = Channel.CreateBounded<MqttApplicationMessage>(MostWaiting);
    private readonly LiveState live = telemetry.Live;
    private readonly JournalWriter journal = telemetry.Journal;
    private readonly Dictionary<string, (long ExpiresUtcMs, CommandStatus Status)> seen = [];

    public async Task AnswerAsync(BrokerSession session, CancellationToken cancellation)
    {
        await session.SubscribeAsync([$"{settings.Topic}/command"], cancellation);
        var buffer = new MessageBuffer();
        await foreach (var received in incoming.Reader.ReadAllAsync(cancellation))
        {
            // An empty message is how a retained one is cleared.
            if (!received.Payload.IsEmpty)
            {
                var bytes = received.Payload.Slice(0, Math.Min(received.Payload.Length, CommandMessage.MostBytes + 1)).ToArray();
                var message = CommandMessage.ReadEnvelope(bytes, bytes.Length, live.NowUtcMs);
                var result = await RunOnceAsync(message, received.Retain);
                EventMessage.WriteAcknowledgement(buffer.Clear(), live.NowUtcMs, message.Id, result);
                await session.PublishAsync("ack", buffer.Bytes[..buffer.Length], cancellation);
            }
        }
    }

    public void Queue(MqttApplicationMessage message)
    {
        var hasRoom = message.Payload.Length < LargeBytes || incoming.Reader.Count < MostWaitingBeforeLarge;
        if (!hasRoom || !incoming.Writer.TryWrite(message))
        {
            telemetry.Events.Say(LogLevel.Warning, "An MQTT command was dropped unanswered, because too many were waiting.");
        }
    }

    private async Task<CommandResult> RunOnceAsync(CommandMessage message, bool retained)
    {
        if (retained)
        {
            return desk.Note(message, Source, new CommandResult(CommandStatus.Invalid, "A retained command is never run."));
        }

        if (message is not { Command: not null, Id: { } id })
        {
            return await desk.RunAsync(message, Source);
        }

        if (await ObjectionAsync(id, message.ExpiresUtcMs) is { } objection)
        {
            return desk.Note(message, Source, new CommandResult(CommandStatus.Conflict, objection));
        }

        var result = await desk.RunAsync(message, Source);
        seen[id] = (message.ExpiresUtcMs, result.Status);
        return result;
    }

    private async Task<string?> ObjectionAsync(string id, long expiresUtcMs)
    {
        if (seen.TryGetValue(id, out var first))
        {
            return $"This id is repeated, so it was not run again. The first answer was: {Names.Of(first.Status)}.";
        }

        // Just after a start the first record, which tells whether the clock is trusted, is still to come.
        for (var tries = 0; live.Steps == 0 && tries < 30; tries++)
        {
            await Task.Delay(100);
        }

        if (live.Current is not { ClockTrusted: true })
        {
            return "The site's clock is not trusted, so it cannot tell whether the command has expired.";
        }

        var nowUtcMs = live.NowUtcMs;
        foreach (var (expired, _) in seen.Where(command => command.Value.ExpiresUtcMs < nowUtcMs))
        {
            seen.Remove(expired);
        }

        if (seen.Count == MostUnexpired)
        {
            return "Too many commands have not expired yet. Give them a shorter life.";
        }

        var remembering = journal.AskAsync<bool?>(file => file.RememberCommand(id, expiresUtcMs, nowUtcMs));
        await ((Task)remembering).WaitAsync(DiskPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return remembering.IsCompleted && await remembering == false ? "This id is repeated, so it was not run again."
            : live.NowUtcMs >= expiresUtcMs ? "The command expired while it waited."
            : null;
    }
}
