using FcrController.Site.Meters;
using FcrController.Site.Ports;
using MQTTnet;

namespace FcrController.FrequencySharing;

/// <summary>Hands another site's samples to this site's <see cref="RemoteMeter"/>, each with the age that it really has.</summary>
/// <param name="wakeLoop">Makes the control thread take its next turn now.</param>
internal sealed class FrequencyFollower(string siteTopic, RemoteMeter meter, IClock clock, Action wakeLoop)
{
    /// <summary>How far the other site's clock may be ahead of ours.</summary>
    private const int MostAheadMs = 1_000;

    private long newestUtcMs;

    public string Topic { get; } = $"{siteTopic}/{FrequencyMessage.Subtopic}";

    public void Take(MqttApplicationMessage message)
    {
        var (nowUtcMs, nowMs) = (clock.UtcMs, clock.MonotonicMs);
        if (newestUtcMs > nowUtcMs + MostAheadMs)
        {
            // Our clock has been set back.
            newestUtcMs = 0;
        }

        if (!message.Retain && FrequencyMessage.Read(message.Payload) is { } sample
            && sample.TakenUtcMs > newestUtcMs && sample.TakenUtcMs <= nowUtcMs + MostAheadMs)
        {
            newestUtcMs = sample.TakenUtcMs;
            meter.Newest = new RemoteSample(sample.DeviationMhz, nowMs - Math.Max(nowUtcMs - sample.TakenUtcMs, 0));
            wakeLoop();
        }
    }
}
