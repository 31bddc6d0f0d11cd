using System.Text;
using FcrController.FrequencySharing;
using FcrController.Site.Meters;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using MQTTnet;

namespace FcrController.Pool.Tests;

public sealed class SharedFrequencyTests
{
    private readonly Clock clock = new();
    private readonly LocalMeter local = new();
    private readonly RemoteMeter remote;
    private readonly FrequencyFollower follower;

    public SharedFrequencyTests()
    {
        var meters = new FrequencyMeter[] { local, local };
        meters[0] = remote = new RemoteMeter(new MeterSettings { Protocol = MeterProtocol.Mqtt }, meters);
        follower = new FrequencyFollower("fcr/source", remote, clock, () => remote.Poll(clock.MonotonicMs));
    }

    [Fact]
    public void The_time_that_a_sample_was_under_way_counts_towards_its_staleness()
    {
        Hear(-100, ageMs: 2_000);
        Assert.Equal(-100, remote.DeviationMhz);
        Assert.True(remote.IsHealthy(clock.MonotonicMs + 999));
        Assert.False(remote.IsHealthy(clock.MonotonicMs + 1_000));
    }

    [Fact]
    public void A_sample_that_is_retained_stale_early_impossible_or_overtaken_is_not_used()
    {
        Hear(-100, retained: true);
        Hear(-100, ageMs: 3_000);
        Hear(-100, ageMs: -1_001);
        Hear(-10_000, ageMs: 900);
        follower.Take(new MqttApplicationMessage { PayloadSegment = Encoding.UTF8.GetBytes("""{"frequency_hz":49.9}""") });
        Assert.False(remote.IsHealthy(clock.MonotonicMs));

        Hear(-50);
        Hear(-100, ageMs: 500);
        Assert.Equal(-50, remote.DeviationMhz);
    }

    [Fact]
    public void A_local_meter_that_is_over_30_mHz_away_wins_until_they_have_agreed_for_a_minute()
    {
        bool IsUsedWhenLocalReads(int deviationMhz)
        {
            clock.MonotonicMs += 1_000;
            local.Read(deviationMhz, clock.MonotonicMs);
            Hear(-100);
            return remote.IsHealthy(clock.MonotonicMs);
        }

        Assert.True(IsUsedWhenLocalReads(-70));
        Assert.False(IsUsedWhenLocalReads(-69));
        Assert.Equal(59, Enumerable.Range(0, 70).Count(_ => !IsUsedWhenLocalReads(-100)));
    }

    private void Hear(int deviationMhz, int ageMs = 0, bool retained = false) => follower.Take(new MqttApplicationMessage
    {
        PayloadSegment = new FrequencyMessage(clock.UtcMs - ageMs, deviationMhz).ToJson(),
        Retain = retained,
    });

    private sealed class Clock : IClock
    {
        public long MonotonicMs { get; set; } = 100_000;

        public long UtcMs => 1_800_000_000_000 + MonotonicMs;

        public bool UtcTrusted => true;
    }

    private sealed class LocalMeter() : FrequencyMeter(new MeterSettings())
    {
        public void Read(int deviationMhz, long nowMs) => Offer(deviationMhz, nowMs, 0, nowMs);

        public override void Poll(long nowMs)
        {
        }
    }
}
