using static FcrController.Core.Tests.Rig;

namespace FcrController.Core.Tests;

public class PropertyTests
{
    private const int Seconds = 3 * 3_600;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    /// <summary>A value for each Time Step: a wandering grid with one long incident.</summary>
    private static Func<double, int> Frequency(int seed)
    {
        var random = new Random(seed);
        var (from, lengthSeconds, incidentMhz) =
            (random.Next(1_000), random.Next(3_000, 6_000), random.Next(170, 300) * (seed % 2 == 0 ? 1 : -1));
        var wander = 0.0;
        var steps = Enumerable.Range(0, (Seconds / 2) + 1)
            .Select(step => (int)(wander = (0.98 * wander) + random.Next(-8,
                9)) + (2 * step >= from && 2 * step < from + lengthSeconds ? incidentMhz : 0))
            .ToArray();
        return seconds => steps[(int)seconds / 2];
    }

    private static List<(int SetpointW, int WeightPpm, int ZeroMeanMhz, bool Alert)> Trace(
        ControllerSettings site, int periodMs, Func<double, int> frequency)
    {
        var rig = new Rig(site, periodMs: periodMs);
        return [.. Enumerable.Range(0, Seconds / 2).Select(step => rig.Until(2 * step, frequency))
            .Select(d => (d.SetpointW, d.WeightPpm, d.ZeroMeanMhz, d.Alert))];
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_meter_at_10_or_1_or_half_a_Hz_gives_the_same_answers(int seed)
    {
        var site = Site(mwh: 1.1, strategy: (EnergyStrategy)(seed % 4), insideDeadband: (DeadbandUse)(seed / 4 % 2));
        var slow = Trace(site, 2_000, Frequency(seed));
        Assert.Contains(slow, step => step.WeightPpm > 0);
        Assert.Equal(slow, Trace(site, 1_000, Frequency(seed)));
        Assert.Equal(slow, Trace(site, 100, Frequency(seed)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_mirror_image_of_the_frequency_gives_the_mirror_image_of_the_power(int seed)
    {
        var site = Site(mwh: 1.1, strategy: (EnergyStrategy)(seed % 4), insideDeadband: (DeadbandUse)(seed / 4 % 2));
        var frequency = Frequency(seed);
        Assert.Equal(
            Trace(site, 2_000, frequency),
            Trace(site, 2_000, seconds => -frequency(seconds))
                .Select(step => step with { SetpointW = -step.SetpointW, ZeroMeanMhz = -step.ZeroMeanMhz }));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Whatever_the_limits_the_setpoint_keeps_them_and_FCR_is_cut_last(int seed)
    {
        var random = new Random(seed);
        var rig = new Rig(Site(mwh: 1.1, efficiencyBp: 9_300, strategy: (EnergyStrategy)(seed % 2)), socPercent: random.Next(101));
        var inputs = rig.Inputs;
        rig.Stepped = decision =>
        {
            Assert.InRange(decision.SetpointW, -Math.Min(inputs.DischargeLimitW, 1_250_000), Math.Min(inputs.ChargeLimitW, 1_250_000));
            Assert.InRange(decision.ChargeDischargeW, -250_000, 250_000);
            Assert.InRange(decision.ResponseW, Math.Min(decision.RequestedW, 0), Math.Max(decision.RequestedW, 0));
            Assert.True(decision.UndeliveredW == 0 || (long)decision.ChargeDischargeW * decision.RequestedW >= 0);
            (inputs.ChargeLimitW, inputs.DischargeLimitW, inputs.OutsideW) =
                (random.Next(1_500_000), random.Next(1_500_000), random.Next(-2_000_000, 2_000_000));
        };
        rig.Until(Seconds, Frequency(seed));
    }

    [Theory]
    [InlineData(EnergyStrategy.Scheduled)]
    [InlineData(EnergyStrategy.Immediate)]
    [InlineData(EnergyStrategy.External)]
    public void A_step_allocates_nothing(EnergyStrategy strategy)
    {
        var controller = new Controller(Site(strategy: strategy, insideDeadband: DeadbandUse.Managed), null);
        var inputs = new ControllerInputs { Ready = true, UtcMs = MidnightUtcMs, StoredJ = 1_000 };
        controller.Step(inputs);
        controller.RequestTest(new() { Kind = EliaTests.TestKind.Capacity, SignalUtcMs = Utc(0), StartUtcMs = Utc(120), VolumeW = 1_000 });
        var before = GC.GetAllocatedBytesForCurrentThread();
        var weightPpm = 0;
        for (var second = 0; second < 20_000; second++)
        {
            (inputs.MonotonicMs, inputs.UtcMs, inputs.DeviationMhz) = (second * 1_000L, Utc(second), second < 1_000 ? 0 : -300);
            weightPpm = controller.Step(inputs).WeightPpm;
        }

        Assert.Equal((0, 1_000_000), (GC.GetAllocatedBytesForCurrentThread() - before, weightPpm));
    }
}
