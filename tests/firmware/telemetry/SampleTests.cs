using FcrController.Core.EliaTests;
using FcrController.Journal;
using FcrController.Journal.Samples;
using FcrController.Site;
using FcrController.Site.Ports;
using FcrController.Telemetry.Samples;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

public sealed class SampleTests
{
    private readonly SampleRing ring = new(new StoppedClock());
    private readonly List<Sample> kept = [];
    private readonly SampleKeeper keeper;
    private int step;

    public SampleTests() => keeper = new SampleKeeper(entry => kept.AddRange(entry.Unpack()));

    [Fact]
    public void A_swing_of_39_mHz_and_a_slow_drift_keep_nothing()
    {
        Run(100, sample => sample % 2 == 0 ? -19 : 20);
        Run(300, sample => 20 - (sample / 100));

        Assert.Empty(kept);
    }

    [Theory]
    [InlineData("variation")]
    [InlineData("test")]
    [InlineData("fault")]
    public void Every_sample_and_write_from_90_s_before_to_60_s_after_is_kept(string occasion)
    {
        Run(100, _ => 0);
        if (occasion == "fault")
        {
            keeper.NoteOccasion();
        }

        // The variation lies between two records, so no record shows it.
        Run(1, sample => occasion == "variation" && sample == 7 ? -40 : 0, occasion == "test" ? TestPhase.Profile : TestPhase.None);
        Run(100, _ => 0);

        // The way back is a variation too, for as long as the dip is within the last 60 s.
        var afterMs = occasion == "variation" ? 120_000 : 60_000;
        Assert.Equal((200_000 - 90_000, 202_000 + afterMs - 99), (kept[0].UtcMs - Records.StartMs, kept[^1].UtcMs - Records.StartMs));
        Assert.Equal((90_000 + 2_000 + afterMs) / 100 * 2, kept.Count);
    }

    [Fact]
    public void Any_samples_come_back_as_they_went_in()
    {
        var random = new Random(11);
        for (var round = 0; round < 200; round++)
        {
            int AnyValue() => (int)random.NextInt64(int.MinValue, int.MaxValue) >> random.Next(32);
            Sample[] samples =
            [
                .. Enumerable.Range(0, 1 + random.Next(60))
                    .Select(_ =>
                        new Sample(Records.StartMs + random.Next(-50, 2000), (SampleKind)random.Next(4), random.Next(17), AnyValue())),
            ];

            Assert.Equal(samples, SampleEntry.Of(samples).Unpack());
        }
    }

    [Fact]
    public void A_full_ring_counts_what_it_drops_and_keeps_the_rest_in_order()
    {
        Enumerable.Range(0, 8_200).ToList().ForEach(sample => ring.Noted(SampleKind.Power, 1, sample, sample));

        ring.TakeInto(kept);

        Assert.Equal(Enumerable.Range(0, 8_192), kept.Select(sample => sample.Value));
        Assert.Equal(8, ring.Drops);
    }

    [Fact]
    public void They_are_exported_to_the_millisecond_from_the_first_time_to_before_the_last()
    {
        using var folder = new ScratchFolder();
        using (var file = JournalFile.Open(JournalFile.PathIn(folder.Path), writable: true))
        {
            (int Ms, SampleKind Kind, int Number, int Value)[] samples =
            [
                (0, SampleKind.Frequency, 1, 0), (100, SampleKind.Frequency, 2, -45), (101, SampleKind.Setpoint, 1, -225_000),
                (113, SampleKind.Acknowledged, 1, -225_000), (600, SampleKind.Power, 0, -224_100), (700, SampleKind.Power, 1, 0),
            ];
            file.Insert(
                1, SampleEntry.Of([.. samples.Select(one => new Sample(Records.StartMs + one.Ms, one.Kind, one.Number, one.Value))]));
        }

        Assert.Equal(
            [
                "time_utc,what,device,frequency_hz,mw",
                "2026-03-01T13:00:00.100Z,frequency,meter 2,49.955,",
                "2026-03-01T13:00:00.101Z,setpoint,inverter 1,,-0.225",
                "2026-03-01T13:00:00.113Z,acknowledged,inverter 1,,-0.225",
                "2026-03-01T13:00:00.600Z,power,power meter,,-0.2241",
            ],
            Journals.Export(folder.Path, ExportKind.Samples, fromMs: Records.StartMs + 100, toMs: Records.StartMs + 700).Lines);
    }

    /// <summary>Ten samples a second, each answered by a write 1 ms later.</summary>
    private void Run(int steps, Func<int, int> deviationOfSample, TestPhase phase = TestPhase.None)
    {
        for (var sample = 0; sample < 20 * steps; sample++)
        {
            var (nowMs, deviationMhz) = ((2000L * step) + (100 * (sample % 20)), deviationOfSample(sample));
            ring.Noted(SampleKind.Frequency, 1, nowMs, deviationMhz);
            ring.Noted(SampleKind.Setpoint, 1, nowMs + 1, 5_000 * deviationMhz);
            if (sample % 20 == 19)
            {
                step++;
                keeper.Follow(new SiteRecord { DeviationMhz = deviationMhz, MeterNumber = 1, TestPhase = phase }, ring);
            }
        }
    }

    private sealed class StoppedClock : IClock
    {
        public long MonotonicMs => 0;

        public long UtcMs => Records.StartMs;

        public bool UtcTrusted => true;
    }
}
