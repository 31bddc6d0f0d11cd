using System.Runtime.CompilerServices;
using FcrController.Bench.Battery;
using FcrController.Core;
using FcrController.Site;
using FcrController.SiteFile.Sections;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Simulation;

internal delegate void RecordHandler(in SiteRecord record);

/// <summary>
/// The real controller on the battery model. It is stepped at every sample, and at every Time Step that has no sample.
/// </summary>
internal sealed class SimulatedSite
{
    /// <summary>After this long without a sample the power is zero and nothing changes, so the rest of the gap is one step.</summary>
    public const int LongestSteppedGapMs = 3_600_000;

    private const long NotStarted = long.MinValue;

    private readonly ControllerInputs inputs = new() { Ready = true };
    private long nextTimeStepMs = NotStarted;
    private long sampleMs;
    private double loadAndNoiseW;

    public SimulatedSite(ControllerSettings settings, ModelSettings model, double socPercent)
    {
        Settings = settings;
        Battery = new BatteryModel(settings, model, socPercent);
        Totals = new RunTotals(Battery);
        Controller = new Controller(settings, Totals);
    }

    /// <summary>After every step.</summary>
    public event Action? Stepped;

    /// <summary>On every Time Step, with its row of the trace.</summary>
    public event RecordHandler? Recorded;

    public ControllerSettings Settings { get; }

    public Controller Controller { get; }

    public BatteryModel Battery { get; }

    public RunTotals Totals { get; }

    /// <summary>There is none before the first sample.</summary>
    public Decision Decision { get; private set; } = null!;

    public long NowMs => inputs.UtcMs;

    public int DeviationMhz => inputs.DeviationMhz;

    /// <summary>The setpoint for another service, positive to charge.</summary>
    public int OutsideW
    {
        get => inputs.OutsideW;
        set => inputs.OutsideW = value;
    }

    public void Feed(ReadOnlySpan<Sample> samples)
    {
        foreach (var sample in samples)
        {
            Feed(sample);
        }
    }

    /// <summary>Each sample must be later than the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Feed(Sample sample)
    {
        if (nextTimeStepMs < sample.UnixMs)
        {
            HoldUntil(sample.UnixMs);
        }

        sampleMs = sample.UnixMs;
        inputs.DeviationMhz = sample.IsMeterLost ? Unknown.Value : sample.DeviationMhz;
        Step(sampleMs);
    }

    private void HoldUntil(long untilMs)
    {
        if (nextTimeStepMs == NotStarted)
        {
            inputs.MonotonicMs = untilMs;
            nextTimeStepMs = Whole.RoundUp(untilMs, Contract.TimeStepMs);
        }

        while (nextTimeStepMs < untilMs)
        {
            var givesUp = nextTimeStepMs - sampleMs > LongestSteppedGapMs;
            if (givesUp)
            {
                inputs.DeviationMhz = Unknown.Value;
            }

            Step(nextTimeStepMs);
            if (givesUp)
            {
                nextTimeStepMs = Whole.RoundUp(untilMs, Contract.TimeStepMs);
            }
        }
    }

    private void Step(long nowMs)
    {
        var elapsedMs = nowMs - inputs.MonotonicMs;
        if (elapsedMs > 0)
        {
            Battery.Advance(elapsedMs * 0.001);
            Totals.Pass(elapsedMs, Decision);
        }

        inputs.MonotonicMs = inputs.UtcMs = nowMs;
        inputs.SampleAgeMs = (int)(nowMs - sampleMs);
        inputs.StoredJ = double.ConvertToIntegerNative<long>(Battery.StoredJ + 0.5);

        var onTimeStep = nowMs == nextTimeStepMs;
        if (onTimeStep && Recorded is not null)
        {
            ReadPowerMeter();
        }

        var decision = Controller.Step(inputs);
        Decision ??= decision;
        Battery.Command(decision.SetpointW);
        Totals.Note(nowMs, decision);
        Stepped?.Invoke();
        if (onTimeStep)
        {
            nextTimeStepMs += Contract.TimeStepMs;
            if (Recorded is not null)
            {
                Record(Recorded);
            }
        }
    }

    /// <summary>
    /// Once per Time Step, so that the noise is the same at any rate of samples. A test's baseline must be the one in the trace, and an
    /// instant inverter's answer to a sample of this very instant is still to come: the controller then gets no reading.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadPowerMeter()
    {
        var readingW = Battery.MeasureW();
        loadAndNoiseW = readingW - Battery.PowerW;
        inputs.MeasuredW = Battery.IsInstant && inputs.SampleAgeMs == 0 ? Unknown.Value : (int)Math.Round(readingW);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Record(RecordHandler handler)
    {
        var record = default(SiteRecord);
        record.Fill(NowMs, inputs, Decision, socMeasured: true);
        record.MeasuredW = (int)Math.Round(Battery.PowerW + loadAndNoiseW);
        handler(in record);
    }
}
