using System.Threading.Channels;
using FcrController.Broker;
using FcrController.Site.Meters;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using MQTTnet;

namespace FcrController.FrequencySharing;

/// <summary>
/// Publishes this site's frequency samples, receives another site's, or both (Annex 3.C). It has a connection of its own at QoS 0,
/// so a sample never waits behind a backlog, and a late one is never sent again.
/// </summary>
internal sealed class FrequencyExchange
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Channel<FrequencyMessage> outgoing = Outbox.Newest<FrequencyMessage>(1);

    private readonly MqttSettings mqtt;
    private readonly MeterSelector meters;
    private readonly IClock clock;
    private readonly FrequencyFollower? follower;
    private long sharedSampleMs;

    private FrequencyExchange(MqttSettings mqtt, MeterSelector meters, IClock clock, FrequencyFollower? follower) =>
        (this.mqtt, this.meters, this.clock, this.follower) = (mqtt, meters, clock, follower);

    /// <summary>Null for a site that neither shares its meter nor follows another's.</summary>
    public static FrequencyExchange? For(SiteSettings site, MqttSettings? mqtt, MeterSelector meters, IClock clock, Action wakeLoop)
    {
        var place = Array.FindIndex(site.Meters, meter => meter.Protocol == MeterProtocol.Mqtt);
        var follower =
            place < 0 ? null : new FrequencyFollower(site.Meters[place].Topic!, (RemoteMeter)meters.Meters[place], clock, wakeLoop);
        return mqtt is not null && (mqtt.SharesFrequency || follower is not null) ? new(mqtt, meters, clock, follower) : null;
    }

    /// <summary>On the control thread, after each turn. Only a meter at this site is shared, never one that it follows.</summary>
    public void ShareNewSample()
    {
        if (mqtt.SharesFrequency && meters.Chosen is { } meter and not RemoteMeter && meter.SampleMs != sharedSampleMs)
        {
            sharedSampleMs = meter.SampleMs;
            outgoing.Writer.TryWrite(new FrequencyMessage(clock.UtcMs - (clock.MonotonicMs - meter.SampleMs), meter.DeviationMhz));
        }
    }

    /// <summary>It raises no alarm: the site's other connection reports the broker, and a follower's meter fails by itself.</summary>
    public async Task RunAsync(BrokerCredentials credentials, CancellationToken stopping)
    {
        while (true)
        {
            await ServeAsync(credentials, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(RetryAfter, stopping);
        }
    }

    private async Task ServeAsync(BrokerCredentials credentials, CancellationToken stopping)
    {
        var options = BrokerOptions.From(mqtt, credentials)
            .WithClientId($"{mqtt.ClientId}-frequency").WithKeepAlivePeriod(Patience).Build();

        // The loss of this connection does not mean that the site has gone.
        (options.WillTopic, options.WillPayload, options.WillRetain, options.WillQualityOfServiceLevel) = (null, null, false, default);

        using var client = new MqttClientFactory().CreateMqttClient();
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        client.ApplicationMessageReceivedAsync += received =>
        {
            follower?.Take(received.ApplicationMessage);
            return Task.CompletedTask;
        };

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        ending.CancelAfter(Patience);
        await client.ConnectAsync(options, ending.Token);
        if (follower is not null)
        {
            await client.SubscribeAsync(follower.Topic, cancellationToken: ending.Token);
        }

        ending.CancelAfter(Timeout.InfiniteTimeSpan);
        await Task.WhenAny(lost.Task, PublishAsync(client, ending.Token));
        await ending.CancelAsync();
    }

    private async Task PublishAsync(IMqttClient client, CancellationToken cancellation)
    {
        await foreach (var sample in outgoing.Reader.ReadAllAsync(cancellation))
        {
            await client.PublishBinaryAsync($"{mqtt.Topic}/{FrequencyMessage.Subtopic}", sample.ToJson(), cancellationToken: cancellation);
        }
    }
}
