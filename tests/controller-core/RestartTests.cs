using FcrController.Core.EliaTests;
using FcrController.Core.SavedState;
using FcrController.Core.Schedules;
using FcrController.TestSupport;
using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

/// <summary>From 25 % at −200 mHz, T starts to rise at 1500 s, and blocks of 250 kW are ordered for 3600 s and 4500 s.</summary>
public class RestartTests
{
    private static readonly ControllerSettings Scheduled = Site(strategy: EnergyStrategy.Scheduled);

    [Fact]
    public void State_saved_by_the_first_release_opens_whole()
    {
        // It was saved at 1650 s, halfway into Reserve Mode.
        var bytes = File.ReadAllBytes(Repository.PathOf("tests/controller-core/Fixtures/state-0.1.0.bin"));
        var rig = new Rig(Scheduled, socPercent: 2.6, startSeconds: 1_652);
        rig.Controller.Restore(new StateReader(bytes, 0, bytes.Length) { SavedAtMs = MonotonicMs(1_650) }, MonotonicMs(1_652));

        var decision = rig.Until(1_680, -200);

        Assert.Equal((true, 600_000, 0), (decision.Alert, decision.WeightPpm, decision.ZeroMeanMhz));
        Assert.Equal([0, 250_000, 250_000, 0], Enumerable.Range(3, 4).Select(n => rig.Controller.BlockW(QuarterHour.At(Utc(900 * n)))));
    }

    [Theory]
    [InlineData(1_660, true, 600_000)]
    [InlineData(1_650 + 901, true, 0)]
    [InlineData(1_660, false, 0)]
    public void A_short_stop_keeps_the_event_and_any_stop_keeps_the_blocks(int restartAt, bool clockKnown, int weightPpm)
    {
        var rig = new Rig(Scheduled, socPercent: 2.6, startSeconds: restartAt);

        Assert.True(rig.Controller.RestoreState(SavedInEvent(), MonotonicMs(restartAt), clockKnown ? Utc(restartAt) : Unknown.Wide));

        Assert.Equal(weightPpm, rig.Until(restartAt + 20, -200).WeightPpm);
        Assert.Equal(250_000, rig.Until(3_600, 0).ChargeDischargeW);
    }

    [Fact]
    public void Served_minutes_come_through_a_restart()
    {
        var before = new Rig(Site());
        before.Until(2_400, -200);
        before.Until(2_401, 0);
        var rig = new Rig(Site(), socPercent: 4, startSeconds: 2_410);
        rig.Controller.RestoreState(before.Controller.SaveState(), MonotonicMs(2_410), Utc(2_410));

        Assert.Equal(100_000, rig.Until(2_440, -201).WeightPpm);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_test_goes_on_only_if_the_time_is_known(bool clockKnown)
    {
        var before = new Rig(Site());
        before.Until(0, 0);
        before.Controller.RequestTest(new() { Kind = TestKind.Capacity, SignalUtcMs = Utc(0), StartUtcMs = Utc(600), VolumeW = 1_000 });
        var controller = new Controller(Site(), null);

        controller.RestoreState(before.Controller.SaveState(), 0, clockKnown ? Utc(10) : Unknown.Wide);

        Assert.Equal(clockKnown, controller.CurrentTest is not null);
    }

    [Fact]
    public void Damaged_or_shortened_state_is_refused_and_changes_nothing()
    {
        var saved = SavedInEvent();
        var controller = new Controller(Scheduled, null);
        for (var at = 0; at < saved.Length; at++)
        {
            byte[] damaged = [.. saved];
            damaged[at] ^= (byte)(1 << (at % 8));
            Assert.False(controller.RestoreState(damaged, 0, Utc(1_660)) || controller.RestoreState(saved[..at], 0, Utc(1_660)));
        }

        Assert.True(controller.RestoreState(saved, 0, Utc(1_660)));
        Assert.Throws<InvalidOperationException>(() => controller.RestoreState(saved, 0, Utc(1_660)));
    }

    [Fact]
    public void The_largest_state_fits_its_buffer()
    {
        var rig = new Rig(Site(strategy: EnergyStrategy.Scheduled, leadMinutes: 24 * 60));
        rig.Until(0, 0);
        rig.Controller.RequestTest(new() { Kind = TestKind.Capacity, SignalUtcMs = Utc(0), StartUtcMs = Utc(600), VolumeW = 1_000 });

        Assert.InRange(rig.Controller.SaveState().Length, 2_000, rig.Controller.LargestStateBytes);
    }

    private static byte[] SavedInEvent()
    {
        var rig = new Rig(Scheduled, socPercent: 25);
        rig.Until(1_650, -200);
        return rig.Controller.SaveState();
    }
}
